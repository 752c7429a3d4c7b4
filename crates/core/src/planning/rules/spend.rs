//! The most that the prices of a trip's places may come to.

use super::*;

pub struct Spend;

/// By how much these stops, and any `further` place, are over the limit.
fn excess(context: &Context, stops: &[Stop], further: Option<usize>) -> Option<f64> {
    let most = context.query.max_spend?;
    let spent = context.places.total_price(stops.iter().filter_map(Stop::paid).chain(further));
    (spent > most + 1e-9).then_some(spent - most)
}

impl Rule for Spend {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        let Some(most) = context.query.max_spend else { return };
        let most = (most - context.places.total_price(context.visited_endpoints())).max(0.0);
        let prices = sheet.stops().map(|(index, place)| (index, context.places.price(place)));
        let weights: Vec<(usize, f64)> = prices.filter(|stop| stop.1 > 0.0).collect();
        if weights.iter().map(|stop| stop.1).sum::<f64>() > most {
            let scope = Scope::Trip(Bounds::at_most(most));
            sheet.problem.limits.push(Limit { name: "maxSpend", weights, scope });
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        if let Some(over) = excess(context, stops, None) {
            findings.fault(FaultKind::OverSpend, None, None, over);
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        excess(context, stops, Some(place)).map(|_| Absence::TooDear)
    }

    fn check(&self, context: &Context) -> Result<(), NoRoute> {
        let Some(most) = context.query.max_spend.filter(|most| context.spare_money < -1e-10 * most) else {
            return Ok(());
        };
        let mut places = context.paid_anyway();
        let weight = (context.places.total_price(places.iter().copied()) * 1e6).round() / 1e6;
        places.retain(|&place| context.places.price(place) > 0.0);
        Err(NoRoute::new(Cause::OverLimit { limit: "maxSpend", weight, most }, places))
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        sift_field("maxSpend", false, &mut query.max_spend, keep);
    }
}
