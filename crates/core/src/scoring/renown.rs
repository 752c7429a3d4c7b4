//! How well known each place is: by its distinct visitors, or without check-ins, by the popularity stated for it.

use crate::city::kind::Kind;
use crate::city::{Places, TripIndex};

/// A stated popularity may be a count or a rating, so only its rank is used: the place of rank `r` counts as having
/// `MOST_STATED / r^STATED_POWER` visitors.
const MOST_STATED: f64 = 1000.0;
const STATED_POWER: f64 = 0.8;
/// Up to this many visits for each visitor count in full. More are a routine, which says little to a traveller.
const VISITS_A_VISITOR: f32 = 3.0;
/// Where even the best-known place has about this few, none is famous.
const FEW_VISITORS: f32 = 10.0;
/// A city's well-known places are this many, or that share of a small city's.
const WELL_KNOWN: (usize, f32) = (20, 0.2);

pub struct Renown {
    visitors: Vec<f32>,
    most: f32,
    most_of_kind: [f32; Kind::ALL.len()],
    /// The visitors of the last of the well-known places.
    well_known: f32,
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
        let mut falling: Vec<f32> = shown.clone().map(|place| visitors[place]).collect();
        falling.sort_unstable_by(|a, b| b.total_cmp(a));
        let rank = WELL_KNOWN.0.min((WELL_KNOWN.1 * falling.len() as f32) as usize);
        let mut most_of_kind = [FEW_VISITORS; Kind::ALL.len()];
        for (place, &own) in visitors.iter().enumerate() {
            let most = &mut most_of_kind[places.kind(place) as usize];
            *most = own.max(*most);
        }
        Self {
            most_of_kind,
            well_known: falling.get(rank).map_or(1.0, |visitors| visitors.max(1.0)),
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

    /// The same among the places of its kind.
    pub fn standing_in(&self, kind: Kind, place: usize) -> f64 {
        if self.most > 0.0 {
            f64::from(self.visitors[place].ln_1p() / self.most_of_kind[kind as usize].ln_1p())
        } else {
            0.5
        }
    }

    /// In [0, 1): near 1 for the best-known places, a half for the last of the well known, and soon near 0 after it.
    #[inline]
    pub fn prominence(&self, place: usize) -> f32 {
        let lead = (self.visitors[place] / self.well_known).powi(2);
        lead / (1.0 + lead)
    }

    /// In proportion to how often the place is chosen. Above zero.
    pub fn choices(&self, place: usize) -> f32 {
        self.visitors[place] + 0.5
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
