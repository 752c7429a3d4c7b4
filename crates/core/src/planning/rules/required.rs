//! The places that a trip must have, and their order.

use super::*;

pub struct Required;

impl Rule for Required {
    fn constrain(&self, context: &Context, Sheet { nodes, anchors, problem, .. }: &mut Sheet) {
        let venues = || (*anchors..nodes.len()).filter(|&index| matches!(nodes[index].role, Role::Break(_)));
        // One that can hold a break is required as the one or the other, by the rule of breaks.
        let may_host =
            |node: Node| node.role == Role::Visit && venues().any(|own| nodes[own].location == node.location);
        problem.required = (2 * problem.days.len()..*anchors).filter(|&own| !may_host(nodes[own])).collect();
        for place in context.ordered_places() {
            let mut indices = problem.required.iter().copied().chain(venues());
            let index = indices.find(|&own| nodes[own].place() == Some(place));
            problem.order.extend(index.filter(|index| !problem.order.contains(index)));
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        let days = context.query.days.iter().enumerate();
        let of_days = days.flat_map(|(day, own)| own.must_visit.iter().map(move |&place| (place, Some(day))));
        for (place, day) in context.query.must_visit.iter().map(|&place| (place, None)).chain(of_days) {
            if !stops.iter().any(|own| own.place() == Some(place) && day.is_none_or(|day| day == own.day)) {
                findings.fault(FaultKind::Missing(place), day, None, 0.0);
            }
        }
        let (order, mut furthest) = (context.ordered_places(), None);
        for (index, stop) in stops.iter().enumerate().filter(|own| own.1.role != Role::Endpoint) {
            let is_earlier = |other: &Stop| other.location == stop.location && other.timing.stay > 0.0;
            let rank = order.iter().position(|&own| Some(own) == stop.place());
            let rank = rank.filter(|_| !stops[..index].iter().any(is_earlier));
            if rank.is_some() && rank < furthest {
                findings.fault(FaultKind::OutOfOrder, Some(stop.day), Some(index), 0.0);
            }
            furthest = furthest.max(rank);
        }
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        sift_field("keepOrder", false, &mut query.keeps_order, keep);
        for (day, own) in query.days.iter_mut().enumerate() {
            own.must_visit.retain(|&place| keep(Demand::MustVisit { place, day: Some(day) }, false));
        }
        query.must_visit.retain(|&place| keep(Demand::MustVisit { place, day: None }, true));
    }
}
