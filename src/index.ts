export type { Progress } from './addon.js'
export { Dataset, type DatasetStats, createDataset, loadDataset } from './data/dataset.js'
export type { FeedSummary } from './data/travel/feeds.js'
export { KINDS, type Kind } from './data/place.js'
export type {
  BoundingBox,
  ColumnMap,
  DatasetOptions,
  FileSource,
  RoutingOptions,
  Rows,
  Sources,
} from './data/options.js'
export type { TableSummary } from './data/read/column-use.js'
export type { DatasetSummary } from './data/summary.js'
export type { Warning, WarningCode } from './data/warnings.js'
export { ERROR_CODES, type ErrorCode, type ErrorDetails, TriprecError } from './errors.js'
export { type EvaluateOptions, type Evaluation, evaluate } from './evaluation/evaluate.js'
export {
  type InspectOptions,
  type Inspection,
  type Spread,
  type StaySpread,
  inspect,
} from './evaluation/inspect.js'
export type { MethodName } from './evaluation/methods.js'
export type { Metrics } from './evaluation/metrics.js'
export type { Protocol } from './evaluation/protocols.js'
export type { Difference, MethodResult, QueryResult } from './evaluation/summary.js'
export { Model, type RankOptions, type RankedPlace, loadModel } from './model.js'
export type { Place } from './model/catalog.js'
export type { EmbeddingSettings, TrainOptions } from './model/fit.js'
export { type Limit, type Problem, type Solution, solve } from './planning/solve.js'
export type { MapFeature, StreetLabel, StreetMap } from './planning/street-map.js'
export type * from './planning/types.js'
export { type Directions, directions } from './report/directions.js'
export { formatPlaces } from './report/places.js'
export { type ReportFormat, formatEvaluation, formatInspection } from './report/study.js'
export { type TripFormat, formatTrip } from './report/trip.js'
export type { MapOptions } from './report/map-options.js'
export { train } from './train.js'
