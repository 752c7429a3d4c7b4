//! A city's streets: the walk between any two positions, the line that it follows, and a map.

mod basemap;
mod coordinate;
mod hubs;
mod network;
mod path;
mod ruler;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::{Deserialize, Serialize};

pub use self::basemap::{Layer, Shape};
pub use self::coordinate::{Area, Coordinate, length};
use self::hubs::{Hubs, Label};
use self::network::Spot;
pub use self::network::{Edge, Network, NetworkData, SNAP_METRES, StreetClass};
use self::ruler::{End, Ruler, Site};
use super::geo::Point;
use crate::{Control, Lists, Matrix, Result, ensure};

/// Where the streets say nothing, a walk is taken to be this many times the straight line.
pub const USUAL_DETOUR: f64 = 1.25;
/// No longer walk gets a path.
const LONGEST_PATH: f64 = 30_000.0;

/// What an extract gives, before there are any places.
#[derive(Debug)]
pub struct StreetMap {
    pub network: Network,
    pub shapes: Vec<Shape>,
}

/// What is worked out for a city's places, and saved.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Walks {
    hubs: Hubs,
    /// For each place. None if it is far from every street.
    spots: Vec<Option<Spot>>,
    labels: Lists<(u32, f32)>,
}

/// How [`Streets`] are saved.
pub type Saved = (NetworkData, Vec<Shape>, Walks);

#[derive(Debug)]
pub struct Streets {
    /// Tells these streets from any others that a thread has measured on.
    number: u64,
    map: Arc<StreetMap>,
    walks: Walks,
}

/// One end of a walk: a position, and the place if it is one's.
pub type Whereabouts = (Point, Option<usize>);

impl Streets {
    /// `points` are the places'.
    pub fn new(map: Arc<StreetMap>, points: &[Point], control: &Control) -> Result<Self> {
        control.expect_steps(hubs::STEPS);
        let snap = |point: &Point| control.check().map(|()| map.network.snap(coordinate(*point)?));
        let spots: Vec<Option<Spot>> = points.iter().map(snap).collect::<Result<_>>()?;
        let (hubs, labels) = Hubs::new(&map.network, &spots, control)?;
        Ok(Self::numbered(map, Walks { hubs, spots, labels }))
    }

    fn numbered(map: Arc<StreetMap>, walks: Walks) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self { number: NEXT.fetch_add(1, Relaxed), map, walks }
    }

    pub fn saved(&self) -> impl Serialize {
        (&self.map.network.data, &self.map.shapes, &self.walks)
    }

    pub fn restore((network, shapes, walks): Saved) -> Result<Self> {
        let network = Network::new(network)?;
        basemap::validate(&shapes)?;
        walks.hubs.validate(network.junctions())?;
        hubs::validate_labels(&walks.labels, walks.spots.len(), network.junctions())?;
        ensure!(
            walks.spots.iter().flatten().all(|&spot| network.holds(spot)),
            "A place is on an unknown street."
        );
        Ok(Self::numbered(Arc::new(StreetMap { network, shapes }), walks))
    }

    pub fn place_count(&self) -> usize {
        self.walks.spots.len()
    }

    pub fn approximate_bytes(&self) -> usize {
        let (StreetMap { network, shapes }, Walks { hubs, labels, .. }) = (&*self.map, &self.walks);
        let points = network.data.shapes.items().len()
            + shapes.iter().map(|shape| shape.parts.items().len()).sum::<usize>();
        100 * network.data.edges.len() + 8 * (points + hubs.entries() + labels.items().len())
    }

    pub fn is_on_a_street(&self, place: usize) -> bool {
        self.walks.spots[place].is_some()
    }

    /// The places whose streets do not meet those that most places are on.
    pub fn cut_off_places(&self) -> Vec<usize> {
        let part = |place: usize| self.walks.spots[place].map(|spot| self.map.network.part_of(spot));
        let mut parts: Vec<u32> = (0..self.place_count()).filter_map(part).collect();
        parts.sort_unstable();
        let main = parts.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len()).map(|alike| alike[0]);
        (0..self.place_count()).filter(|&place| part(place).is_some() && part(place) != main).collect()
    }

    /// The walk along the streets, with the ways to them. It is never shorter than the straight line, and infinite
    /// where both ends are on streets that do not meet.
    pub fn metres(&self, from: Whereabouts, to: Whereabouts) -> f64 {
        let (straight, network) = (from.0.metres_to(to.0), &self.map.network);
        if straight == 0.0 {
            return 0.0;
        }
        Ruler::with(|ruler| {
            let (own, others) = (self.site(ruler, from), self.site(ruler, to));
            let (Some((first, from_label)), Some((second, to_label))) =
                (self.labelled(from, &own), self.labelled(to, &others))
            else {
                return straight * USUAL_DETOUR;
            };
            let by_hub =
                ruler.measure(network.junctions(), (self.end(from), from_label), (self.end(to), to_label));
            self.walk(straight, first, second, by_hub)
        })
    }

    /// As [`Self::metres`] from each end to each. It is no distance to an end of None.
    pub fn metres_among(&self, ends: &[Option<Whereabouts>]) -> Matrix {
        let sites: Vec<Site> =
            Ruler::with(|ruler| ends.iter().map(|end| self.site(ruler, (*end)?)).collect());
        let labelled: Vec<_> =
            ends.iter().zip(&sites).map(|(end, site)| self.labelled((*end)?, site)).collect();
        let by_hub = ruler::measure_all(
            &labelled.iter().map(|own| own.map_or(&[][..], |own| own.1)).collect::<Vec<_>>(),
        );
        Matrix::from_pairs(ends.len(), |from, to| {
            let straight = ends[from].zip(ends[to]).map_or(0.0, |(from, to)| from.0.metres_to(to.0));
            match labelled[from].zip(labelled[to]).filter(|_| straight != 0.0) {
                Some((first, second)) => self.walk(straight, first.0, second.0, by_hub[from][to]),
                None => straight * USUAL_DETOUR,
            }
        })
    }

    #[inline]
    fn walk(&self, straight: f64, first: Spot, second: Spot, by_hub: f32) -> f64 {
        let direct =
            if first.edge == second.edge { (first.along - second.along).abs() } else { f32::INFINITY };
        match f64::from(by_hub.min(direct)) {
            f64::INFINITY if self.map.network.part_of(first) == self.map.network.part_of(second) => {
                straight * USUAL_DETOUR
            }
            // Two places in one park need not both go to its gate.
            along => (along + f64::from(first.away + second.away).min(straight)).max(straight),
        }
    }

    /// The points of the walk between its two ends. None where [`Self::metres`] only estimates it.
    pub fn path(&self, from: Whereabouts, to: Whereabouts) -> Option<Vec<Coordinate>> {
        let metres = Some(self.metres(from, to)).filter(|&metres| metres <= LONGEST_PATH)?;
        Ruler::with(|ruler| {
            let (own, others) = (self.site(ruler, from), self.site(ruler, to));
            let (first, second) = (self.labelled(from, &own)?.0, self.labelled(to, &others)?.0);
            let mut line =
                path::between(&self.map.network, &mut ruler.search, first, second, 1.01 * metres as f32)?;
            line.dedup();
            Some(line)
        })
    }

    pub fn map_within(&self, area: Area) -> Vec<Shape> {
        basemap::within(&self.map.network, &self.map.shapes, area)
    }

    fn end(&self, (point, place): Whereabouts) -> End {
        place.map_or(End::Position(self.number, point), |place| End::Place(self.number, place))
    }

    /// None for a place, which has its own.
    fn site(&self, ruler: &mut Ruler, end: Whereabouts) -> Site {
        let (network, hubs) = (&self.map.network, &self.walks.hubs);
        let find = |search: &mut _| {
            let spot = network.snap(coordinate(end.0)?)?;
            Some((spot, hubs.label(network, search, spot).into()))
        };
        if end.1.is_some() { None } else { ruler.site(self.end(end), find) }
    }

    fn labelled<'s>(&'s self, end: Whereabouts, site: &'s Site) -> Option<(Spot, &'s Label)> {
        match end.1 {
            Some(place) => Some((self.walks.spots[place]?, &self.walks.labels[place])),
            None => site.as_ref().map(|site| (site.0, &*site.1)),
        }
    }
}

fn coordinate(point: Point) -> Option<Coordinate> {
    let (lat, lon) = point.degrees();
    point.is_known().then(|| Coordinate::new(lat, lon))
}
