//! How many stops there are: in all, in a category, and in common with another trip.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::*;

/// A capped category keeps this many candidates for each stop that it may have, so that it cannot crowd out the rest.
const SHARE_OF_A_CAPPED_STOP: f64 = 10.0;

pub struct Counts;

/// Admits places, best first, until their category has had its share.
pub fn category_shares<'a>(context: &'a Context) -> impl FnMut(usize) -> bool + 'a {
    let shares =
        |cap: &'a Cap| cap.categories.iter().map(|&own| (own, cap.most as f64 * SHARE_OF_A_CAPPED_STOP));
    let mut left: FxHashMap<usize, f64> = context.query.category_caps.iter().flat_map(shares).collect();
    move |place| {
        let left = left.get_mut(&context.places.category(place));
        left.is_none_or(|left| std::mem::replace(left, *left - 1.0) > 0.0)
    }
}

fn is_counted(role: Role) -> bool {
    matches!(role, Role::Visit | Role::Booking(_))
}

/// The indices of the stops that count towards the cap.
fn capped<'a>(context: &'a Context, stops: &'a [Stop], cap: &'a Cap) -> impl Iterator<Item = usize> {
    let is_member = |place: usize| cap.categories.contains(&context.places.category(place));
    (0..stops.len()).filter(move |&at| is_counted(stops[at].role) && stops[at].place().is_some_and(is_member))
}

impl Rule for Counts {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        let (query, nodes) = (context.query, sheet.nodes);
        let counted: Vec<(usize, usize)> =
            sheet.stops().filter(|own| is_counted(nodes[own.0].role)).collect();
        let mut by_category: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for &(index, place) in counted.iter().filter(|_| !query.category_caps.is_empty()) {
            by_category.entry(context.places.category(place)).or_default().push(index);
        }
        for Cap { categories, most } in &query.category_caps {
            let members: BTreeSet<&usize> =
                categories.iter().filter_map(|own| by_category.get(own)).flatten().collect();
            if members.len() > *most {
                sheet.limit("maxPerCategory", members.into_iter().copied(), Bounds::at_most(*most as f64));
            }
        }
        for earlier in &query.differ_from {
            let is_shared = |place: &usize| earlier.contains(place) && !context.required.contains(place);
            let half = Bounds::at_most((earlier.iter().filter(|own| is_shared(own)).count() / 2) as f64);
            sheet.limit(
                "alternatives",
                counted.iter().filter(|own| is_shared(&own.1)).map(|own| own.0),
                half,
            );
        }
        if let Some(count) = query.stop_count {
            let stops = (0..nodes.len()).filter(|&index| is_counted(nodes[index].role));
            sheet.limit("stopCount", stops, Bounds { least: count as f64, most: count as f64 });
        }
    }

    /// A part of an earlier trip is no alternative to it.
    fn price(&self, context: &Context, sheet: &mut Sheet) {
        for earlier in &context.query.differ_from {
            let places = sheet.visits().filter(|own| !earlier.contains(&own.1)).map(|own| own.0).collect();
            let days = vec![(1, usize::MAX); context.budgets.len()];
            sheet.prices.quotas.push(Quota { places, days, price: NOTHING_NEW });
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for cap in &context.query.category_caps {
            for at in capped(context, stops, cap).skip(cap.most) {
                findings.fault(FaultKind::OverCap, Some(stops[at].day), Some(at), cap.most as f64);
            }
        }
        let count = stops.iter().filter(|stop| is_counted(stop.role)).count();
        if context.query.stop_count.is_some_and(|wanted| wanted != count) {
            findings.fault(FaultKind::StopCount, None, None, count as f64);
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let category = context.places.category(place);
        let mut caps = context.query.category_caps.iter().filter(|cap| cap.categories.contains(&category));
        caps.any(|cap| capped(context, stops, cap).count() >= cap.most).then_some(Absence::Capped)
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        sift_field("maxPerCategory", true, &mut query.category_caps, keep);
        sift_field("stopCount", true, &mut query.stop_count, keep);
    }
}
