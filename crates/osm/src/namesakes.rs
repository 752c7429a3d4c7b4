//! How many things near a feature are named after it. Stops, cafés and hotels take the names of what people come for.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use triprec_core::city::streets::Coordinate;

/// Beyond a feature's own extent.
const NEAR_METRES: f64 = 500.0;
/// A word that more things have is no one thing's name.
const MOST_BEARERS: usize = 5000;
const MOST_WORDS: usize = 12;

#[derive(Debug, Clone, Copy, Default)]
pub struct Namesakes {
    /// Those whose names have every word of its name: stops of public transport, and anything else.
    pub stops: u32,
    pub others: u32,
    /// Those that have only its rarest word.
    pub partly: u32,
}

/// The extract's named things.
#[derive(Default)]
pub struct Names {
    /// Each one's position, and whether it is a stop.
    things: Vec<(Coordinate, bool)>,
    /// The hash of a word, and a thing whose name has it.
    words: Vec<(u64, u32)>,
}

fn words_of(name: &str) -> Vec<u64> {
    let name = name.to_lowercase();
    let words = name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.take(MOST_WORDS).map(|word| FxBuildHasher.hash_one(word)).collect()
}

impl Names {
    pub fn add(&mut self, name: &str, position: Coordinate, is_stop: bool) {
        self.words.extend(words_of(name).into_iter().map(|word| (word, self.things.len() as u32)));
        self.things.push((position, is_stop));
    }

    pub fn append(&mut self, mut others: Self) {
        let known = self.things.len() as u32;
        self.words.extend(others.words.into_iter().map(|(word, thing)| (word, known + thing)));
        self.things.append(&mut others.things);
    }

    /// Must come before [`Self::after`].
    pub fn sort(&mut self) {
        self.words.sort_unstable();
        self.words.dedup();
    }

    pub fn after(&self, name: &str, middle: Coordinate, radius: f64) -> Namesakes {
        let bearers = |word: u64| {
            let rest = &self.words[self.words.partition_point(|own| own.0 < word)..];
            &rest[..rest.partition_point(|own| own.0 == word)]
        };
        let (lists, mut found) =
            (Vec::from_iter(words_of(name).into_iter().map(bearers)), Namesakes::default());
        let rarest = lists.iter().min_by_key(|list| list.len()).filter(|list| list.len() <= MOST_BEARERS);
        for &(_, thing) in rarest.copied().unwrap_or_default() {
            let (position, is_stop) = self.things[thing as usize];
            if middle.metres_to(position) <= NEAR_METRES + radius {
                match lists.iter().all(|list| list.binary_search_by_key(&thing, |own| own.1).is_ok()) {
                    true if is_stop => found.stops += 1,
                    true => found.others += 1,
                    false => found.partly += 1,
                }
            }
        }
        found
    }
}
