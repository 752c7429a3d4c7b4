//! Walks to many things near by that are not places, and so have no labels: the stops of public transport.

use super::ruler::Ruler;
use super::{Coordinate, Spot, Streets, USUAL_DETOUR, Whereabouts, coordinate};
use crate::city::geo::Point;

impl Streets {
    /// None far from every street.
    pub fn snap(&self, position: Coordinate) -> Option<Spot> {
        self.map.snap(position)
    }

    pub fn spot_of(&self, (point, place): Whereabouts) -> Option<Spot> {
        place.map_or_else(|| self.snap(coordinate(point)?), |place| *self.walks.spots.get(place)?)
    }

    pub fn holds(&self, spot: Spot) -> bool {
        self.map.network.holds(spot)
    }

    /// The metres to each end, from one search. A walk of over `limit` may come out longer than it is.
    pub fn short_walks(
        &self,
        from: (Point, Option<Spot>),
        ends: impl Iterator<Item = (Point, Option<Spot>)>,
        limit: f64,
    ) -> Vec<f64> {
        let network = &self.map.network;
        Ruler::with(|ruler| {
            let search = &mut ruler.search;
            search
                .outwards(network, from.1.into_iter().flat_map(|spot| network.exits(spot)), limit as f32)
                .for_each(drop);
            let metres = |(point, spot): (Point, Option<Spot>)| {
                let straight = from.0.metres_to(point);
                let Some((first, second)) = from.1.zip(spot) else { return straight * USUAL_DETOUR };
                let [one, other] =
                    network.exits(second).map(|(junction, rest)| search.reached(junction).metres + rest);
                match one.min(other).min(network.directly(first, second)) {
                    f32::INFINITY => f64::INFINITY,
                    along => self.walk(straight, first, second, along),
                }
            };
            ends.map(metres).collect()
        })
    }
}
