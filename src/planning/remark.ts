/** Something that the traveller should be told. A later release may add codes. */
export interface Remark {
  code:
    | 'long-walk'
    | 'long-wait'
    | 'rule-bent'
    | 'moved-overnight'
    | 'booked-while-closed'
    | 'shut-gate'
    | 'no-timetable'
    | 'last-ride'
    | 'later-start'
    | 'ends-early'
    | 'rides-would-help'
    | 'no-break'
    | 'short-stays'
    | 'far-start'
    | 'no-prices'
    | 'no-check-ins'
    | 'unknown-user'
    | 'missing-theme'
    | 'unknown-field'
  text: string
  /** From 1, if it is about one day. */
  day?: number
  /** The index in the trip's `stops`, if it is about one stop. */
  stop?: number
}
