//! Holds the search's trip against the timetable. Its stays bend to the vehicles, which nearly always does. Where it
//! does not, the problem learns what its legs really take and is solved again; and at the last, stops are dropped.

use super::context::Context;
use super::layout::Layout;
use super::passages::{Passages, Scope};
use super::query::PlanOptions;
use super::rules::rides;
use super::search::Searched;
use super::trip::Stop;
use super::weights::{FREE_TIME, LONG_WALK, RIDE, TRAVEL};
use crate::city::Location;
use crate::problem::{Leaving, Passage, Problem, Route};
use crate::search::{self, Attempt, SearchOptions, Solver};
use crate::{Control, Result};

const MOST_SEARCHES: usize = 3;
/// In [0, 1): a trip stands if the timetable takes no more than this share of what its stops earn.
const TOLERANCE: f64 = 0.04;
/// A further search has the caller's effort, up to this.
const MOST_EFFORT: f64 = 8.0;

#[derive(Clone)]
pub struct Repaired {
    pub stops: Vec<Stop>,
    pub score: f64,
    /// The score, which pays for walks that are too long even if the scorer knows nothing of them.
    pub merit: f64,
}

/// Each day's places, and when the search would set out for each.
type Outline = Vec<Vec<(usize, Option<f64>)>>;

fn outline_of(routes: &[Route]) -> Outline {
    let day = |route: &Route| {
        route
            .places
            .iter()
            .zip(&route.timings)
            .map(|(&place, own)| (place, Some(own.arrival - own.travel)))
            .collect()
    };
    routes.iter().map(day).collect()
}

fn places_of(outline: &Outline) -> Vec<Vec<usize>> {
    outline.iter().map(|day| day.iter().map(|own| own.0).collect()).collect()
}

struct Timed {
    routes: Vec<Route>,
    taken: Vec<Passage>,
    score: f64,
    merit: f64,
}

/// A day and a position in it.
type Trouble = [usize; 2];

struct Repair<'a> {
    context: &'a Context<'a>,
    layout: &'a Layout,
    passages: Passages<'a>,
    best: Option<Timed>,
}

/// None if no trip is found that keeps to the timetable.
pub fn best_trip(
    context: &Context,
    searched: &Searched,
    options: &PlanOptions,
    control: &Control,
) -> Result<Option<Repaired>> {
    let mut repair = Repair::new(context, &searched.layout);
    let (mut found, mut learned) = (searched.solution.itinerary.clone(), None::<Problem>);
    'search: for round in 0..=MOST_SEARCHES {
        let (outline, problem) = (outline_of(&found.routes), &searched.layout.problem);
        let earned = found
            .routes
            .iter()
            .zip(&problem.days)
            .flat_map(|(route, day)| route.stops().iter().map(|&stop| day.profit[stop].abs()));
        let bar = found.score - TOLERANCE * earned.sum::<f64>().max(found.score.min(LONG_WALK.0));
        for is_wide in [false, true] {
            let trouble = repair.try_out(&outline, is_wide, control)?;
            match (repair.best.as_ref().is_some_and(|best| best.merit >= bar), trouble) {
                (true, None) => return repair.finish(),
                // The search expected too long a walk, so another would too.
                (true, Some(_)) if is_wide => break 'search,
                _ => (),
            }
        }
        if round == MOST_SEARCHES {
            break;
        }
        let problem = learned.get_or_insert_with(|| repair.with_deadlines());
        repair.learn(problem, &found.routes);
        let effort = options.search.effort.min(MOST_EFFORT);
        let options = SearchOptions {
            solver: Solver::Alns,
            effort,
            low_latency: true,
            gives_up_early: true,
            ..options.search
        };
        // The first search has used up any time limit.
        match search::attempt(problem, Some(&found.places()), &options, &control.until(None))? {
            Attempt::Found(solution) => found = solution.itinerary,
            Attempt::Failed { .. } => break,
        }
    }
    repair.thin_out(outline_of(&found.routes), control)?;
    repair.finish()
}

/// Another solver's routes, if they keep to the timetable as they are.
pub fn timed(context: &Context, layout: &Layout, routes: &[Route]) -> Option<Repaired> {
    let mut repair = Repair::new(context, layout);
    repair.try_out(&outline_of(routes), true, &Control::default()).ok()?;
    repair.finish().ok()?
}

impl<'a> Repair<'a> {
    fn new(context: &'a Context, layout: &'a Layout) -> Self {
        Self { context, layout, passages: Passages::new(context), best: None }
    }

    fn leg(&self, nodes: [usize; 2]) -> [Location; 2] {
        nodes.map(|node| self.layout.nodes[node].location)
    }

    /// Times a trip, and keeps it if it is the best so far. Gives where it fails, or first has too long a walk.
    fn try_out(&mut self, outline: &Outline, is_wide: bool, control: &Control) -> Result<Option<Trouble>> {
        let (problem, mut trouble) = (&self.layout.problem, None);
        let wait_price = problem.prices.as_ref().map_or(FREE_TIME, |prices| prices.wait);
        let (mut routes, mut taken) = (Vec::new(), Vec::new());
        for (day, places) in places_of(outline).iter().enumerate() {
            control.check()?;
            let mut reached = 0;
            let passages = |to: usize, leaving: Leaving| {
                reached = to;
                let scope =
                    if is_wide { Scope::Wide } else { Scope::Near(problem.leg(places[to - 1], places[to])) };
                let leaving = Leaving { best: outline[day][to].1.unwrap_or(leaving.best), ..leaving };
                self.passages.between(day, self.leg([places[to - 1], places[to]]), leaving, scope)
            };
            let Ok((route, own)) = problem.route_by(day, places, wait_price, passages) else {
                return Ok(Some([day, reached]));
            };
            trouble =
                trouble.or(own.iter().position(|own| self.passages.is_too_long(own)).map(|to| [day, to]));
            let is_somewhere =
                |own: &(&usize, Passage)| self.layout.nodes[*own.0].location != Location::Anywhere;
            taken.extend(places.iter().zip(own).filter(is_somewhere).map(|own| own.1));
            routes.push(route);
        }
        let score = self.passages.score(problem, &routes, &taken);
        let unpriced =
            taken.iter().filter(|own| !self.context.terms.is_real && self.passages.is_too_long(own));
        let merit = score - LONG_WALK.0 * unpriced.count() as f64;
        if self.best.as_ref().is_none_or(|best| merit > best.merit) {
            self.best = Some(Timed { routes, taken, score, merit });
        }
        Ok(trouble)
    }

    /// The problem, where each ride to a day's end or to a booking sets out in time for the last vehicle that gets there.
    fn with_deadlines(&self) -> Problem {
        let (context, mut problem) = (self.context, self.layout.problem.clone());
        let ends =
            context.days().map(|day| (2 * day + 1, day, context.budgets[day] - problem.stay[2 * day + 1]));
        let bookings = (2 * context.budgets.len()..).zip(&context.query.bookings);
        let deadlines = Vec::from_iter(ends.chain(bookings.map(|(node, own)| (node, own.day, own.begins))));
        for (to, day, deadline) in deadlines {
            let ahead =
                rides::minutes_ahead(context, &self.layout.nodes, to, (day, deadline)).unwrap_or_default();
            ahead
                .into_iter()
                .enumerate()
                .for_each(|(from, minutes)| self.allow(&mut problem, [from, to], minutes));
        }
        problem
    }

    /// Gives each ride of these routes the time that it takes from when they set out for it.
    fn learn(&self, problem: &mut Problem, routes: &[Route]) {
        for (day, route) in routes.iter().enumerate() {
            for (nodes, timing) in
                route.places.windows(2).map(|leg| [leg[0], leg[1]]).zip(&route.timings[1..])
            {
                // A deadline has just mended it, with an earlier vehicle.
                if problem.travel[nodes[0]][nodes[1]] != timing.travel {
                    continue;
                }
                let needed = self.passages.soonest_ride(day, self.leg(nodes), timing.arrival - timing.travel);
                needed.into_iter().for_each(|needed| self.allow(problem, nodes, needed));
            }
        }
    }

    /// Allows a ride so many minutes, or has the leg walked if that is then better. The further minutes are not paid
    /// for as travel: they go to a visit, or the day ends sooner.
    fn allow(&self, problem: &mut Problem, nodes: [usize; 2], minutes: f64) {
        let (context, [from, to], known) =
            (self.context, self.leg(nodes), problem.travel[nodes[0]][nodes[1]]);
        let walk = context.legs.on_foot().leg(from, to);
        if minutes <= known || walk.minutes == known {
            return;
        }
        let price = rides::leg_price(context, problem, nodes).unwrap_or(RIDE);
        let is_ruled_out = walk.minutes > context.terms.max_walk;
        let (walk, walk_price) =
            (if is_ruled_out { f64::INFINITY } else { walk.minutes }, self.passages.price_of(walk));
        if walk + walk_price <= minutes + price {
            rides::set_leg(context, problem, nodes, walk, walk_price);
        } else {
            rides::set_leg(context, problem, nodes, minutes, price - TRAVEL * (minutes - known));
        }
    }

    /// Drops the last stop that may go before the trouble, until there is none.
    fn thin_out(&mut self, mut outline: Outline, control: &Control) -> Result<()> {
        outline.iter_mut().flatten().for_each(|own| own.1 = None);
        while let Some([day, position]) = self.try_out(&outline, true, control)? {
            let without = |dropped: usize| {
                let mut fewer = outline.clone();
                fewer[day].remove(dropped);
                self.layout.problem.check_stops(&places_of(&fewer)).is_ok().then_some(fewer)
            };
            let Some(fewer) = (1..=position.min(outline[day].len() - 2)).rev().find_map(without) else {
                break;
            };
            outline = fewer;
        }
        Ok(())
    }

    fn finish(self) -> Result<Option<Repaired>> {
        let Some(Timed { routes, taken, score, merit }) = self.best else { return Ok(None) };
        let stops = self.passages.made(self.layout.stops(self.context, &routes), &taken)?;
        Ok(Some(Repaired { stops, score, merit }))
    }
}
