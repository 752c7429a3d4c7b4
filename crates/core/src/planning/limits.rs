//! A query's constraints on its stops, as limits of the problem.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::problem::{Bounds, Limit, Scope};

/// `stops` has the problem's index and the model's place of each candidate.
pub fn limits(context: &Context, stops: &[(usize, usize)]) -> Vec<Limit> {
    let query = context.query;
    let at_most = |most: usize| Scope::Trip(Bounds::at_most(most as f64));
    let mut limits = Vec::new();

    let mut by_category: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for &(index, place) in stops.iter().filter(|_| !query.category_caps.is_empty()) {
        by_category.entry(context.places.category(place)).or_default().push(index);
    }
    for cap in &query.category_caps {
        let mut members: Vec<usize> = cap
            .categories
            .iter()
            .filter_map(|category| by_category.get(category))
            .flatten()
            .copied()
            .collect();
        members.sort_unstable();
        members.dedup();
        limits.extend(
            (members.len() > cap.most).then(|| Limit::count("maxPerCategory", members, at_most(cap.most))),
        );
    }

    for earlier in &query.differ_from {
        let is_shared = |place: &usize| earlier.contains(place) && !query.must_visit.contains(place);
        let members = stops.iter().filter(|stop| is_shared(&stop.1)).map(|stop| stop.0);
        limits.push(Limit::count(
            "alternatives",
            members,
            at_most(earlier.iter().filter(|place| is_shared(place)).count() / 2),
        ));
    }

    if let Some(count) = query.stop_count {
        let exactly = Scope::Trip(Bounds { least: count as f64, most: count as f64 });
        limits.push(Limit::count("stopCount", stops.iter().map(|stop| stop.0), exactly));
    }
    limits
}
