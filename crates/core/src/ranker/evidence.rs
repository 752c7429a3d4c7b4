//! What past trips say about one situation: counts for the places that they link to it.

use crate::city::Places;
use crate::model::{TripIndex, Trips};
use crate::planning::Situation;

/// Of a place's or a user's trips, an even sample of this many is read.
const MOST_TRIPS: usize = 1000;
/// Within a trip, places further than this from an endpoint are not counted as its company.
const REACH: usize = 24;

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

    fn sample<'s>(&'s self, trips: &'s [u32]) -> Vec<&'s [u32]> {
        let own = self.left_out.and_then(|trip| trips.binary_search(&(trip as u32)).ok());
        let count = trips.len() - usize::from(own.is_some());
        let positions = (0..count).step_by(count.div_ceil(MOST_TRIPS).max(1));
        let others = positions.map(|at| trips[at + usize::from(own.is_some_and(|own| at >= own))] as usize);
        let sample: Vec<&[u32]> = others.map(|trip| &self.trips.places[trip]).collect();
        // In a large model each trip is a cache miss. Touching them in one tight loop overlaps the waits.
        std::hint::black_box(sample.iter().fold(0, |bits, trip| bits | trip.first().unwrap_or(&0)));
        sample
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
    pub fn gather(record: &Record, situation: &Situation) -> Self {
        let mut evidence = Self {
            slots: vec![0; record.places.count()],
            counts: vec![Counts::default()],
            own_category_visits: vec![0.0; record.places.category_count],
            ..Self::default()
        };
        let endpoints =
            [situation.start, situation.end].map(|location| location.place().map(|place| place as u32));
        for (side, endpoint) in endpoints.into_iter().enumerate() {
            for trip in
                endpoint.iter().flat_map(|&place| record.sample(&record.index.through_place[place as usize]))
            {
                evidence.read_trip(trip, endpoints, side);
            }
        }
        for trip in
            situation.traveller.user.iter().flat_map(|&user| record.sample(&record.index.of_user[user]))
        {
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

    fn read_trip(&mut self, trip: &[u32], endpoints: [Option<u32>; 2], side: usize) {
        let position = |side: usize| trip.iter().position(|&place| Some(place) == endpoints[side]);
        let Some(here) = position(side) else { return };
        let other = if side == 0 { position(1) } else { None };
        self.endpoint_trips[side] += 1.0;
        self.both_trips += f32::from(other.is_some());
        for (index, &place) in trip.iter().enumerate().take(here + REACH).skip(here.saturating_sub(REACH)) {
            let counts = self.entry(place as usize);
            counts.together[side] += 1.0;
            counts.adjacent[side] += f32::from(index.abs_diff(here) == 1);
            if let Some(other) = other {
                counts.with_both += 1.0;
                counts.between +=
                    f32::from(other == here || (here.min(other) < index && index < here.max(other)));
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
