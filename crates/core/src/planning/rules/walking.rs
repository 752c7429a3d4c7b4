//! The legs of a trip. No walk is longer than the traveller wants, unless the query forces it.

use super::*;

pub struct Walking;

/// The query forces as long a walk between two stops as there is between its own places that are next to them.
struct Forcing {
    /// For each node, the nearest of those; and the walks among them.
    anchors: Vec<usize>,
    walks: Matrix,
}

impl Forcing {
    fn new(travel: &Matrix, anchors: &[Location], travel_factor: f64) -> Self {
        let located = || (0..anchors.len()).filter(|&anchor| anchors[anchor] != Location::Anywhere);
        let nearest = |node: usize| located().min_by(|&a, &b| travel[node][a].total_cmp(&travel[node][b]));
        Self {
            anchors: (0..travel.side()).map(|node| nearest(node).unwrap_or(0)).collect(),
            walks: Matrix::from_fn(anchors.len(), |from, to| travel[from][to] * travel_factor),
        }
    }

    fn from(&self, node: usize) -> impl Iterator<Item = f64> {
        let walks = &self.walks[self.anchors[node]];
        self.anchors.iter().map(|&anchor| walks[anchor])
    }
}

/// What a leg of a real day costs beyond its time.
#[inline]
pub fn price(Leg { minutes, mode }: Leg, longest_walk: f64, forced: f64) -> f64 {
    let beyond = |limit: f64| if minutes > limit && minutes < 1e12 { minutes - limit } else { 0.0 };
    let tiring = FATIGUE.1 * beyond(FATIGUE.0);
    let unforced = FORCED_WALK.1 * beyond(longest_walk.max(forced + FORCED_WALK.0));
    match mode {
        Mode::Ride => RIDE,
        Mode::Walk if minutes <= longest_walk => tiring,
        Mode::Walk => tiring + LONG_WALK.0 + LONG_WALK.1 * beyond(longest_walk) + unforced,
    }
}

impl Rule for Walking {
    /// The legs and their prices are laid out together, as working them out is much of a query's time.
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        let legs = &if context.timetabled.is_some() { context.legs.on_foot() } else { context.legs };
        let (anchors, most) = (sheet.anchors, context.terms.max_walk);
        let locations: Vec<Location> = sheet.nodes.iter().map(|node| node.location).collect();
        let mut travel = context.places.minutes_among(&locations);
        if !context.terms.is_real && most.is_infinite() && legs.riding.is_none() && legs.travel_factor == 1.0
        {
            sheet.problem.travel = travel;
            return;
        }
        let forcing = Forcing::new(&travel, &locations[..anchors], legs.travel_factor);
        let mut profits = context.terms.is_real.then(|| Matrix::filled(locations.len(), 0.0));
        for (from, &here) in locations.iter().enumerate() {
            let (forced, times) = (forcing.from(from), travel[from].iter_mut().zip(&locations));
            if let Some(profits) = &mut profits {
                for (((minutes, &there), forced), profit) in times.zip(forced).zip(&mut profits[from]) {
                    let leg = legs.leg_for(here, there, *minutes);
                    (*minutes, *profit) = (leg.minutes, -price(leg, legs.longest_walk, forced));
                }
                continue;
            }
            for (to, ((minutes, &there), forced)) in times.zip(forced).enumerate() {
                let leg = legs.leg_for(here, there, *minutes);
                let is_forced =
                    from.min(to) < anchors && forced > most && leg.minutes <= forced + FORCED_WALK.0;
                let is_ruled_out = legs.is_too_long(leg) && leg.minutes > most && !is_forced;
                *minutes = if is_ruled_out { f64::INFINITY } else { leg.minutes };
            }
        }
        sheet.problem.travel = travel;
        sheet.problem.leg_profit = profits.or(sheet.problem.leg_profit.take());
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, from, Stop { location, day, timing, .. }) in walks(stops) {
            let span = Window { open: timing.arrival - timing.travel, close: timing.arrival };
            let hours = || context.day_hours[*day].as_ref().map_or(0, |hours| hours.during(span));
            if timing.travel > context.legs.longest_walk {
                findings.remark(RemarkKind::LongWalk, index, timing.travel);
            }
            if context.places.may_be_shut(from, *location, hours) {
                findings.remark(RemarkKind::ShutGate, index, 0.0);
            }
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let is_near = |from| !context.legs.is_too_long(context.legs.leg(from, Location::Place(place)));
        let mut located = stops.iter().map(|stop| stop.location).filter(|&at| at != Location::Anywhere);
        (!located.any(is_near)).then_some(Absence::LongWalk)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_walk_tires_and_one_that_is_not_forced_costs_far_more() {
        let walk = |minutes, forced| price(Leg { minutes, mode: Mode::Walk }, 45.0, forced);
        assert_eq!([walk(20.0, 0.0), walk(40.0, 0.0)], [0.0, 30.0]);
        assert_eq!([walk(70.0, 60.0), walk(71.0, 60.0)], [50_150.0, 50_254.5]);
        assert_eq!(price(Leg { minutes: 90.0, mode: Mode::Ride }, 45.0, 0.0), RIDE);
    }
}
