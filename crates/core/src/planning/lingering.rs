//! Gives a day's spare time to its stays: first up to their usual length, and then more to the better places.

use super::context::Context;
use super::query::Pace;
use crate::city::Location;
use crate::problem::{Day, Route, Timing, Window};

/// In [0, 1]: how much of the way to its longest stay even an unknown place may go.
const LEAST_LINGERING: f64 = 0.5;
const STEPS: usize = 12;

/// The timings of `route` on `day`, whose places are at `locations`.
pub fn timings(context: &Context, day: &Day, route: &Route, locations: &[Location]) -> Vec<Timing> {
    let (mut timings, knowledge) = (route.timings.clone(), &context.model.knowledge);
    if knowledge.habits.is_none() {
        return timings;
    }
    let window = |(&place, timing): (&usize, &Timing)| {
        let begins = timing.arrival + timing.wait;
        let holding = day.windows_of(place).iter().rev().find(|window| window.open <= begins + 1e-9);
        holding.copied().unwrap_or(Window::ALWAYS)
    };
    let windows: Vec<Window> = route.places.iter().zip(&timings).map(window).collect();
    let lingers =
        context.query.pace == Pace::Full && context.query.days.iter().all(|day| day.budget.is_finite());
    for is_lingering in [false, true].into_iter().take(1 + usize::from(lingers)) {
        let wanted = |(&at, timing): (&usize, &Timing)| match locations[at].place() {
            Some(place) if timing.stay > 0.0 => {
                let (stay, standing) = (context.stay_range(place), knowledge.renown.standing(place));
                let share =
                    if is_lingering { LEAST_LINGERING + (1.0 - LEAST_LINGERING) * standing } else { 0.0 };
                (stay.usual + share * (stay.most - stay.usual)).floor().max(timing.stay)
            }
            _ => timing.stay,
        };
        let wanted: Vec<f64> = route.places.iter().zip(&route.timings).map(wanted).collect();
        // In small even steps, so that the first stop cannot take all the time before a later one closes.
        for steps_left in (1..=STEPS).rev() {
            lengthen(&mut timings, &windows, day.budget, &wanted, 1.0 / steps_left as f64);
        }
    }
    timings
}

/// Takes each stay `share` of the way to the one that is wanted, in whole minutes, as far as all later visits still fit.
fn lengthen(timings: &mut [Timing], windows: &[Window], budget: f64, wanted: &[f64], share: f64) {
    let (mut latest_departures, mut latest) = (vec![0.0; timings.len()], budget);
    for (index, timing) in timings.iter().enumerate().rev() {
        latest_departures[index] = latest.min(windows[index].close);
        latest = latest_departures[index] - timing.stay - timing.travel;
    }
    let mut clock = 0.0;
    for (index, timing) in timings.iter_mut().enumerate() {
        timing.arrival = clock + timing.travel;
        timing.wait = (windows[index].open - timing.arrival).max(0.0);
        let room = latest_departures[index] - (timing.arrival + timing.wait + timing.stay) - 1e-6;
        timing.stay += (share * (wanted[index] - timing.stay)).min(room).floor().max(0.0);
        clock = timing.arrival + timing.wait + timing.stay;
    }
}
