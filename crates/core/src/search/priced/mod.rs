//! The search of a problem with prices, in which the stays are chosen along with the stops.
//!
//! It is ruin and recreate under simulated annealing. A step takes out a string of stops, the stops around a place,
//! or a whole day, which then begins again elsewhere; or it reverses a day, or lets two trade their ends. The
//! tangents of a day's curve bound every place's gain, so that few are valued. Ties are not broken.

mod anneal;
mod chooser;
mod exact;
mod polish;
mod recreate;
mod route;
mod ruin;
mod scan;
mod tables;
mod tour;

use self::anneal::Annealer;
use self::scan::Scanner;
use self::tables::Tables;
use super::first_route;
use super::options::{Attempt, SearchOptions, Solution, Solver};
use crate::Control;
use crate::problem::{Day, Graph, Itinerary, Prices, Problem};
use crate::random::Random;

/// `Auto` tries a proof where there are at most two to this power trips, for so many branches times places.
const MOST_TRIP_BITS: f64 = 40.0;
const PROOF_WORK: f64 = 40_000.0;
/// Among so few places it takes as long as a proof needs, within reason.
const FEW_STOPS: usize = 8;
const BRANCHES_AMONG_FEW: u64 = 200_000;
/// Before an exact search, which prunes the more the better the trip that it must beat.
const EFFORT_BEFORE_PROOF: f64 = 4.0;
/// A day earns very little if that is under this share of another's.
const THIN: f64 = 0.2;

/// No trip that it finds is worse than `known`.
pub fn attempt(
    problem: &Problem,
    prices: &Prices,
    known: Option<Itinerary>,
    options: &SearchOptions,
    control: &Control,
) -> Attempt {
    let tables = Tables::new(problem, prices);
    let scanner = Scanner::new(&tables);
    let mut annealer = Annealer::new(&tables, &scanner, Random::new(options.seed, 0));
    let (mut first, mut best) = (annealer.first(known.as_ref()), known);
    if first.is_none() && best.is_none() {
        // No price rules a route out, so any route of the constraints will do.
        let graph = Graph::new(&problem.constraints());
        let outcome = first_route::find(&graph, options.gives_up_early, control);
        best = outcome.best.and_then(|found| problem.itinerary(&graph.places_of(&found.routes)).ok());
        let Some(feasible) = &best else { return Attempt::Failed { proved: outcome.proved } };
        first = annealer.first(Some(feasible)).or_else(|| tour::Tour::along(&tables, feasible));
    }
    let effort = match options.solver {
        Solver::Greedy | Solver::CostMatch => 0.0,
        Solver::Exact => options.effort.max(EFFORT_BEFORE_PROOF),
        Solver::Auto | Solver::Alns => options.effort,
    };
    offer(problem, &mut best, first.map(|first| annealer.improve(first, effort, control)));

    let stops = best.iter().flat_map(|best| &best.routes).map(|route| route.stops().len()).sum::<usize>();
    let branches = match options.solver {
        Solver::Exact => u64::MAX,
        Solver::Auto if tables.stops.len() <= FEW_STOPS => BRANCHES_AMONG_FEW,
        Solver::Auto if stops as f64 * (tables.size as f64).log2() <= MOST_TRIP_BITS && tables.size < 200 => {
            (PROOF_WORK * effort) as u64 / tables.size as u64
        }
        _ => 0,
    };
    let mut optimal = false;
    if branches > 0 {
        let (routes, proved) =
            exact::search(&tables, best.as_ref().map_or(f64::MIN, |best| best.score), branches, control);
        optimal = offer(problem, &mut best, routes) && proved;
    }
    best.map_or(Attempt::Failed { proved: false }, |best| {
        Attempt::Found(Solution {
            itinerary: best_days_first(&tables, best),
            optimal,
            statistics: Vec::new(),
        })
    })
}

/// Where that costs nothing: all days by what they earn, or else those that earn very little after the others.
fn best_days_first(tables: &Tables, mut trip: Itinerary) -> Itinerary {
    let (problem, days) = (tables.problem, trip.routes.len());
    let earned = |trip: &Itinerary, day: usize| {
        trip.routes[day].stops().iter().map(|&stop| tables.worth(day, stop)).sum::<f64>()
    };
    let rearrange = |trip: &mut Itinerary, order: &[usize]| {
        let route =
            |(day, &from): (&Day, &usize)| [&[day.start], trip.routes[from].stops(), &[day.end]].concat();
        let found = problem.itinerary(&problem.days.iter().zip(order).map(route).collect::<Vec<_>>());
        found.ok().filter(|found| found.score > trip.score - 1e-9).map(|found| *trip = found).is_some()
    };
    let mut order: Vec<usize> = (0..days).collect();
    order.sort_by(|&a, &b| earned(&trip, b).total_cmp(&earned(&trip, a)));
    if !order.is_sorted() && !rearrange(&mut trip, &order) {
        for (first, later) in (0..days).flat_map(|first| (first + 1..days).map(move |later| (first, later))) {
            if earned(&trip, first) < THIN * earned(&trip, later) {
                let mut order: Vec<usize> = (0..days).collect();
                order.swap(first, later);
                rearrange(&mut trip, &order);
            }
        }
    }
    trip
}

/// Takes the routes if they are better. False if they fail the check, as an exact fit may by rounding.
fn offer(problem: &Problem, best: &mut Option<Itinerary>, routes: Option<Vec<Vec<usize>>>) -> bool {
    let Some(routes) = routes else { return true };
    let Ok(found) = problem.itinerary(&routes) else { return false };
    if best.as_ref().is_none_or(|best| found.score > best.score) {
        *best = Some(found);
    }
    true
}
