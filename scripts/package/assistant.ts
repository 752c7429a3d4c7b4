// The SDK's own client plans, edits and checks a trip with the installed `triprec mcp`.

import assert from 'node:assert/strict'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { bare, command, folder } from './workspace.js'

interface Answer {
  stops: { id: string }[]
  problems: { code: string }[]
}

export async function checkAssistant(): Promise<void> {
  const client = new Client({ name: 'check', version: '1' })
  const args = ['mcp', '--model', 'rome.triprec']
  await client.connect(new StdioClientTransport({ command, args, cwd: folder, env: bare }))
  try {
    const day = { start: 'Colosseum', end: 'Pantheon', budgetMinutes: 300, startTime: '2025-06-14T09:30' }
    const call = async (name: string, changes: object): Promise<Answer> => {
      const { isError, structuredContent } = await client.callTool({
        name,
        arguments: { ...day, ...changes },
      })
      assert.ok(!isError, JSON.stringify(structuredContent))
      return structuredContent as Answer
    }
    const idsOf = ({ stops }: Answer): string[] => stops.map(({ id }) => id)
    const [, dropped] = idsOf(await call('plan_trip', {}))
    const edited = idsOf(await call('plan_trip', { avoid: [dropped], mustVisit: ['Spanish Steps'] }))
    assert.ok(edited.includes('steps') && !edited.includes(dropped))
    const checked = await call('check_trip', { stops: edited })
    assert.deepEqual([idsOf(checked), checked.problems], [edited, []])
    const { problems } = await call('check_trip', { stops: ['Vatican Museums'], budgetMinutes: 120 })
    assert.ok(problems.some(({ code }) => code === 'over-budget'))
  } finally {
    await client.close()
  }
}
