//! `calendar.txt` and `calendar_dates.txt`, either of which may stand alone; and the dates that a feed covers.

use rustc_hash::FxHashMap;
use triprec_core::city::transit::{LAST_DATE, Service, Trip};
use triprec_core::{Code, Result};

use crate::table::Tables;
use crate::values::{Ids, date, shown, whole, whole_or};

/// A feed covers up to so many dates in a row on which nothing runs, such as a holiday or the week between two weekends.
const LONGEST_PAUSE: usize = 6;
/// In (0, 1): it does not cover a date if no date within such a pause has this share of its busiest one's trips. Many
/// feeds have a line or two that outlast the rest by years.
const LEAST_SHARE: f64 = 0.1;

pub struct Services {
    pub ids: Ids,
    pub all: Vec<Service>,
}

pub fn read(tables: &mut Tables) -> Result<Services> {
    let (mut ids, mut all) = (Ids::default(), Vec::<Service>::new());
    let columns = [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    let weekly = tables.optional("calendar.txt", columns, |row, [id, first, last, days @ ..]| {
        let dates = [date(first)?.max(0), date(last)?.min(LAST_DATE)];
        let weekdays = days
            .into_iter()
            .rev()
            .try_fold(0, |bits, day| whole_or(day, 0).map(|own| bits << 1 | u8::from(own > 0)))?;
        match ids.get(id.bytes).map(|known| &all[known as usize]) {
            Some(known) if (known.dates, known.weekdays) == (dates, weekdays) => (),
            _ => ids.add(row, id).map(|_| all.push(Service { weekdays, dates, ..Service::default() }))?,
        }
        Ok(())
    })?;
    let single = tables.optional(
        "calendar_dates.txt",
        ["service_id", "date", "exception_type"],
        |row, [id, day, kind]| {
            let (day, runs) = match whole(kind)? {
                kind @ (1 | 2) => (date(day)?, kind == 1),
                _ => return Err(format!("exception_type {} is neither 1 nor 2", shown(kind.bytes))),
            };
            let service = ids.number(row, id) as usize;
            all.resize_with(ids.names.len(), Service::default);
            all[service].exceptions.extend((0..=LAST_DATE).contains(&day).then_some((day, runs)));
            Ok(())
        },
    )?;
    if weekly + single == 0 {
        let table = tables.report.warnings.last().map(|own| own.0).filter(|own| own.starts_with("calendar"));
        let cause = "neither calendar.txt nor calendar_dates.txt says when any trip runs";
        return Err(tables.report.refusal(Code::BadData, table.unwrap_or("calendar.txt"), None, cause));
    }
    for service in &mut all {
        // Of a date that is both added and removed, the removal stands.
        service.exceptions.sort_unstable();
        service.exceptions.dedup_by_key(|exception| exception.0);
    }
    Ok(Services { ids, all })
}

pub fn ever_runs(service: &Service) -> bool {
    let weekly =
        (service.dates[0]..=service.dates[1]).take(if service.weekdays == 0 { 0 } else { usize::MAX });
    service.exceptions.iter().map(|exception| exception.0).chain(weekly).any(|date| service.runs_on(date))
}

/// For each date from 1970 on.
fn trips_by_date(services: &[Service], trips: &[Trip]) -> Vec<i64> {
    let mut counts = FxHashMap::<u32, i64>::default();
    trips.iter().for_each(|trip| *counts.entry(trip.service).or_default() += 1);
    let counted = || counts.iter().map(|(&service, &count)| (&services[service as usize], count));
    // At first, each date has only how it differs from the same day of the week before.
    let mut by_date = vec![0; LAST_DATE as usize + 8];
    for (service, count) in counted() {
        let [first, last] = service.dates;
        for date in (first..=last).take(7).filter(|&date| service.runs_by_weekday(date)) {
            by_date[date as usize] += count;
            by_date[(date + ((last - date) / 7 + 1) * 7) as usize] -= count;
        }
    }
    (7..by_date.len()).for_each(|date| by_date[date] += by_date[date - 7]);
    for (service, count) in counted() {
        for &(date, runs) in &service.exceptions {
            by_date[date as usize] += count * (i64::from(runs) - i64::from(service.runs_by_weekday(date)));
        }
    }
    by_date
}

/// The first and the last date of each span.
pub fn covered(services: &[Service], trips: &[Trip]) -> Vec<[i32; 2]> {
    let by_date = trips_by_date(services, trips);
    let least = LEAST_SHARE * by_date.iter().copied().max().unwrap_or(0) as f64;
    let is_served = |&date: &usize| {
        let around = &by_date[date.saturating_sub(LONGEST_PAUSE)..=date + LONGEST_PAUSE];
        by_date[date] > 0 && around.iter().any(|&count| count as f64 >= least)
    };
    let served = Vec::from_iter((0..=LAST_DATE as usize).filter(is_served));
    let spans = served.chunk_by(|a, b| b - a <= LONGEST_PAUSE + 1);
    spans.map(|span| [span[0] as i32, span[span.len() - 1] as i32]).collect()
}
