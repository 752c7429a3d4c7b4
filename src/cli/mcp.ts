import { Command } from 'commander'
import { type HostingFlags, toHostingOptions, withHostingFlags } from './hosting-flags.js'

export const mcpCommand = withHostingFlags(new Command('mcp'))
  .description('offer trips to an assistant, by the Model Context Protocol on standard input and output')
  .action(async (flags: HostingFlags) => {
    // Only this command needs the SDK.
    const { serveTools } = await import('../mcp/server.js')
    await serveTools({ ...toHostingOptions(flags), models: flags.model })
  })
