//! Makes training examples from trips. No input of an example has seen its trip.
//!
//! Counts that leave one trip out are a trap for a more flexible model: trees learn to spot the missing visit, and
//! look far better than they are unless the test trips are kept out of the counts altogether.

use rayon::prelude::*;

use super::evidence::{Companies, Record};
use super::facts::Reader;
use super::head::{Example, Head, Row};
use super::inputs::{self, Group, INPUTS};
use super::{Ranker, priors};
use crate::city::{LEAST_STAY, Location, Riding, Stays, Visit, nearest_neighbours};
use crate::embedding::{self, Settings, Softmaxes, TripRef};
use crate::random::Random;
use crate::scoring::{Likings, SHORTLIST, Shortlist, Situation, Tastes, Traveller};
use crate::{Control, Lists, Result};

/// The examples' trips are split into this many folds, each read with an embedding that has not seen it.
const FOLDS: usize = 2;
/// Beyond this many trips, one embedding can spare all the examples.
const MOST_TRIPS_FOR_FOLDS: usize = 20 * MOST_TRIPS;
/// Those embeddings take at most this many epochs.
const MOST_EPOCHS: usize = 10;
/// More trips than this add little to a model of fifty weights.
const MOST_TRIPS: usize = 1500;
const MOST_UNTIMED_TRIPS: usize = 400;
/// An example keeps about this many negatives.
const NEGATIVES: usize = 32;
/// A longer trip is more likely a log without breaks, and leaving it out of the counts is slow.
const LONGEST_TRIP: usize = 100;
pub(super) const NEIGHBOURS: usize = 4;
const TRIPS_PER_TASK: usize = 64;
/// How hard the weights of a head's two parts are held to their priors: about as much as by this many trips.
const RIDGES: [f64; 2] = [50.0, 20.0];
/// What Eq. 2 gives every place in a city without check-ins.
const UNKNOWN_STAY: f64 = 30.0;

/// What the ranker is trained from.
pub struct TrainingSet<'a> {
    pub record: Record<'a>,
    /// The visits behind `record.trips`, and their numbers in the city.
    pub visits: &'a Lists<Visit>,
    pub trip_numbers: &'a [usize],
    pub stays: &'a Stays<'a>,
    pub embedding: Settings,
    pub without: &'a [Group],
    /// Whether the model plans real days, which reach further: with rides, and with stays that shrink.
    pub real_days: bool,
}

/// The steps of progress that [`train`] takes.
pub fn steps(set: &TrainingSet) -> usize {
    folds(set) * set.embedding.epochs.min(MOST_EPOCHS) + 1
}

fn folds(set: &TrainingSet) -> usize {
    if set.visits.len() > MOST_TRIPS_FOR_FOLDS { 1 } else { FOLDS }
}

pub fn train(set: &TrainingSet, control: &Control) -> Result<Ranker> {
    let neighbours = nearest_neighbours(&set.record.places.points, NEIGHBOURS);
    let [timed, untimed] = examples(set, None, &neighbours, control)?;
    let mut priors = priors::heads(!set.record.trips.users.is_empty());
    for (index, _) in INPUTS.iter().enumerate().filter(|(_, input)| set.without.contains(&input.group)) {
        priors.iter_mut().for_each(|head| head.choice[index] = 0.0);
    }
    let (timed, untimed) = rayon::join(
        || Head::fit(&timed, &priors[0], RIDGES, control),
        || Head::fit(&untimed, &priors[1], RIDGES, control),
    );
    control.step();
    Ok(Ranker::new(timed?, untimed?, neighbours))
}

/// The examples with a budget, and those with a number of stops instead. With `blank`, a record without trips,
/// they are read as a city without check-ins would read them.
pub(super) fn examples(
    set: &TrainingSet,
    blank: Option<Record>,
    neighbours: &Lists,
    control: &Control,
) -> Result<[Vec<Example>; 2]> {
    let places = set.record.places;
    let is_usable = |visits: &[Visit]| matches!(visits, [first, _, .., last] if [first, last].iter().all(|visit| places.is_located(visit.place as usize)));
    let mut trips: Vec<usize> = (0..set.visits.len())
        .filter(|&trip| set.visits[trip].len() <= LONGEST_TRIP && is_usable(&set.visits[trip]))
        .collect();
    Random::new(set.embedding.seed, 100).shuffle(&mut trips);
    trips.truncate(MOST_TRIPS);

    let of_fold = |fold: usize| {
        let mut own: Vec<usize> = trips.iter().copied().skip(fold).step_by(folds(set)).collect();
        let untimed = own.get(..MOST_UNTIMED_TRIPS / folds(set)).unwrap_or(&own).to_vec();
        own.sort_unstable();
        let ctq = embedding_without(set, &own, control)?;
        let tastes = Tastes::new(&ctq.embedding, set.record.trips, |trip| own.binary_search(&trip).is_err());
        let of_chunk = |chunk: &[usize]| {
            let mut builder = ExampleBuilder {
                set,
                blank,
                neighbours,
                ctq: &ctq,
                tastes: &tastes,
                stays: set.stays.clone(),
                made: Default::default(),
            };
            for &trip in chunk {
                control.check()?;
                builder.add_trip(trip, untimed.contains(&trip));
            }
            Ok(builder.made)
        };
        own.par_chunks(TRIPS_PER_TASK).map(of_chunk).collect::<Result<Vec<_>>>()
    };
    let mut all = [Vec::new(), Vec::new()];
    for made in
        (0..folds(set)).into_par_iter().map(of_fold).collect::<Result<Vec<_>>>()?.into_iter().flatten()
    {
        all.iter_mut().zip(made).for_each(|(all, made)| all.extend(made));
    }
    Ok(all)
}

fn embedding_without(set: &TrainingSet, left_out: &[usize], control: &Control) -> Result<Softmaxes> {
    let (Record { places, trips, index, .. }, full) = (set.record, set.embedding);
    let kept = (0..trips.users.len()).filter(|trip| left_out.binary_search(trip).is_err());
    let kept: Vec<TripRef> =
        kept.map(|trip| TripRef { user: trips.users[trip], places: &trips.places[trip] }).collect();
    let epochs = full.epochs.min(MOST_EPOCHS);
    // A higher rate makes up for the epochs, as far as that is safe.
    let rate = (full.rate * full.epochs as f32 / epochs as f32).min(full.rate.max(0.01));
    let settings = Settings { epochs, rate, literal: false, ..full };
    Ok(Softmaxes::restore(
        embedding::train(&kept, places.count(), index.of_user.len(), &settings, control)?,
        0.0,
    ))
}

struct ExampleBuilder<'a> {
    set: &'a TrainingSet<'a>,
    blank: Option<Record<'a>>,
    neighbours: &'a Lists,
    ctq: &'a Softmaxes,
    tastes: &'a Tastes,
    stays: Stays<'a>,
    made: [Vec<Example>; 2],
}

impl ExampleBuilder<'_> {
    fn add_trip(&mut self, trip: usize, also_untimed: bool) {
        let number = self.set.trip_numbers[trip];
        let mut random = Random::new(self.set.embedding.seed, 101 + trip as u64);
        self.stays.count(number, -1.0);
        self.add_example(trip, true, &mut random);
        if also_untimed {
            self.add_example(trip, false, &mut random);
        }
        self.stays.count(number, 1.0);
    }

    fn add_example(&mut self, trip: usize, timed: bool, random: &mut Random) {
        let [first, stops @ .., last] = &self.set.visits[trip] else { return };
        let record = self.blank.unwrap_or(Record { left_out: Some(trip), ..self.set.record });
        let traveller =
            Traveller { user: Some(self.set.record.trips.users[trip] as usize), ..Traveller::default() };
        let (start, end) = (Location::Place(first.place as usize), Location::Place(last.place as usize));
        let direct = record.places.minutes(start, end);
        if !direct.is_finite() {
            return;
        }
        let real_days = self.set.real_days;
        let stay = |place| if self.blank.is_some() { UNKNOWN_STAY } else { self.stays.minutes(place) };
        let situation = Situation {
            places: record.places,
            traveller: &traveller,
            likings: &Likings::default(),
            start,
            end,
            free: if timed { ((last.arrival - first.departure) / 60.0).max(direct) } else { f64::INFINITY },
            stop_count: (!timed).then_some(stops.len()),
            travel_factor: 1.0,
            riding: real_days.then(Riding::default),
            stay: &stay,
            least_stay: &|place| if real_days { LEAST_STAY } else { stay(place) },
        };
        let taste = self.tastes.of(&self.ctq.embedding, &traveller);
        let reader = Reader::new(record, &Companies::default(), self.neighbours, self.ctq, taste, situation);
        let is_allowed = |place| !real_days || record.places.kind(place).is_for_visitors();
        let candidates = Shortlist::new(&situation, is_allowed).deal(
            &situation,
            &|place| reader.appeal(place),
            SHORTLIST,
            |_| true,
        );

        let kept_share = (NEGATIVES as f64 / candidates.len() as f64).min(1.0);
        let mut rows = Vec::new();
        for place in candidates {
            let is_stop = stops.iter().any(|stop| stop.place as usize == place);
            // Places linked to the trip are the hard negatives, so they are kept more often.
            let chance = if is_stop {
                1.0
            } else {
                (kept_share * if reader.evidence.of(place).is_linked() { 3.0 } else { 1.0 }).min(1.0)
            };
            if random.chance(chance) {
                let mut inputs = inputs::read(&reader.facts(place));
                let ablated = inputs
                    .iter_mut()
                    .zip(INPUTS)
                    .filter(|(_, input)| self.set.without.contains(&input.group));
                ablated.for_each(|(input, _)| *input = 0.0);
                rows.push(Row {
                    inputs,
                    is_stop,
                    is_known: record.visits(place) > 0.0,
                    weight: 1.0 / chance as f32,
                });
            }
        }
        let example = Example { trip: reader.trip, rows };
        self.made[usize::from(!timed)].push(example);
    }
}
