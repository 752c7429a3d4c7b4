//! Guesses a one-day trip from its budget alone.

use crate::Control;
use crate::problem::{Itinerary, Problem};

/// A route of one stop, or else of two, whose cost rounds up to the budget; or else the fullest such route that fits.
pub fn find(problem: &Problem, control: &Control) -> Option<Itinerary> {
    let [day] = &problem.days[..] else { return None };
    let (start, end, places) = (day.start, day.end, 0..problem.size());
    let plain = problem.constraints();
    let fullest = |routes: &mut dyn Iterator<Item = Vec<usize>>| {
        routes.filter_map(|route| plain.itinerary(&[route]).ok()).max_by(|a, b| a.cost.total_cmp(&b.cost))
    };
    let one = fullest(&mut places.clone().map(|stop| vec![start, stop, end]));
    if one.as_ref().is_some_and(|route| route.cost > day.budget - 1.0) {
        return problem.itinerary(&one?.places()).ok();
    }
    let firsts = places.clone().take_while(|_| !control.should_stop());
    let two = fullest(
        &mut firsts.flat_map(|first| places.clone().map(move |second| vec![start, first, second, end])),
    );
    let best = [one, two].into_iter().flatten().max_by(|a, b| a.cost.total_cmp(&b.cost))?;
    problem.itinerary(&best.places()).ok()
}
