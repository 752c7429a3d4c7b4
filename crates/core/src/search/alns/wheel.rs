//! Roulette selection of operators, with weights that follow their results.

use super::settings::Settings;
use crate::random::Random;

pub struct Wheel {
    weights: Vec<f64>,
    chosen: usize,
}

impl Wheel {
    pub fn new(operators: usize) -> Self {
        Self { weights: vec![1.0; operators], chosen: 0 }
    }

    pub fn spin(&mut self, random: &mut Random) -> usize {
        self.chosen = random.roulette(&self.weights);
        self.chosen
    }

    /// Rewards the operator that was chosen last.
    pub fn reward(&mut self, reward: f64, settings: &Settings) {
        let weight = &mut self.weights[self.chosen];
        *weight = (settings.memory * *weight + (1.0 - settings.memory) * reward).max(settings.least_weight);
    }
}

#[cfg(test)]
mod tests {
    use super::super::Preset;
    use super::*;

    #[test]
    fn a_weight_moves_towards_its_reward_and_stops_at_the_floor() {
        let settings = Settings::new(Preset::Paper, 10, false);
        let mut wheel = Wheel::new(2);
        wheel.reward(10.0, &settings);
        assert!((wheel.weights[0] - (0.9 * 1.0 + 0.1 * 10.0)).abs() < 1e-12);
        (0..200).for_each(|_| wheel.reward(0.0, &settings));
        assert_eq!(wheel.weights, [0.2, 1.0]);

        let mut random = Random::new(1, 0);
        let first = (0..6000).filter(|_| wheel.spin(&mut random) == 0).count();
        assert!((900..1100).contains(&first), "0.2 / 1.2 of 6,000 spins is 1,000, not {first}");
    }
}
