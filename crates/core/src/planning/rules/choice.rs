//! The places that the planner may not choose: those to avoid, those that are visited already, and the obscure.

use super::*;

pub struct Choice;

impl Rule for Choice {
    /// What the whole trip rules out is no candidate. This is what single days do.
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        for (index, place) in sheet.stops().filter(|_| context.has_day_rules) {
            for day in context.days().filter(|&day| !context.allows_on(place, day)) {
                sheet.set_windows(day, index, Vec::new());
            }
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, stop) in stops.iter().enumerate().filter(|own| own.1.role != Role::Endpoint) {
            let Some(place) = stop.place() else { continue };
            let is_avoided_today = context.query.days[stop.day].avoids(place, context.places.category(place));
            let is_earlier = |other: &Stop| other.location == stop.location && other.timing.stay > 0.0;
            let faults = [
                (FaultKind::Avoided, context.is_avoided(place) || is_avoided_today),
                (FaultKind::Visited, context.is_visited(place) && !context.required.contains(&place)),
                (FaultKind::Repeated, stop.role == Role::Visit && stops[..index].iter().any(is_earlier)),
            ];
            let found = faults.into_iter().filter(|own| own.1);
            found.for_each(|own| findings.fault(own.0, Some(stop.day), Some(index), 0.0));
        }
    }

    fn excludes(&self, context: &Context, _: &[Stop], place: usize) -> Option<Absence> {
        let is_avoided_daily =
            context.query.days.iter().all(|day| day.avoids(place, context.places.category(place)));
        let reasons = [
            (Absence::Avoided, context.is_avoided(place) || is_avoided_daily),
            (Absence::Visited, context.is_visited(place)),
            (Absence::NoPosition, !context.places.is_located(place)),
            (Absence::NotForVisitors, !context.is_offered(place)),
            (Absence::Passed, context.is_passed(place)),
            (Absence::FewVisitors, !context.has_enough_visitors(place)),
        ];
        reasons.into_iter().find(|own| own.1).map(|own| own.0)
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        sift_field("visited", false, &mut query.visited, keep);
        let mut sift = |demand, is_nameable, places: &mut Vec<usize>, categories: &mut Vec<usize>| {
            if places.len() + categories.len() > 0 && !keep(demand, is_nameable) {
                (*places, *categories) = Default::default();
            }
        };
        for (index, day) in query.days.iter_mut().enumerate() {
            sift(Demand::Avoid(index), false, &mut day.avoid, &mut day.avoid_categories);
        }
        sift(Demand::Named("avoid"), true, &mut query.avoid, &mut query.avoid_categories);
        sift_field("minVisitors", true, &mut query.least_visitors, keep);
    }
}
