//! A plan's days as one route on one time line, for solvers that know nothing of days.
//!
//! A day's end leads only to the next day's start, whose window opens when that day begins.

use triprec_core::problem::{self, Window};

use crate::problem::{Problem, wholes, windows_to_js};
use crate::values::Whole;

/// `days` has each day's start and end as its first places, as a plan's problem does.
pub fn flatten(days: &problem::Problem) -> Problem {
    let (mut flat, size, fixed) = (Problem::from(days), days.size(), 2 * days.days.len());
    if flat.days.take().is_none() {
        return flat;
    }
    let (is_start, is_end) =
        (|place| place < fixed && place % 2 == 0, |place| place < fixed && place % 2 == 1);
    for (cell, time) in flat.travel.0.iter_mut().enumerate() {
        let (from, to) = (cell / size, cell % size);
        if is_end(from) || is_start(to) {
            *time = if is_end(from) && is_start(to) && to == from + 1 { 0.0 } else { f64::INFINITY };
            flat.leg_profit.iter_mut().for_each(|profits| profits.0[cell] = 0.0);
        }
    }
    let (mut windows, mut elapsed) = (vec![Vec::new(); size], 0.0);
    for day in &days.days {
        for place in [day.start, day.end].into_iter().chain(fixed..size) {
            let shifted = |window: &Window| Window {
                open: elapsed + window.open,
                close: elapsed + window.close.min(day.budget),
            };
            windows[place]
                .extend(day.windows_of(place).iter().filter(|window| window.open <= day.budget).map(shifted));
            flat.profit.0[place] = flat.profit.0[place].max(day.profit[place]);
        }
        elapsed += day.budget;
    }
    flat.limits.iter_mut().for_each(|limits| limits.0.retain(|limit| limit.days.is_none()));
    Problem {
        end: Whole(fixed - 1),
        budget: elapsed,
        waypoints: Some(wholes(1..fixed - 1)),
        windows: Some(windows_to_js(&windows)),
        order: None,
        ..flat
    }
}
