import { demoCommand } from './demo.js'
import { mcpCommand } from './mcp.js'
import { placesCommand } from './places.js'
import { recommendCommand } from './recommend.js'
import { scheduleCommand } from './schedule.js'
import { serveCommand } from './serve.js'
import { evaluateCommand, inspectCommand } from './study.js'
import { trainCommand } from './train.js'

export const COMMANDS = [
  demoCommand,
  trainCommand,
  recommendCommand,
  scheduleCommand,
  serveCommand,
  mcpCommand,
  placesCommand,
  inspectCommand,
  evaluateCommand,
]
