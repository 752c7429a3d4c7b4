// Prints the queries a second that recommendMany answers.

import { workload } from './cities.js'
import { typicalMs } from './measure.js'

const { model, queries } = await workload('Edin', 'paper')
const batch = Array.from({ length: 4 }, () => queries).flat()
console.log((1000 * batch.length) / (await typicalMs(() => model.recommendMany(batch), 3)))
