//! A city's streets: the walk between any two positions, the line that it follows, and a map.

mod basemap;
mod coordinate;
mod hubs;
mod index;
mod joining;
mod network;
mod path;
mod ruler;
mod search;
mod short_walks;
mod signs;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::{Deserialize, Serialize};

pub use self::basemap::{Layer, Shape};
pub use self::coordinate::{Area, Coordinate, cross, length};
use self::hubs::{Hubs, Label};
pub use self::index::AreaIndex;
use self::joining::Obstacles;
pub use self::network::{Edge, Network, NetworkData, SNAP_METRES, Spot, StreetClass, Traits};
use self::path::Way;
use self::ruler::{End, Ruler, Site};
pub use self::signs::Signs;
use super::geo::Point;
use super::kind::HourSet;
use crate::{Control, Lists, Matrix, Result, ensure};

/// Where the streets say nothing, a walk is taken to be this many times the straight line.
pub const USUAL_DETOUR: f64 = 1.25;
/// No longer walk is searched for.
const LONGEST_PATH: f64 = 30_000.0;

/// What an extract gives, before there are any places.
#[derive(Debug)]
pub struct StreetMap {
    pub network: Network,
    pub shapes: Vec<Shape>,
    /// And fences.
    walls: Lists<Coordinate>,
    pub signs: Signs,
    obstacles: Obstacles,
}

impl StreetMap {
    pub fn new(network: Network, shapes: Vec<Shape>, walls: Lists<Coordinate>, signs: Signs) -> Self {
        Self { obstacles: Obstacles::new(&shapes, &walls), network, shapes, walls, signs }
    }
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
/// What older models lack: the edges that have any traits, the walls and the signs.
pub type SavedDetails = (Vec<(u32, Traits)>, Lists<Coordinate>, Signs);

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
        let snap = |point: &Point| control.check().map(|()| map.snap(coordinate(*point)?));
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

    pub fn saved_details(&self) -> impl Serialize {
        let traits = (0u32..).zip(self.map.network.data.edges.iter().map(|edge| edge.traits));
        (Vec::from_iter(traits.filter(|own| own.1 != Traits::default())), &self.map.walls, &self.map.signs)
    }

    pub fn restore(
        (mut network, shapes, walks): Saved,
        (traits, walls, signs): SavedDetails,
    ) -> Result<Self> {
        for (edge, own) in traits {
            ensure!((edge as usize) < network.edges.len(), "The streets' traits do not match their edges.");
            network.edges[edge as usize].traits = own;
        }
        walls.validate("The walls")?;
        signs.validate()?;
        let network = Network::new(network)?;
        basemap::validate(&shapes)?;
        walks.hubs.validate(network.junctions())?;
        hubs::validate_labels(&walks.labels, walks.spots.len(), network.junctions())?;
        ensure!(
            walks.spots.iter().flatten().all(|&spot| network.holds(spot)),
            "A place is on an unknown street."
        );
        Ok(Self::numbered(Arc::new(StreetMap::new(network, shapes, walls, signs)), walks))
    }

    pub fn place_count(&self) -> usize {
        self.walks.spots.len()
    }

    pub fn approximate_bytes(&self) -> usize {
        let (StreetMap { network, shapes, walls, .. }, Walks { hubs, labels, .. }) =
            (&*self.map, &self.walks);
        let points = network.data.shapes.items().len()
            + 2 * walls.items().len()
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

    /// The walk along the streets, with the ways to them, by the labels. It is never shorter than the straight line, and infinite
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
        match f64::from(by_hub.min(self.map.network.directly(first, second))) {
            f64::INFINITY if self.map.network.part_of(first) == self.map.network.part_of(second) => {
                straight * USUAL_DETOUR
            }
            // Two places in one park need not both go to its gate.
            along => (along + f64::from(first.away + second.away).min(straight)).max(straight),
        }
    }

    /// As [`Self::metres`], but by a search, and so never longer.
    pub fn exact_metres(&self, from: Whereabouts, to: Whereabouts) -> f64 {
        let (metres, straight) = (self.metres(from, to), from.0.metres_to(to.0));
        let exact = |way: &Way, [first, second]: [Spot; 2]| self.walk(straight, first, second, way.metres);
        self.along_way([from, to], metres, exact).map_or(metres, |exact| exact.min(metres))
    }

    /// The points of the walk between its two ends. None where [`Self::metres`] only estimates it.
    pub fn path(&self, from: Whereabouts, to: Whereabouts) -> Option<Vec<Coordinate>> {
        self.along_way([from, to], self.metres(from, to), |way, _| way.line())
    }

    /// Whether the walk takes a gate or a way that may be shut in one of those hours.
    pub fn may_be_shut(&self, from: Whereabouts, to: Whereabouts, hours: HourSet) -> bool {
        let network = &self.map.network;
        let mut gates = network.gates.iter().filter(|gate| gate.0 & hours != 0).peekable();
        let (Some(_), Some(start), Some(end)) = (gates.peek(), coordinate(from.0), coordinate(to.0)) else {
            return false;
        };
        let (metres, flats) = (self.metres(from, to), [start.flat(), end.flat()]);
        let by_way_of =
            |at| flats.iter().map(|flat| flat(at)).map(|[x, y]| (x * x + y * y).sqrt()).sum::<f64>();
        gates.any(|gate| by_way_of(gate.1) <= metres + 2.0 * gate.2)
            && self.along_way([from, to], metres, |way, _| way.may_be_shut(hours)) == Some(true)
    }

    /// Calls `read` with the shortest way and its two spots. It is known to be of at most `metres`.
    fn along_way<T>(
        &self,
        ends: [Whereabouts; 2],
        metres: f64,
        read: impl FnOnce(&Way, [Spot; 2]) -> T,
    ) -> Option<T> {
        let limit = Some(metres).filter(|&metres| metres <= LONGEST_PATH)? as f32;
        Ruler::with(|ruler| {
            let sites = ends.map(|end| self.site(ruler, end));
            let spots = [self.labelled(ends[0], &sites[0])?.0, self.labelled(ends[1], &sites[1])?.0];
            Some(read(&Way::find(&self.map.network, &mut ruler.search, spots, 1.01 * limit + 1.0)?, spots))
        })
    }

    pub fn map_within(&self, area: Area) -> Vec<Shape> {
        basemap::within(&self.map.network, &self.map.shapes, area)
    }

    pub fn signs(&self) -> &Signs {
        &self.map.signs
    }

    fn end(&self, (point, place): Whereabouts) -> End {
        place.map_or(End::Position(self.number, point), |place| End::Place(self.number, place))
    }

    /// None for a place, which has its own.
    fn site(&self, ruler: &mut Ruler, end: Whereabouts) -> Site {
        let (network, hubs) = (&self.map.network, &self.walks.hubs);
        let find = |search: &mut _| {
            let spot = self.map.snap(coordinate(end.0)?)?;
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
