//! The days share the city out: neighbours fall on one day, and no day is left thin while another is full.

use super::*;
use crate::city::geo::Point;

pub struct Districts;

impl Rule for Districts {
    fn price(&self, context: &Context, sheet: &mut Sheet) {
        // A meal goes with the hour, wherever it is.
        let is_sight =
            |place| !matches!(context.places.kind(place), Kind::Restaurant | Kind::Cafe | Kind::Nightlife);
        let sights = sheet.visits().filter(|own| is_sight(own.1));
        let usual = |day| ((context.spare_minutes(day) / THIN_DAY.0).ceil() as usize).min(limits::MUST_VISIT);
        let quota = |most: usize, price| {
            let days = context.days().map(|day| (usual(day).min(most), usize::MAX)).collect();
            Quota { places: sights.clone().map(|own| own.0).collect(), days, price }
        };
        if context.budgets.len() == 1 {
            let is_to_be_filled = context.query.pace == Pace::Full && context.query.stop_count.is_none();
            return sheet.prices.quotas.extend(is_to_be_filled.then(|| quota(1, EMPTY_DAY.0)));
        }
        sheet.prices.quotas.extend([quota(usize::MAX, THIN_DAY.1), quota(1, EMPTY_DAY.1)]);
        let sights: Vec<_> = sights.map(|(index, place)| (index, context.places.points[place])).collect();
        let (share, dearest) = PARTED_NEIGHBOURS;
        for (at, &(first, here)) in sights.iter().enumerate() {
            let is_near = |own: &&(usize, Point)| here.squared_chord(own.1) < NEIGHBOURHOOD.powi(2);
            for &(second, there) in sights[..at].iter().filter(is_near) {
                let most = (share * sheet.worth[first].min(sheet.worth[second])).clamp(0.0, dearest);
                let nearness = (1.0 - here.metres_to(there) / NEIGHBOURHOOD).max(0.0);
                sheet.prices.neighbours.push((second, first, most * nearness));
            }
        }
    }
}
