//! How well known each place is: by its distinct visitors, or without check-ins, by the popularity stated for it.

use crate::city::{Places, TripIndex};

/// A stated popularity may be a count or a rating, so only its rank is used: the place of rank `r` counts as having
/// `MOST_STATED / r^STATED_POWER` visitors.
const MOST_STATED: f64 = 1000.0;
const STATED_POWER: f64 = 0.8;
/// Up to this many visits for each visitor count in full. More are a routine, which says little to a traveller.
const VISITS_A_VISITOR: f32 = 3.0;
/// Where even the best-known place has about this few, none is famous.
const FEW_VISITORS: f32 = 10.0;

pub struct Renown {
    visitors: Vec<f32>,
    most: f32,
    /// Their mean, if the visitors stand for a stated popularity.
    stated_mean: Option<f32>,
}

impl Renown {
    pub fn new(places: &Places, index: &TripIndex) -> Self {
        let (stated, is_counted) =
            (&places.data.details.popularity, index.visitors.iter().any(|&count| count > 0));
        let is_stated = !is_counted && stated.iter().any(|value| !value.is_nan());
        let visitors: Vec<f32> = if is_stated {
            by_rank(stated)
        } else {
            index.visitors.iter().map(|&count| count as f32).collect()
        };
        let shown = (0..places.count()).filter(|&place| places.kind(place).is_for_visitors());
        Self {
            most: shown
                .map(|place| visitors[place] * places.kind(place).custom().draw as f32)
                .fold(0.0, f32::max),
            stated_mean: is_stated.then(|| visitors.iter().sum::<f32>() / visitors.len() as f32),
            visitors,
        }
    }

    /// In [0, 1]: the place's visitors against the best-known place's. One visitor is no fame.
    #[inline]
    pub fn fame(&self, place: usize) -> f64 {
        f64::from(((self.visitors[place] - 1.0) / (self.most + FEW_VISITORS)).clamp(0.0, 1.0))
    }

    /// The same on a logarithmic scale, which tells the little known from the unknown. A half if nothing is known.
    #[inline]
    pub fn standing(&self, place: usize) -> f64 {
        if self.most > 0.0 {
            f64::from((self.visitors[place].ln_1p() / self.most.ln_1p()).min(1.0))
        } else {
            0.5
        }
    }

    /// Whether it rests on a stated popularity, for want of check-ins.
    pub fn is_stated(&self) -> bool {
        self.stated_mean.is_some()
    }

    /// The stated popularity against the average place's. 1 where there are check-ins, or none is stated.
    #[inline]
    pub fn stated(&self, place: usize) -> f32 {
        self.stated_mean.map_or(1.0, |mean| self.visitors[place] / mean)
    }
}

/// In (0, 1]: the share of a place's visits that are not somebody's routine.
#[inline]
pub fn novelty(index: &TripIndex, place: usize) -> f64 {
    f64::from(
        (VISITS_A_VISITOR * index.visitors[place].max(1) as f32 / index.visits[place].max(1) as f32).min(1.0),
    )
}

/// Equal values share their middle rank. A place without one ranks as the lower quartile does.
fn by_rank(values: &[f64]) -> Vec<f32> {
    let mut falling: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    falling.sort_unstable_by(|a, b| b.total_cmp(a));
    let rank = |value: f64| {
        if value.is_nan() {
            return 1.0 + 0.75 * values.len() as f64;
        }
        (falling.partition_point(|&other| other > value)
            + 1
            + falling.partition_point(|&other| other >= value)) as f64
            / 2.0
    };
    values.iter().map(|&value| (MOST_STATED / rank(value).powf(STATED_POWER)) as f32).collect()
}
