//! Roulette selection of operators, with weights that follow their results.

use super::settings::{Adaptation, Verdict};
use super::step::Operator;
use crate::random::Random;

/// How one operator has fared.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Statistics {
    pub name: &'static str,
    pub uses: u64,
    pub accepted: u64,
    /// The times that it gave its run a better trip than any before.
    pub improved: u64,
}

pub struct Wheel {
    operators: Vec<&'static Operator>,
    priors: Vec<f64>,
    /// Each operator's prior, times its recent rewards.
    weights: Vec<f64>,
    pub statistics: Vec<Statistics>,
    chosen: usize,
}

impl Wheel {
    /// Operators whose `prior` is zero are left out.
    pub fn new(operators: &'static [Operator], prior: impl Fn(&Operator) -> f64) -> Self {
        let operators: Vec<&Operator> = operators.iter().filter(|operator| prior(operator) > 0.0).collect();
        let priors: Vec<f64> = operators.iter().map(|operator| prior(operator)).collect();
        let statistics =
            operators.iter().map(|operator| Statistics { name: operator.name, ..Statistics::default() });
        Self { statistics: statistics.collect(), weights: priors.clone(), priors, operators, chosen: 0 }
    }

    pub fn spin(&mut self, random: &mut Random) -> &'static Operator {
        self.chosen = random.roulette(&self.weights);
        self.operators[self.chosen]
    }

    /// Rewards the operator that was chosen last.
    pub fn reward(&mut self, verdict: Verdict, adaptation: &Adaptation) {
        let (weight, prior) = (&mut self.weights[self.chosen], self.priors[self.chosen]);
        let Adaptation { memory, least_weight, .. } = *adaptation;
        *weight = (memory * *weight + (1.0 - memory) * prior * adaptation.reward(verdict))
            .max(prior * least_weight);
        let statistics = &mut self.statistics[self.chosen];
        statistics.uses += 1;
        statistics.accepted += u64::from(verdict != Verdict::Rejected);
        statistics.improved += u64::from(matches!(verdict, Verdict::NewBest | Verdict::BestOfRun));
    }
}

#[cfg(test)]
mod tests {
    use super::super::{destroy, settings::Settings};
    use super::*;

    #[test]
    fn a_weight_moves_towards_its_reward_and_stops_at_the_floor() {
        let adaptation = Settings::PAPER.adaptation;
        let mut wheel = Wheel::new(&destroy::OPERATORS[..2], |_| 1.0);
        wheel.reward(Verdict::NewBest, &adaptation);
        assert!((wheel.weights[0] - (0.9 * 1.0 + 0.1 * 10.0)).abs() < 1e-12);
        (0..200).for_each(|_| wheel.reward(Verdict::Rejected, &adaptation));
        assert_eq!(wheel.weights, [0.2, 1.0]);
        assert_eq!(wheel.statistics[0], Statistics { name: "random", uses: 201, accepted: 1, improved: 1 });

        let mut random = Random::new(1, 0);
        let first = (0..6000).filter(|_| wheel.spin(&mut random).name == "random").count();
        assert!((900..1100).contains(&first), "0.2 / 1.2 of 6,000 spins is 1,000, not {first}");
    }
}
