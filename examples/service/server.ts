// npx tsx examples/service/server.ts MODEL [PORT]

import { createService } from './app.js'

const [modelPath, port = '3000'] = process.argv.slice(2)
const app = await createService(modelPath)
console.log(`Listening on ${await app.listen({ host: '127.0.0.1', port: Number(port) })}`)
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void app.close())
