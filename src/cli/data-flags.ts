// The flags by which train, inspect and evaluate read a dataset.

import { type Command, InvalidArgumentError, Option } from 'commander'
import { invalid } from '../check.js'
import { type Dataset, loadDataset } from '../data/dataset.js'
import { KINDS, type Kind } from '../data/place.js'
import { type DatasetOptions, type RoutingOptions, STAY_UNITS, type Sources } from '../data/options.js'
import { SOURCE_KEYS } from '../keys.js'
import { warningAsText } from '../report/study.js'
import { commaList, number, once, pick } from './arguments.js'
import { progressBar, tell } from './terminal.js'

type Columns = Record<string, Record<string, string | number>>
const TABLES = SOURCE_KEYS.join('|')
/** The flags that have the name and the type of an option. */
const PASSED = [
  ...SOURCE_KEYS,
  'osm',
  'bbox',
  'gtfs',
  'stayUnit',
  'matchMetres',
  'timeZone',
  'encoding',
  'decimal',
  'dateOrder',
  'timeUnit',
  'swapCoordinates',
  'strict',
] as const

export interface DataFlags extends Pick<Sources<string> & DatasetOptions, (typeof PASSED)[number]> {
  osrm?: string
  valhalla?: string
  maxPairs?: number
  snap?: number
  profileSpeed?: number
  speed?: number
  column?: Columns
  sheet?: Record<string, string>
  kind?: Record<string, Kind>
}

function column(text: string, earlier: Columns = {}): Columns {
  const [, table, field, name] = new RegExp(`^(${TABLES})\\.(\\w+)=(.+)$`).exec(text) ?? []
  if (!table)
    throw new InvalidArgumentError('Give TABLE.FIELD=COLUMN, such as checkins.user=visitor or pois.lat=3.')
  return { ...earlier, [table]: { ...earlier[table], [field]: /^\d+$/.test(name) ? Number(name) : name } }
}

function sheet(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, table, name] = new RegExp(`^(${TABLES})=(.+)$`).exec(text) ?? []
  if (!table) throw new InvalidArgumentError('Give TABLE=NAME, such as pois=Sights.')
  return { ...earlier, [table]: name }
}

function kind(text: string, earlier: Record<string, Kind> = {}): Record<string, Kind> {
  // A category may hold an equals sign itself, as in amenity=library.
  const [, category, name] = /^(.*)=(\w+)$/.exec(text) ?? []
  const known = KINDS.find((candidate) => candidate === name)
  if (!known) throw new InvalidArgumentError(`Give CATEGORY=KIND, where KIND is one of ${KINDS.join(', ')}.`)
  return { ...earlier, [category]: known }
}

export function withDataFlags(command: Command): Command {
  return command
    .optionsGroup('Data:')
    .option(
      '--osm <file>',
      'an OpenStreetMap extract (.osm.pbf): streets, and places if no table has them',
      once,
    )
    .option('--bbox <west,south,east,north>', 'the part of the extract to use', (text) =>
      commaList(text).map((edge) => number(edge)),
    )
    .option(
      '--gtfs <file>',
      'a GTFS feed, as a zip or a folder: the timetable; repeatable',
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .option('--checkins <file>', 'check-ins: user, place, time; - for standard input', once)
    .option('--pois <file>', 'places: id, name, latitude, longitude, category, stay, opening hours', once)
    .option('--overrides <file>', 'changes, hides or adds places, by OpenStreetMap or Wikidata id', once)
    .option('--distances <file>', 'metres between places', once)
    .option('--durations <file>', 'seconds or minutes between places', once)
    .option('--rides <file>', 'seconds or minutes between places by a ride', once)
    .addOption(new Option('--osrm <url>', 'take walking times from this OSRM server').conflicts('valhalla'))
    .option('--valhalla <url>', 'take walking times from this Valhalla server')
    .option('--max-pairs <n>', 'pairs in one request to the router', number)
    .option('--snap <metres>', 'how far a place may be from a street (default: 250)', number)
    .option('--profile-speed <km/h>', "the speed of the OSRM server's profile (default: 5)", number)
    .option('--speed <km/h>', "walking speed (default: 4; with OSRM, its profile's)", number)
    .option('--time-zone <zone>', "the city's IANA time zone (default: from its position)")
    .option('--column <table.field=column>', 'name a column, or number it from 1; repeatable', column)
    .option('--sheet <table=name>', 'the sheet of a workbook, or the file in a zip; repeatable', sheet)
    .addOption(new Option('--stay-unit <unit>', 'of the stay column (default: minutes)').choices(STAY_UNITS))
    .option(
      '--match-metres <m>',
      'how near a check-in without a place id must be to one (default: 200)',
      number,
    )
    .option('--kind <category=kind>', 'say what kind of place a category is; repeatable', kind)
    .option('--encoding <name>', 'the character set of files that are not UTF-8 or UTF-16')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy', 'ymd']))
    .option(
      '--time-unit <unit>',
      'of numeric times: seconds, milliseconds, microseconds, nanoseconds or days',
    )
    .option('--swap-coordinates', 'exchange every latitude and longitude')
    .option('--no-swap-coordinates', 'exchange none')
    .option('--strict', 'refuse the data instead of skipping a row')
    .optionsGroup('Options:')
}

export function readDataset(flags: DataFlags): Promise<Dataset> {
  if (flags.osrm === undefined && flags.profileSpeed !== undefined)
    throw invalid('--osrm', '--profile-speed describes that server', undefined)
  const url = flags.osrm ?? flags.valhalla
  const routing: RoutingOptions | undefined =
    url === undefined
      ? undefined
      : {
          engine: flags.osrm === undefined ? 'valhalla' : 'osrm',
          url,
          maxPairs: flags.maxPairs,
          snapMetres: flags.snap,
          profileSpeedKmh: flags.profileSpeed,
          onProgress: progressBar('Routing'),
        }
  return loadDataset({
    ...pick(flags, PASSED),
    routing,
    speedKmh: flags.speed,
    columns: flags.column,
    sheets: flags.sheet,
    kinds: flags.kind,
    onProgress: progressBar('Reading'),
  })
}

export async function readDatasetAndWarn(flags: DataFlags): Promise<Dataset> {
  const dataset = await readDataset(flags)
  for (const warning of dataset.warnings) tell(`warning: ${warningAsText(warning)}`)
  return dataset
}
