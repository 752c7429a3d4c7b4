//! The ranker's inputs for one place in one situation.

use super::evidence::{Evidence, Record};
use crate::Lists;
use crate::city::Location;
use crate::ctq::Ctq;
use crate::embedding::dot;
use crate::planning::Situation;

pub const WIDTH: usize = 40;
pub type Inputs = [f32; WIDTH];

/// Groups of inputs. An ablation leaves one out, and a stop's reasons are the groups that speak for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Popularity,
    Geography,
    Time,
    Company,
    History,
    Taste,
    Embedding,
}

/// Each input's group and prior weight, in the order of [`Reader::inputs`]. The priors are set by hand,
/// not fitted: they are all there is without check-ins, and what few trips are shrunk towards.
pub const INPUTS: [(Group, f32); WIDTH] = {
    use Group::*;
    [
        (Popularity, 0.6), // visits
        (Popularity, 0.2), // share of visits that are mid-trip
        (Popularity, 0.0), // never visited
        (Popularity, 0.1), // visits to its category
        (Popularity, 0.1), // visits to its neighbours
        (Popularity, 0.0), // visits, squared
        (Geography, -0.6), // detour
        (Geography, -0.3), // detour for the direct walk
        (Geography, -0.2), // walk to the nearer endpoint
        (Geography, 0.0),  // walk to the further endpoint
        (Geography, 0.0),  // at the same spot as an endpoint
        (Geography, 0.0),  // distance to its neighbours
        (Geography, 0.0),  // detour, squared
        (Geography, 0.0),  // nearer endpoint, squared
        (Geography, 0.0),  // detour × nearer endpoint
        (Geography, 0.0),  // detour × direct walk
        (Geography, 0.0),  // nearer endpoint × direct walk
        (Geography, 0.0),  // detour × visits
        (Geography, 0.0),  // nearer endpoint × visits
        (Time, 0.1),       // slack × detour
        (Time, 0.0),       // slack × nearer endpoint
        (Time, -0.5),      // share of the slack that the detour takes
        (Time, 0.0),       // share of the slack that the detour and the stay take
        (Time, 0.0),       // stay
        (Time, 0.0),       // slack × stay
        (Time, 0.0),       // slack × visits
        (Company, 0.1),    // with the start
        (Company, 0.1),    // with the end
        (Company, 0.1),    // next to the start
        (Company, 0.1),    // next to the end
        (Company, 0.1),    // with both
        (Company, 0.2),    // between both
        (History, 0.1),    // been there
        (History, 0.2),    // how much more than others
        (History, 0.2),    // been there with an endpoint
        (Taste, 0.2),      // the traveller's liking for its category
        (Taste, 0.0),      // the category of an endpoint
        (Embedding, 0.0),  // closeness (Eq. 16)
        (Embedding, 0.0),  // pairs with the endpoints (Eq. 18)
        (Embedding, 0.0),  // the traveller's vector alone
    ]
};

/// Inputs that are the same for all places, and tell how many stops to expect.
pub const TRIP_WIDTH: usize = 5;

/// Longer times than this are all the same to the ranker, and so are legs that cannot be travelled.
const LONGEST_MINUTES: f64 = 1440.0;

pub struct Reader<'a> {
    pub record: Record<'a>,
    pub situation: Situation<'a>,
    pub evidence: Evidence,
    neighbours: &'a Lists,
    ctq: &'a Ctq,
    taste: Vec<f32>,
    endpoints: Vec<f32>,
    direct: f32,
    /// Minutes to spare after the direct walk. None without a budget.
    slack: Option<f32>,
}

impl<'a> Reader<'a> {
    /// `taste` is the traveller's vector in `ctq`.
    pub fn new(
        record: Record<'a>,
        neighbours: &'a Lists,
        ctq: &'a Ctq,
        taste: Vec<f32>,
        situation: Situation<'a>,
    ) -> Self {
        let direct = situation.minutes(situation.start, situation.end).min(LONGEST_MINUTES);
        Self {
            evidence: Evidence::gather(&record, &situation),
            endpoints: ctq.context(
                vec![0.0; taste.len()],
                situation.endpoints().filter(|&place| record.visits(place) > 0.0),
            ),
            slack: situation
                .free
                .is_finite()
                .then(|| (situation.free - direct).clamp(0.0, LONGEST_MINUTES) as f32),
            direct: direct as f32,
            record,
            situation,
            neighbours,
            ctq,
            taste,
        }
    }

    /// A cheap stand-in for the ranker, by which a large city is shortlisted.
    pub fn appeal(&self, place: usize) -> f64 {
        let counts = self.evidence.of(place);
        let linked = counts.together[0] + counts.together[1] + 2.0 * counts.own;
        f64::from((1.0 + self.record.visits(place)).sqrt() * (1.0 + 4.0 * linked.sqrt()))
    }

    pub fn trip_inputs(&self) -> [f32; TRIP_WIDTH] {
        let length = match self.slack {
            Some(slack) => centred_slack(slack),
            None => (self.situation.stop_count.unwrap_or(2).max(1) as f32).ln(),
        };
        let Evidence { own_trips, own_visits, .. } = self.evidence;
        [
            1.0,
            length,
            length * length,
            centred_direct(self.direct),
            ((own_visits + 3.0) / (own_trips + 2.0)).ln(),
        ]
    }

    pub fn inputs(&self, place: usize) -> Inputs {
        let Self { record, situation, evidence, .. } = self;
        let (places, here, counts) = (record.places, Location::Place(place), evidence.of(place));
        let category = places.category(place);

        let (visits, total) = (record.visits(place), record.total_visits() + 1.0);
        let mean = total / places.count() as f32;
        let relative = |visits: f32| ((visits + 0.5) / (mean + 0.5)).ln();
        let (log_visits, log_direct) = (relative(visits), centred_direct(self.direct));
        let share = (visits + 0.5) / (total + 0.5 * places.count() as f32);
        let category_visits = record.category_visits(category);
        let near = &self.neighbours[place];
        let near_visits =
            near.iter().map(|&other| record.visits(other as usize)).sum::<f32>() / near.len().max(1) as f32;
        let spacing =
            near.last().map_or(500.0, |&other| places.metres(here, Location::Place(other as usize))) as f32;

        let leg = |from, to| situation.minutes(from, to).min(LONGEST_MINUTES) as f32;
        let out = leg(situation.start, here);
        // With no end to head for, a place is as good as half-way out and back.
        let (out, back) = if situation.end == Location::Anywhere {
            (out / 2.0, out / 2.0)
        } else {
            (out, leg(here, situation.end))
        };
        let detour = (out + back - self.direct).max(0.0);
        let (log_detour, log_nearer) = (((detour + 1.0) / 8.0).ln(), ((out.min(back) + 1.0) / 8.0).ln());
        let stay = (situation.stay)(place) as f32;
        let log_stay = ((stay + 2.0) / 20.0).ln();
        let slack = self.slack.map_or(0.0, centred_slack);
        let taken = |minutes: f32| self.slack.map_or(0.0, |slack| (minutes / (slack + 1.0)).min(1.5).sqrt());

        // How much more often than its popularity suggests, shrunk towards no more often.
        let lift = |count: f32, trips: f32| ((count + 1.0) / (trips * share + 1.0)).ln();
        let [start_trips, end_trips] = evidence.endpoint_trips;
        let category_share = (category_visits + 0.5) / total;
        let known = f32::from(visits > 0.0);
        let vector = self.ctq.embedding.place(place);
        let (personal, paired) = (dot(vector, &self.taste), dot(vector, &self.endpoints));
        [
            log_visits,
            ((record.stopovers(place) + 1.0) / (visits + 8.0) * 8.0).ln(),
            1.0 - known,
            relative(category_visits / record.index.category_sizes[category] as f32),
            relative(near_visits),
            log_visits * log_visits / 4.0,
            log_detour,
            (detour / (self.direct + 5.0)).ln_1p(),
            log_nearer,
            ((out.max(back) + 2.0) / (self.direct + 2.0)).ln(),
            (-out.min(back)).exp(),
            ((spacing + 50.0) / 500.0).ln(),
            log_detour * log_detour / 2.0,
            log_nearer * log_nearer / 2.0,
            log_detour * log_nearer / 2.0,
            log_detour * log_direct / 2.0,
            log_nearer * log_direct / 2.0,
            log_detour * log_visits / 2.0,
            log_nearer * log_visits / 2.0,
            slack * log_detour,
            slack * log_nearer,
            taken(detour),
            taken(detour + stay),
            log_stay,
            slack * log_stay,
            slack * log_visits,
            lift(counts.together[0], 2.0 * start_trips),
            lift(counts.together[1], 2.0 * end_trips),
            lift(counts.adjacent[0], start_trips),
            lift(counts.adjacent[1], end_trips),
            lift(counts.with_both, 2.0 * evidence.both_trips),
            (counts.between / (evidence.both_trips + 2.0) * 8.0).ln_1p(),
            f32::from(counts.own > 0.0),
            lift(counts.own, evidence.own_visits),
            (counts.own_together / (evidence.own_endpoint_trips + 2.0) * 8.0).ln_1p(),
            ((evidence.own_category_visits[category] + 2.0) / (evidence.own_visits * category_share + 2.0))
                .ln(),
            situation.endpoints().filter(|&endpoint| places.category(endpoint) == category).count() as f32,
            known * (personal + paired + self.ctq.embedding.popularity[place]),
            known * paired,
            known * personal,
        ]
    }
}

fn centred_direct(minutes: f32) -> f32 {
    ((minutes + 2.0) / 15.0).ln()
}

fn centred_slack(minutes: f32) -> f32 {
    ((minutes + 5.0) / 90.0).ln()
}
