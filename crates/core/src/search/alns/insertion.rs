//! Where a node can join a day, worked out exactly.

use std::ops::Range;

use super::tour::Tour;

#[derive(Debug, Clone, Copy)]
pub struct Insertion {
    pub day: usize,
    /// The position that the node would follow.
    pub after: usize,
    /// The travel that it adds.
    pub detour: f64,
    /// What that adds to the score, by leg profits and the price of travel.
    pub leg_gain: f64,
}

impl Insertion {
    pub fn is_better_than(&self, other: &Self) -> bool {
        (self.leg_gain, -self.detour) > (other.leg_gain, -other.detour)
    }
}

impl Tour<'_> {
    /// The insertion after that position, whether or not it fits.
    #[inline(always)]
    pub fn insertion(&self, node: usize, day: usize, after: usize) -> Insertion {
        let (graph, route) = (self.graph, self.route(day));
        let (from, to) = (route.nodes[after], route.nodes[after + 1]);
        let detour = graph.travel_into(node)[from] + graph.travel[node][to] - route.legs[after];
        Insertion { day, after, detour, leg_gain: self.leg_gain_via(from, node, to, detour) }
    }

    /// Whether the day keeps its budget and its windows with the insertion.
    #[inline]
    pub fn fits(&self, node: usize, &Insertion { day, after, detour, .. }: &Insertion) -> bool {
        let route = self.route(day);
        detour + self.graph.stay[node] <= self.slack(day)
            && match route.is_timed() {
                true => route.keeps_windows(self.graph, node, after, after + 1),
                false => self.graph.days[day].is_open(node),
            }
    }

    /// The insertion with the least detour, whether or not it fits.
    pub fn cheapest_insertion(&self, node: usize, day: usize) -> Insertion {
        let (route, into, out_of) = (self.route(day), self.graph.travel_into(node), &self.graph.travel[node]);
        let mut cheapest = (0, f64::INFINITY);
        for (after, (ends, leg)) in route.nodes.windows(2).zip(&route.legs).enumerate() {
            let detour = into[ends[0]] + out_of[ends[1]] - leg;
            cheapest = if detour < cheapest.1 { (after, detour) } else { cheapest };
        }
        self.insertion(node, day, cheapest.0)
    }

    /// Of the insertions that fit, the one that earns most, and then has the least detour. Limits are not looked at.
    pub fn best_insertion(&self, node: usize, day: usize) -> Option<Insertion> {
        let (graph, route) = (self.graph, self.route(day));
        if !graph.order_matters(day) {
            return Some(self.cheapest_insertion(node, day)).filter(|insertion| self.fits(node, insertion));
        }
        let (span, mut positions) = (graph.days[day].hull[node], self.positions_in_order(node, day));
        if route.is_timed() && !positions.is_empty() {
            // Both kinds of time rise along the route, so the window leaves one stretch of it.
            let ready = span.earliest + graph.stay[node];
            positions.start =
                positions.start.max(route.latest[1..].partition_point(|&latest| latest < ready));
            positions.end = positions.end.min(route.departure.partition_point(|&time| time <= span.latest));
        }
        let mut best: Option<Insertion> = None;
        for after in
            positions.filter(|&after| !route.is_timed() || route.keeps_windows(graph, node, after, after + 1))
        {
            let insertion = self.insertion(node, day, after);
            let fits = route.is_timed() || self.fits(node, &insertion);
            if fits && best.is_none_or(|best| insertion.is_better_than(&best)) {
                best = Some(insertion);
            }
        }
        best
    }

    /// The positions that `node` may follow without breaking the fixed order.
    fn positions_in_order(&self, node: usize, day: usize) -> Range<usize> {
        let all = 0..self.route(day).legs.len();
        let Some(rank) = self.graph.rank[node] else { return all };
        let earlier = self.graph.order[..rank].iter().rev().find_map(|&other| self.slot(other));
        let later = self.graph.order[rank + 1..].iter().find_map(|&other| self.slot(other));
        if earlier.is_some_and(|slot| slot.0 > day) || later.is_some_and(|slot| slot.0 < day) {
            return 0..0;
        }
        let today = |slot: Option<(usize, usize)>| slot.filter(|slot| slot.0 == day).map(|slot| slot.1);
        today(earlier).unwrap_or(0)..today(later).unwrap_or(all.end)
    }
}
