//! What past trips say about one situation: counts for the places that they link to it.

use std::sync::OnceLock;

use crate::city::{Places, TripIndex, Trips};
use crate::scoring::Situation;

/// Of a place's or a user's trips, an even sample of this many is read.
const MOST_TRIPS: usize = 1000;
/// Within a trip, places further than this from an endpoint are not counted as its company.
const REACH: usize = 24;
const MOST_PLACES_KEPT: usize = 400;

/// The training trips, less the one that a training example is made from.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub places: &'a Places,
    pub trips: &'a Trips,
    pub index: &'a TripIndex,
    pub left_out: Option<usize>,
}

impl Record<'_> {
    fn left_out_places(&self) -> &[u32] {
        self.left_out.map_or(&[], |trip| &self.trips.places[trip])
    }

    #[inline]
    pub fn visits(&self, place: usize) -> f32 {
        (self.index.visits[place] - u32::from(self.left_out_places().contains(&(place as u32)))) as f32
    }

    /// `is_revisited` says that the maker of the trip that is left out has been there on another.
    pub fn visitors(&self, place: usize, is_revisited: bool) -> f32 {
        let is_lost = !is_revisited && self.left_out_places().contains(&(place as u32));
        (self.index.visitors[place] - u32::from(is_lost)) as f32
    }

    pub fn stopovers(&self, place: usize) -> f32 {
        let is_own = matches!(self.left_out_places(), [_, inner @ .., _] if inner.contains(&(place as u32)));
        (self.index.stopovers[place] - u32::from(is_own)) as f32
    }

    pub fn category_visits(&self, category: usize) -> f32 {
        let own =
            self.left_out_places().iter().filter(|&&place| self.places.category(place as usize) == category);
        (self.index.category_visits[category] as usize - own.count()) as f32
    }

    pub fn total_visits(&self) -> f32 {
        (self.trips.places.items().len() - self.left_out_places().len()) as f32
    }

    /// An even sample of `trips`, in their order.
    fn sample(&self, trips: &[u32]) -> impl Iterator<Item = u32> {
        let own = self.left_out.and_then(|trip| trips.binary_search(&(trip as u32)).ok());
        let count = trips.len() - usize::from(own.is_some());
        let positions = (0..count).step_by(count.div_ceil(MOST_TRIPS).max(1));
        positions.map(move |at| trips[at + usize::from(own.is_some_and(|own| at >= own))])
    }

    fn places_of(&self, trips: impl Iterator<Item = u32>) -> Vec<&[u32]> {
        let lists: Vec<&[u32]> = trips.map(|trip| &self.trips.places[trip as usize]).collect();
        // In a large model each trip is a cache miss. Touching them in one tight loop overlaps the waits.
        std::hint::black_box(lists.iter().fold(0, |bits, trip| bits | trip.first().unwrap_or(&0)));
        lists
    }

    /// Calls `count` for each place in the company of `endpoint`, with whether it is right next to it.
    /// Returns the number of trips read.
    fn read_company(&self, endpoint: u32, mut count: impl FnMut(usize, bool)) -> f32 {
        let trips = self.places_of(self.sample(&self.index.through_place[endpoint as usize]));
        for trip in &trips {
            let here = trip.iter().position(|&place| place == endpoint).unwrap_or(0);
            around(trip, here).for_each(|(index, place)| count(place, index.abs_diff(here) == 1));
        }
        trips.len() as f32
    }
}

fn around(trip: &[u32], here: usize) -> impl Iterator<Item = (usize, usize)> {
    trip.iter().map(|&place| place as usize).enumerate().take(here + REACH).skip(here.saturating_sub(REACH))
}

/// The trips read for an endpoint, and for each place, how many have it with the endpoint and next to it.
type Company = (f32, Vec<[f32; 2]>);

/// In a small city, each endpoint's company is counted once and kept. Counting it is much of a query's time.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Companies(Vec<OnceLock<Company>>);

impl Companies {
    pub fn new(places: usize) -> Self {
        Self(if places <= MOST_PLACES_KEPT { vec![OnceLock::new(); places] } else { Vec::new() })
    }

    fn of(&self, record: &Record, endpoint: u32) -> Option<&Company> {
        let count = || {
            let mut counts = vec![[0.0; 2]; self.0.len()];
            let add = |place: usize, is_next| {
                counts[place] = [counts[place][0] + 1.0, counts[place][1] + f32::from(is_next)]
            };
            (record.read_company(endpoint, add), counts)
        };
        Some(self.0.get(endpoint as usize)?.get_or_init(count))
    }
}

/// Numbers of trips. Index 0 is about the start, and 1 about the end.
#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    /// Trips with the place and the endpoint.
    pub together: [f32; 2],
    /// Trips with one right next to the other.
    pub adjacent: [f32; 2],
    /// Trips with the place and both endpoints, and with the place between the two.
    pub with_both: f32,
    pub between: f32,
    /// The traveller's own trips with the place, and with the place and an endpoint.
    pub own: f32,
    pub own_together: f32,
}

impl Counts {
    pub fn is_linked(&self) -> bool {
        self.together[0] + self.together[1] + self.own_together > 0.0
    }
}

#[derive(Default)]
pub struct Evidence {
    /// For each place, its index in `counts`. Entry 0 stays empty.
    slots: Vec<u32>,
    counts: Vec<Counts>,
    /// The trips read for each endpoint, and those with both.
    pub endpoint_trips: [f32; 2],
    pub both_trips: f32,
    pub own_trips: f32,
    pub own_endpoint_trips: f32,
    pub own_visits: f32,
    pub own_category_visits: Vec<f32>,
}

impl Evidence {
    pub fn gather(record: &Record, companies: &Companies, situation: &Situation) -> Self {
        let mut evidence = Self {
            slots: vec![0; record.places.count()],
            counts: vec![Counts::default()],
            own_category_visits: vec![0.0; record.places.category_count],
            ..Self::default()
        };
        let endpoints =
            [situation.start, situation.end].map(|location| location.place().map(|place| place as u32));
        for (side, endpoint) in endpoints.into_iter().enumerate() {
            endpoint
                .into_iter()
                .for_each(|endpoint| evidence.read_endpoint(record, companies, endpoint, side));
        }
        if let [Some(start), Some(end)] = endpoints {
            evidence.read_trips_with_both(record, start, end);
        }
        let own =
            situation.traveller.user.iter().flat_map(|&user| record.sample(&record.index.of_user[user]));
        for trip in record.places_of(own) {
            let has_endpoint = endpoints.iter().flatten().any(|place| trip.contains(place));
            evidence.own_trips += 1.0;
            evidence.own_endpoint_trips += f32::from(has_endpoint);
            trip.iter()
                .for_each(|&place| evidence.read_own_visit(record.places, place as usize, has_endpoint));
        }
        for &place in &situation.traveller.history {
            evidence.own_trips += 1.0;
            evidence.read_own_visit(record.places, place, false);
        }
        evidence
    }

    #[inline]
    pub fn of(&self, place: usize) -> &Counts {
        &self.counts[self.slots[place] as usize]
    }

    #[inline]
    fn entry(&mut self, place: usize) -> &mut Counts {
        if self.slots[place] == 0 {
            self.slots[place] = self.counts.len() as u32;
            self.counts.push(Counts::default());
        }
        &mut self.counts[self.slots[place] as usize]
    }

    fn read_endpoint(&mut self, record: &Record, companies: &Companies, endpoint: u32, side: usize) {
        let mut add = |place: usize, [together, adjacent]: [f32; 2]| {
            let counts = self.entry(place);
            counts.together[side] += together;
            counts.adjacent[side] += adjacent;
        };
        self.endpoint_trips[side] = match companies.of(record, endpoint) {
            Some((trips, counts)) => {
                counts
                    .iter()
                    .enumerate()
                    .filter(|entry| entry.1[0] > 0.0)
                    .for_each(|(place, &counts)| add(place, counts));
                *trips
            }
            None => record.read_company(endpoint, |place, is_next| add(place, [1.0, f32::from(is_next)])),
        };
    }

    fn read_trips_with_both(&mut self, record: &Record, start: u32, end: u32) {
        if start == end {
            self.both_trips = self.endpoint_trips[0];
            return self.counts.iter_mut().for_each(|counts| {
                (counts.with_both, counts.between) = (counts.together[0], counts.together[0])
            });
        }
        let [of_start, mut of_end] = [start, end].map(|place| &record.index.through_place[place as usize]);
        let has_end = |trip: &u32| {
            // Both lists rise. A long one is halved instead of walked.
            let is_far = of_end.get(64).is_some_and(|other| other < trip);
            of_end = &of_end[if is_far {
                of_end.partition_point(|other| other < trip)
            } else {
                of_end.iter().take_while(|&other| other < trip).count()
            }..];
            of_end.first() == Some(trip)
        };
        for trip in record.places_of(record.sample(of_start).filter(has_end)) {
            let [here, other] =
                [start, end].map(|endpoint| trip.iter().position(|&place| place == endpoint).unwrap_or(0));
            self.both_trips += 1.0;
            for (index, place) in around(trip, here) {
                let counts = self.entry(place);
                counts.with_both += 1.0;
                counts.between += f32::from(here.min(other) < index && index < here.max(other));
            }
        }
    }

    fn read_own_visit(&mut self, places: &Places, place: usize, has_endpoint: bool) {
        self.own_visits += 1.0;
        self.own_category_visits[places.category(place)] += 1.0;
        let counts = self.entry(place);
        counts.own += 1.0;
        counts.own_together += f32::from(has_endpoint);
    }
}
