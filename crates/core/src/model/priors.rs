//! Fits the ranker's priors on several cities together.

use super::train::{Material, TrainOptions};
use crate::city::City;
use crate::scoring::ranker::{self, NamedPriors};
use crate::{Control, Result};

/// For each of the ranker's inputs, its weights: see [`NamedPriors`].
pub fn fit_priors(cities: &[&City], control: &Control) -> Result<NamedPriors> {
    let options = TrainOptions { real_days: true, ..TrainOptions::default() };
    let material = cities.iter().map(|city| Material::new(city, &options)).collect::<Result<Vec<_>>>()?;
    ranker::fit_priors(&material.iter().map(|city| city.for_ranker(&options)).collect::<Vec<_>>(), control)
}
