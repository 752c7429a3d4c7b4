//! Least times by any path. A way round can be quicker than the direct leg, so reach is decided by these.

use super::Graph;

/// Dijkstra's algorithm, in the form that suits a full matrix. `times` holds zero for the sources, and else infinity.
pub fn least_times(mut times: Vec<f64>, step: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut waiting: Vec<usize> = (0..times.len()).collect();
    let mut nearest = times.iter().position(|&time| time == 0.0);
    while let Some(index) = nearest.take() {
        let (settled, mut least) = (waiting.swap_remove(index), f64::INFINITY);
        for (index, &place) in waiting.iter().enumerate() {
            times[place] = times[place].min(times[settled] + step(settled, place));
            if times[place] < least {
                (nearest, least) = (Some(index), times[place]);
            }
        }
    }
    times
}

pub fn sources(size: usize, sources: impl IntoIterator<Item = usize>) -> Vec<f64> {
    let mut times = vec![f64::INFINITY; size];
    sources.into_iter().for_each(|source| times[source] = 0.0);
    times
}

impl Graph {
    /// The least time from leaving the day's start to leaving each stop.
    pub fn least_from_start(&self, day: usize) -> Vec<f64> {
        let step = |from: usize, to: usize| match self.is_stop(to) {
            true => self.travel[from][to] + self.stay[to],
            false => f64::INFINITY,
        };
        least_times(sources(self.size(), [self.days[day].start]), step)
    }

    /// The least time from leaving each stop, or the day's start, to the day's finish.
    pub fn least_to_end(&self, day: usize) -> Vec<f64> {
        let end = self.days[day].end;
        let step = |to: usize, from: usize| match self.is_stop(to) || to == end {
            true => self.travel_into(to)[from] + self.stay[to],
            false => f64::INFINITY,
        };
        least_times(sources(self.size(), [end]), step)
    }
}
