//! From routes to an itinerary: timed by the timeline, checked, and scored.

use super::curve::rates;
use super::{
    Curve, Itinerary, Label, Leaving, Passage, Pause, Problem, Rates, Route, Slot, Timeline, Timing, Trace,
    Violation,
};

/// A step of a route: one of its places with the leg to it, or one of its day's breaks.
#[derive(Clone, Copy)]
enum Item {
    Place(usize, Passage),
    Break(usize),
}

impl Problem {
    /// The best timetable for a route for each day, if they keep every constraint.
    pub fn itinerary(&self, routes: &[Vec<usize>]) -> Result<Itinerary, Violation> {
        self.check_stops(routes)?;
        let (mut timed, mut exact) = (Vec::with_capacity(routes.len()), Vec::new());
        for (index, (day, places)) in self.days.iter().zip(routes).enumerate() {
            let leg = |to: usize, _: &[_]| [Passage::free(self.leg(places[to - 1], places[to]))];
            let trace = self.time(index, places, self.rates(), leg)?;
            let route = route_of(trace.rounded(), day.budget);
            self.check_times(day, &route)?;
            timed.push(route);
            exact.extend(self.prices.is_some().then(|| route_of(trace.exact(), day.budget)));
        }
        Ok(Itinerary {
            score: self.score(if self.prices.is_some() { &exact } else { &timed }),
            cost: timed.iter().map(|route| route.cost).sum(),
            travel: Route::travel_of(&timed),
            routes: timed,
        })
    }

    /// The routes timed and checked again, wherever `exact` finds a leg shorter than the problem has it.
    pub fn shortened(&self, routes: &[Route], exact: Option<impl Fn(usize, usize) -> f64>) -> Vec<Route> {
        let Some(exact) = exact else { return routes.to_vec() };
        let again = |(day, route): (usize, &Route)| {
            let leg = |to: usize, _: &[_]| {
                let (from, to) = (route.places[to - 1], route.places[to]);
                [Passage::free(self.leg(from, to).min(exact(from, to)))]
            };
            self.checked_route(day, &route.places, self.rates(), leg)
                .map_or_else(|_| route.clone(), |own| own.0)
        };
        routes.iter().enumerate().map(again).collect()
    }

    /// A day timed and checked with the best of the `passages` to each of its positions, and those that it takes.
    pub fn route_by(
        &self,
        day: usize,
        places: &[usize],
        wait_price: f64,
        mut passages: impl FnMut(usize, Leaving) -> Vec<Passage>,
    ) -> Result<(Route, Vec<Passage>), Violation> {
        self.checked_route(day, places, rates(wait_price), |to, labels| passages(to, Leaving::after(labels)))
    }

    fn checked_route<Passages: AsRef<[Passage]>>(
        &self,
        day: usize,
        places: &[usize],
        rates: Rates,
        passages: impl FnMut(usize, &[Label<usize>]) -> Passages,
    ) -> Result<(Route, Vec<Passage>), Violation> {
        let steps = Vec::from_iter(self.time(day, places, rates, passages)?.rounded());
        let passage = |step: &(Item, Timing)| if let Item::Place(_, own) = step.0 { Some(own) } else { None };
        let taken = Vec::from_iter(steps.iter().filter_map(passage));
        let route = route_of(steps.into_iter(), self.days[day].budget);
        let leg = |to: usize| taken[to].leaves.is_none().then_some(taken[to].travel);
        self.check_times_by(&self.days[day], &route, leg).map(|()| (route, taken))
    }

    /// Cuts the days' routes, given end to end, apart again.
    pub fn split(&self, mut places: &[usize]) -> Result<Vec<Vec<usize>>, Violation> {
        let mut routes = Vec::new();
        for day in &self.days[..self.days.len() - 1] {
            let end =
                places.iter().skip(1).position(|&place| place == day.end).ok_or(Violation::Endpoints)?;
            let (route, rest) = places.split_at(end + 2);
            routes.push(route.to_vec());
            places = rest;
        }
        routes.push(places.to_vec());
        Ok(routes)
    }

    /// A label's state is the breaks that it has taken, as bits.
    fn time<Passages: AsRef<[Passage]>>(
        &self,
        day: usize,
        places: &[usize],
        rates: Rates,
        mut passages: impl FnMut(usize, &[Label<usize>]) -> Passages,
    ) -> Result<Trace<Item>, Violation> {
        let (own, prices) = (&self.days[day], self.prices.as_ref());
        let repeated_meal = prices.map_or(0.0, |prices| prices.repeated_meal);
        let mut timeline = Timeline::new(rates, repeated_meal, self.most_delay(day));
        let mut labels = vec![timeline.outset(prices.map_or(0, |prices| prices.fixed_meals[day]), 0)];
        let mut earlier = Vec::new();
        for (index, &place) in places.iter().enumerate() {
            let (ways, outset) = ((index > 0).then(|| passages(index, &labels)), [Passage::free(0.0)]);
            let ways =
                ways.as_ref().map_or(&outset[..], AsRef::as_ref).iter().filter(|way| way.travel.is_finite());
            if ways.clone().next().is_none() {
                return Err(Violation::NoWay);
            }
            std::mem::swap(&mut labels, &mut earlier);
            labels.clear();
            let mut visit = |stay: &Curve, slot: &Slot| {
                for label in &earlier {
                    for &way in ways.clone() {
                        timeline.advance(
                            &mut labels,
                            label,
                            Item::Place(place, way),
                            (way, stay, slot),
                            label.state,
                        );
                    }
                }
            };
            if index > 0 && place == own.start {
                visit(&Curve::fixed(0.0), &Slot::FREE);
            } else {
                let stay = self.stay_curve(place);
                self.slots(day, place).for_each(|slot| visit(&stay, &slot));
            }
            if labels.is_empty() {
                return Err(Violation::Closed);
            }
            if index + 1 < places.len() && !own.breaks.is_empty() {
                self.take_breaks(day, &mut timeline, &mut labels);
            }
        }
        labels.retain(|label| label.state + 1 == 1 << own.breaks.len());
        let soonest = labels.iter().map(|label| label.curve.earliest()).reduce(f64::min);
        let best = timeline
            .best(labels, own.budget)
            .ok_or(soonest.map_or(Violation::Break, Violation::OverBudget))?;
        Ok(timeline.trace(&best))
    }

    /// Adds the labels that take some of their remaining breaks here.
    fn take_breaks(&self, day: usize, timeline: &mut Timeline<Item>, labels: &mut Vec<Label<usize>>) {
        let breaks = &self.days[day].breaks;
        for taken in 0..(1 << breaks.len()) - 1 {
            let rested: Vec<Label<usize>> =
                labels.iter().filter(|label| label.state == taken).copied().collect();
            for (index, wanted) in breaks.iter().enumerate().filter(|own| taken >> own.0 & 1 == 0) {
                let (stay, slot) = (&Curve::fixed(wanted.length), &Slot::FREE.within(wanted.window));
                for label in &rested {
                    let step = (Passage::free(0.0), stay, slot);
                    timeline.advance(labels, label, Item::Break(index), step, taken | 1 << index);
                }
            }
        }
    }
}

fn route_of(steps: impl Iterator<Item = (Item, Timing)>, budget: f64) -> Route {
    let count = steps.size_hint().1.unwrap_or(0);
    let mut route =
        Route { places: Vec::with_capacity(count), timings: Vec::with_capacity(count), ..Route::default() };
    for (item, timing) in steps {
        route.cost = timing.departure().min(budget);
        match item {
            Item::Place(place, _) => {
                route.places.push(place);
                route.timings.push(timing);
            }
            Item::Break(index) => route.pauses.push(Pause { index, after: route.places.len() - 1, timing }),
        }
    }
    route
}
