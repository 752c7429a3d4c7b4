// A simulated city of 50,000 places, and a tenth of it.

import { type Row, digits, inChild } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import { LATEST, whyNoRelease } from './released-build.js'
import type { Served, Trained } from './scale-child.js'
import { simulate } from './simulated-city.js'

type Measured = Trained & Served & { released?: Trained }

function measure(places: number, commit?: string): Promise<Measured> {
  return inTemporaryFolder(async (folder) => {
    await simulate(folder, places, 10 * places)
    return {
      released: commit ? await inChild<Trained>('scale-child.ts', ['train', folder, commit]) : undefined,
      ...(await inChild<Trained>('scale-child.ts', ['train', folder])),
      ...(await inChild<Served>('scale-child.ts', ['serve', folder])),
    }
  })
}

function seconds({ loadMs, trainMs }: Trained): number {
  return (loadMs + trainMs) / 1000
}

function againstRelease(ours: Trained, theirs: Trained): Row[] {
  const ratio = seconds(ours) / seconds(theirs)
  const quality = (what: string, key: 'userAuc' | 'tripAuc'): Row => {
    const [own, other] = [ours, theirs].map((run) => run[key].toFixed(3))
    return [what, `${own} against ${other}`, 'no lower', Number(own) >= Number(other)]
  }
  return [
    [
      `That time, against ${LATEST}'s`,
      `${digits(ratio)}× (${digits(seconds(theirs))} s)`,
      'at most 0.5×',
      ratio <= 0.5,
    ],
    quality('AUC from the user alone', 'userAuc'),
    quality('AUC from the user and the endpoints', 'tripAuc'),
  ]
}

export async function scale(): Promise<Row[]> {
  const missing = whyNoRelease(LATEST)
  const [tenth, whole] = [await measure(5_000), await measure(50_000, missing ? undefined : LATEST)]
  const [slower, larger] = [seconds(whole) / seconds(tenth), whole.peakBytes / tenth.peakBytes]
  return [
    [
      `Load and train ${whole.checkins.toLocaleString('en')} check-ins`,
      `${digits(seconds(whole))} s (loading ${digits(whole.loadMs / 1000)})`,
      '300 s',
      seconds(whole) <= 300,
    ],
    ...(whole.released ? againstRelease(whole, whole.released) : [missing as Row]),
    ['Peak memory', `${digits(whole.peakBytes / 1e9)} GB`, '2 GB', whole.peakBytes <= 2e9],
    [
      'Open the model',
      `${digits(whole.openMs)} ms (${digits(whole.fileBytes / 1e6)} MB file, ${digits(whole.servingBytes / 1e6)} MB process)`,
      '1,000 ms',
      whole.openMs <= 1000,
    ],
    [
      'Median 4-hour query',
      `${digits(whole.medianMs)} ms (99th percentile ${digits(whole.slowMs)})`,
      'under 5 ms',
      whole.medianMs < 5,
    ],
    [
      'Time and memory, against a tenth of the city',
      `${digits(slower)}× and ${digits(larger)}×`,
      'at most 13×',
      slower <= 13 && larger <= 13,
    ],
  ]
}
