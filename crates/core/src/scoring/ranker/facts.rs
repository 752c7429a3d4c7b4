//! What the ranker's inputs are made from, for one place in one situation.

use super::evidence::{Companies, Counts, Evidence, Record};
use crate::Lists;
use crate::city::Location;
use crate::city::kind::Kind;
use crate::embedding::{Softmaxes, dot};
use crate::scoring::Situation;

/// Longer times than this are all the same to the ranker, and so are legs that cannot be travelled.
const LONGEST_MINUTES: f64 = 1440.0;

/// What is the same for all places. Times are in minutes, and logarithms are centred on a usual value.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TripFacts {
    pub direct: f32,
    pub log_direct: f32,
    /// The time to spare after the direct walk. None without a budget.
    pub slack: Option<f32>,
    pub log_slack: f32,
    /// `log_slack`, or without a budget, the logarithm of the number of stops.
    pub length: f32,
    /// The logarithm of the places on one of the traveller's own trips.
    pub own_length: f32,
}

pub struct Facts<'a> {
    pub trip: &'a TripFacts,
    pub evidence: &'a Evidence,
    pub counts: &'a Counts,
    /// Trips that visit the place, and those that do so between two others.
    pub visits: f32,
    pub stopovers: f32,
    pub log_visits: f32,
    /// The people who made those trips.
    pub visitors: f32,
    /// 1 if anyone has been there, and else 0.
    pub known: f32,
    /// The place's share of all visits, and an average place's visits.
    share: f32,
    mean_visits: f32,
    pub category_visits: f32,
    pub category_size: f32,
    pub category_share: f32,
    pub own_category_visits: f32,
    pub endpoints_in_category: f32,
    /// The mean visits of the nearest few places, and the metres to the furthest of them.
    pub neighbour_visits: f32,
    pub spacing: f32,
    pub nearest: f32,
    pub kind: Kind,
    pub remoteness: f32,
    /// The walks to the nearer and the further endpoint, and what they add to the direct walk.
    pub nearer: f32,
    pub further: f32,
    pub detour: f32,
    pub log_nearer: f32,
    pub log_detour: f32,
    pub stay: f32,
    pub log_stay: f32,
    /// In the embedding: the dot products with the traveller and with the endpoints, and the popularity term.
    pub personal: f32,
    pub paired: f32,
    pub popularity: f32,
}

impl Facts<'_> {
    /// A number of visits, against an average place's.
    pub fn relative(&self, visits: f32) -> f32 {
        ((visits + 0.5) / (self.mean_visits + 0.5)).ln()
    }

    /// How much more often the place is on `trips` than its popularity suggests, shrunk towards no more often.
    pub fn lift(&self, count: f32, trips: f32) -> f32 {
        ((count + 1.0) / (trips * self.share + 1.0)).ln()
    }

    pub fn slack_taken(&self, minutes: f32) -> f32 {
        self.trip.slack.map_or(0.0, |slack| (minutes / (slack + 1.0)).min(1.5).sqrt())
    }
}

/// Reads the facts of any place in one situation.
pub struct Reader<'a> {
    pub record: Record<'a>,
    pub situation: Situation<'a>,
    pub evidence: Evidence,
    pub trip: TripFacts,
    neighbours: &'a Lists,
    ctq: &'a Softmaxes,
    taste: Vec<f32>,
    endpoints: Vec<f32>,
}

impl<'a> Reader<'a> {
    /// `taste` is the traveller's vector in `ctq`.
    pub fn new(
        record: Record<'a>,
        companies: &Companies,
        neighbours: &'a Lists,
        ctq: &'a Softmaxes,
        taste: Vec<f32>,
        situation: Situation<'a>,
    ) -> Self {
        let direct = situation.minutes(situation.start, situation.end).min(LONGEST_MINUTES);
        let slack =
            situation.free.is_finite().then(|| (situation.free - direct).clamp(0.0, LONGEST_MINUTES) as f32);
        let (log_slack, evidence) = (
            slack.map(|slack| ((slack + 5.0) / 90.0).ln()),
            Evidence::gather(&record, companies, &situation),
        );
        let trip = TripFacts {
            direct: direct as f32,
            log_direct: ((direct as f32 + 2.0) / 15.0).ln(),
            slack,
            log_slack: log_slack.unwrap_or(0.0),
            length: log_slack.unwrap_or((situation.stop_count.unwrap_or(2).max(1) as f32).ln()),
            own_length: ((evidence.own_visits + 3.0) / (evidence.own_trips + 2.0)).ln(),
        };
        let endpoints = ctq.context(
            vec![0.0; taste.len()],
            situation.endpoints().filter(|&place| record.visits(place) > 0.0),
        );
        Self { record, situation, evidence, trip, neighbours, ctq, taste, endpoints }
    }

    /// A cheap stand-in for the ranker, by which a large city is shortlisted.
    pub fn appeal(&self, place: usize) -> f64 {
        let counts = self.evidence.of(place);
        let linked = counts.together[0] + counts.together[1] + 2.0 * counts.own;
        f64::from((1.0 + self.record.visits(place)).sqrt() * (1.0 + 4.0 * linked.sqrt()))
    }

    pub fn facts(&self, place: usize) -> Facts<'_> {
        let Self { record, situation, evidence, trip, .. } = self;
        let (places, here, near) = (record.places, Location::Place(place), &self.neighbours[place]);
        let (visits, total, category) =
            (record.visits(place), record.total_visits() + 1.0, places.category(place));
        let (mean_visits, category_visits) =
            (total / places.count() as f32, record.category_visits(category));

        let leg = |from, to| situation.minutes(from, to).min(LONGEST_MINUTES) as f32;
        let out = leg(situation.start, here);
        // With no end to head for, a place is as good as half-way out and back.
        let (out, back) = if situation.end == Location::Anywhere {
            (out / 2.0, out / 2.0)
        } else {
            (out, leg(here, situation.end))
        };
        let (detour, stay) = ((out + back - trip.direct).max(0.0), (situation.stay)(place) as f32);
        let vector = self.ctq.embedding.place(place);
        Facts {
            trip,
            evidence,
            counts: evidence.of(place),
            visits,
            stopovers: record.stopovers(place),
            log_visits: ((visits + 0.5) / (mean_visits + 0.5)).ln(),
            visitors: record.visitors(place, evidence.of(place).own > 0.0),
            known: f32::from(visits > 0.0),
            share: (visits + 0.5) / (total + 0.5 * places.count() as f32),
            mean_visits,
            category_visits,
            category_size: record.index.category_sizes[category] as f32,
            category_share: (category_visits + 0.5) / total,
            own_category_visits: evidence.own_category_visits[category],
            endpoints_in_category: situation
                .endpoints()
                .filter(|&end| places.category(end) == category)
                .count() as f32,
            neighbour_visits: near.iter().map(|&other| record.visits(other as usize)).sum::<f32>()
                / near.len().max(1) as f32,
            spacing: near.last().map_or(500.0, |&other| places.metres(here, Location::Place(other as usize)))
                as f32,
            nearest: near.first().map_or(500.0, |&other| places.metres(here, Location::Place(other as usize)))
                as f32,
            kind: places.kind(place),
            remoteness: places.remoteness[place],
            nearer: out.min(back),
            further: out.max(back),
            detour,
            log_nearer: ((out.min(back) + 1.0) / 8.0).ln(),
            log_detour: ((detour + 1.0) / 8.0).ln(),
            stay,
            log_stay: ((stay + 2.0) / 20.0).ln(),
            personal: dot(vector, &self.taste),
            paired: dot(vector, &self.endpoints),
            popularity: self.ctq.embedding.popularity[place],
        }
    }
}
