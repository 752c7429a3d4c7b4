//! The best tours so far, from which runs start (§6.2.1).

use crate::random::Random;
use crate::search::outcome::Found;

pub struct Pool {
    /// Best first.
    tours: Vec<Found>,
    size: usize,
}

impl Pool {
    pub fn new(size: usize) -> Self {
        Self { tours: Vec::new(), size }
    }

    pub fn add(&mut self, found: Found) {
        let equals = |kept: &Found| !kept.worth.beats(found.worth) && !found.worth.beats(kept.worth);
        if !self.tours.iter().any(equals) {
            let rank = self.tours.iter().take_while(|kept| kept.worth.beats(found.worth)).count();
            self.tours.insert(rank, found);
            self.tours.truncate(self.size);
        }
    }

    pub fn best(&self) -> Option<&Found> {
        self.tours.first()
    }

    /// Draws in proportion to score. If no score is positive, that is the best tour.
    pub fn draw(&self, random: &mut Random) -> &Found {
        let scores: Vec<f64> = self.tours.iter().map(|tour| tour.worth.score.max(0.0)).collect();
        &self.tours[random.roulette(&scores)]
    }
}
