//! Bayesian probabilistic matrix factorisation (Salakhutdinov and Mnih), by Gibbs sampling.
//!
//! The matrix holds `ln(1 + visits)` for every user and place. Its zeros count as observed, so all rows of
//! one side share one posterior precision, and a sweep is linear in the visits.

use nalgebra::{SMatrix, SVector};
use rand_distr::{ChiSquared, StandardNormal};

use crate::random::Random;
use crate::scoring::{Fitted, Knowledge, Lesson, Scorer, Situation};
use crate::{Code, Control, Error, Lists, Result};

const RANK: usize = 5;
const BURN_IN: usize = 15;
const SAMPLES: usize = 15;
/// β₀: how many rows the prior mean of zero counts for.
const PRIOR_ROWS: f64 = 2.0;

type Vector = SVector<f64, RANK>;
type Square = SMatrix<f64, RANK, RANK>;

pub fn fit(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(Bpmf::fit(lesson, control)?))
}

/// Draws of the users' and the places' vectors. The last user is the mean, and stands for unknown ones.
struct Bpmf(Vec<(Vec<Vector>, Vec<Vector>)>);

impl Bpmf {
    fn fit(lesson: &Lesson, control: &Control) -> Result<Self> {
        let (knowledge, random) = (lesson.knowledge, &mut Random::new(lesson.settings.seed, 200));
        let mut by_user = Lists::default();
        for trips in knowledge.index.of_user.iter() {
            let mut places: Vec<u32> =
                trips.iter().flat_map(|&trip| &knowledge.trips.places[trip as usize]).copied().collect();
            places.sort_unstable();
            by_user.push(
                places.chunk_by(|a, b| a == b).map(|run| (run[0] as usize, (run.len() as f64).ln_1p())),
            );
        }
        let cells = by_user
            .iter()
            .enumerate()
            .flat_map(|(user, row)| row.iter().map(move |&(place, value)| (place, (user, value))));
        let by_place = Lists::grouped(knowledge.places.count(), cells);
        // α: the noise is taken to be half of the matrix's mean square.
        let squares: f64 = by_user.items().iter().map(|cell| cell.1 * cell.1).sum();
        let precision = 2.0 * (by_user.len() * by_place.len()) as f64 / squares.max(1.0);

        let mut initial = |count: usize| (0..count).map(|_| normal(random) * 0.1).collect::<Vec<_>>();
        let (mut users, mut places) = (initial(by_user.len()), initial(by_place.len()));
        let mut draws = Vec::new();
        for sweep in 0..BURN_IN + SAMPLES {
            control.check()?;
            let failed = || Error::new(Code::Diverged, "Gibbs sampling met a singular matrix.");
            let mean = resample(&mut users, &places, &by_user, precision, random).ok_or_else(failed)?;
            resample(&mut places, &users, &by_place, precision, random).ok_or_else(failed)?;
            if sweep >= BURN_IN {
                draws.push(([&users[..], &[mean]].concat(), places.clone()));
            }
        }
        Ok(Self(draws))
    }
}

fn normal(random: &mut Random) -> Vector {
    Vector::from_fn(|_, _| random.sample(StandardNormal))
}

/// Draws one side's mean and precision from their Normal-Wishart posterior, and then each of its rows.
fn resample(
    rows: &mut [Vector],
    others: &[Vector],
    cells: &Lists<(usize, f64)>,
    noise: f64,
    random: &mut Random,
) -> Option<Vector> {
    let count = rows.len() as f64;
    let average = rows.iter().sum::<Vector>() / count.max(1.0);
    let scatter: Square = rows.iter().map(|row| (row - average) * (row - average).transpose()).sum();
    let shrinkage = PRIOR_ROWS * count / (PRIOR_ROWS + count);
    let scale =
        (Square::identity() + scatter + average * average.transpose() * shrinkage).cholesky()?.inverse();
    let precision = wishart(scale, RANK as f64 + count, random)?;
    let mean =
        average * (count / (PRIOR_ROWS + count)) + spread(precision * (PRIOR_ROWS + count))? * normal(random);

    let gram: Square = others.iter().map(|other| other * other.transpose()).sum();
    let root = spread(precision + gram * noise)?;
    let (covariance, pull) = (root * root.transpose(), precision * mean);
    for (row, cells) in rows.iter_mut().zip(cells.iter()) {
        let observed: Vector = cells.iter().map(|&(other, value)| others[other] * value).sum();
        *row = covariance * (observed * noise + pull) + root * normal(random);
    }
    Some(mean)
}

/// The matrix that turns standard normal draws into draws with this precision.
fn spread(precision: Square) -> Option<Square> {
    Some(precision.cholesky()?.inverse().cholesky()?.unpack())
}

/// Bartlett's decomposition.
fn wishart(scale: Square, freedom: f64, random: &mut Random) -> Option<Square> {
    let mut lower =
        Square::from_fn(|row, column| if row > column { random.sample(StandardNormal) } else { 0.0 });
    for index in 0..RANK {
        lower[(index, index)] = random.sample(ChiSquared::new(freedom - index as f64).ok()?).sqrt();
    }
    let root = scale.cholesky()?.unpack() * lower;
    Some(root * root.transpose())
}

impl Fitted for Bpmf {
    fn scorer<'a>(&'a self, knowledge: &'a Knowledge, situation: Situation<'a>) -> Box<dyn Scorer + 'a> {
        let user = situation.traveller.user.unwrap_or(knowledge.index.of_user.len());
        let predicted = move |place: usize| {
            self.0.iter().map(|(users, places)| users[user].dot(&places[place])).sum::<f64>() / SAMPLES as f64
        };
        // The exponential keeps the order, and makes every score positive.
        Box::new(move |place: usize| predicted(place).min(50.0).exp())
    }
}
