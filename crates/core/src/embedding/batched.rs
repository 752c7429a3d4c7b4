//! The fast kernel: one step for each trip, whose places share their negatives, at a rate for each row by AdaGrad.

use multiversion::multiversion;

use super::train::{Kernel, LONGEST_TRIP, TripRef, draw_negative};
use super::{Embedding, Settings, is_bounded};
use crate::random::Random;
use crate::simd::{self, LANES, Lanes, ZERO};

/// The negatives of so many trips are drawn together.
const TRIPS_AHEAD: usize = 8;

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Vector(pub Lanes);

/// A row is `width` vectors: the dimensions, then the popularity (zero for a user), then padding.
#[derive(Clone, Default)]
pub struct Rows {
    pub values: Vec<Vector>,
    /// For each row, the sum of its squared gradients so far.
    squares: Vec<f32>,
}

impl Rows {
    pub fn new(values: Vec<Vector>, width: usize) -> Self {
        Self { squares: vec![0.0; values.len() / width], values }
    }

    /// Moves the row up the gradient at `factor` times its rate, and returns the rate at which it did.
    #[inline(always)]
    fn ascend(&mut self, row: usize, gradient: &[Vector], settings: &Settings, factor: f32) -> f32 {
        self.squares[row] += dot(gradient, gradient);
        let rate = factor * settings.rate_after(self.squares[row]);
        for (vector, part) in self.values[row * gradient.len()..].iter_mut().zip(gradient) {
            vector.0 = simd::add_scaled(vector.0, rate, part.0);
        }
        rate
    }
}

#[derive(Clone)]
pub struct Batched {
    pub places: Rows,
    pub users: Rows,
    pub width: usize,
    /// For each place, the pairs that it has taken part in, weighed by their rate and the curvature of their loss.
    pub exposure: Vec<f32>,
    settings: Settings,
}

/// One trip's working. Each of its places is an observation, and has a row or a number in each list.
struct Batch {
    /// Rows with 1 in each dimension; and with 1 for the popularity, which makes that one more term of a dot product.
    is_dimension: Vec<Vector>,
    constant: Vec<Vector>,
    contexts: Vec<Vector>,
    /// The gradient by each context.
    aparts: Vec<Vector>,
    affinities: [f32; LONGEST_TRIP],
    /// The slope of each pair's loss, with a negative in each lane; and for each observation, their sum.
    pushes: [Lanes; LONGEST_TRIP],
    pulls: [f32; LONGEST_TRIP],
    /// The negatives' rows by columns.
    columns: Vec<[Lanes; LANES]>,
    total: Vec<Vector>,
    gradient: Vec<Vector>,
}

impl Batch {
    fn new(Settings { dimensions, factors, .. }: Settings, width: usize) -> Self {
        let rows = |count: usize| vec![Vector(ZERO); count * width];
        let row_where = |holds: &dyn Fn(usize) -> bool| {
            let part = |part| Vector(std::array::from_fn(|lane| f32::from(holds(part * LANES + lane))));
            (0..width).map(part).collect()
        };
        Self {
            is_dimension: row_where(&|index| index < dimensions),
            constant: row_where(&|index| index == dimensions && factors.popularity),
            contexts: rows(LONGEST_TRIP),
            aparts: rows(LONGEST_TRIP),
            affinities: [0.0; LONGEST_TRIP],
            pushes: [ZERO; LONGEST_TRIP],
            pulls: [0.0; LONGEST_TRIP],
            columns: vec![[ZERO; LANES]; width],
            total: rows(1),
            gradient: rows(1),
        }
    }
}

impl Batched {
    pub fn new(embedding: Embedding, settings: &Settings) -> Self {
        let dimensions = embedding.dimensions;
        let width = (dimensions + 1).div_ceil(LANES);
        let rows = |values: &[f32], popularity: &[f32]| {
            let mut rows = vec![Vector(ZERO); values.len() / dimensions * width];
            for (index, (row, values)) in rows.chunks_mut(width).zip(values.chunks(dimensions)).enumerate() {
                let cells = row.iter_mut().flat_map(|vector| &mut vector.0);
                cells
                    .zip(values.iter().chain(popularity.get(index)))
                    .for_each(|(cell, &value)| *cell = value);
            }
            Rows::new(rows, width)
        };
        Self {
            places: rows(&embedding.places, &embedding.popularity),
            users: rows(&embedding.users, &[]),
            exposure: vec![0.0; embedding.popularity.len()],
            width,
            settings: *settings,
        }
    }

    #[inline(always)]
    fn learn_with(&mut self, trips: &[TripRef], random: &mut Random, width: usize) {
        let (mut batch, mut drawn, mut ends) =
            (Batch::new(self.settings, width), Vec::new(), [0; TRIPS_AHEAD + 1]);
        std::hint::black_box(trips.iter().fold(0, |bits, trip| bits | trip.places[0]));
        for trips in trips.chunks(TRIPS_AHEAD) {
            drawn.clear();
            for (at, trip) in trips.iter().enumerate() {
                self.draw_negatives(trip, random, &mut drawn);
                ends[at + 1] = drawn.len();
            }
            self.touch(trips, &drawn, width);
            for (at, trip) in trips.iter().enumerate() {
                let negatives = &drawn[ends[at]..ends[at + 1]];
                self.read_contexts(&mut batch, trip, width);
                for negatives in negatives.chunks(LANES) {
                    self.weigh_pairs(&mut batch, trip.places.len(), negatives, width);
                    self.move_negatives(&mut batch, trip.places.len(), negatives, width);
                }
                self.move_trip(&mut batch, trip, negatives.len() as f32, width);
            }
        }
    }

    #[inline(always)]
    fn draw_negatives(&self, trip: &TripRef, random: &mut Random, drawn: &mut Vec<usize>) {
        let places = self.exposure.len();
        match self.settings.negatives {
            Some(count) => drawn.extend((0..count).map(|_| draw_negative(trip.places, places, random))),
            None => drawn.extend((0..places).filter(|&place| !trip.places.contains(&(place as u32)))),
        }
    }

    /// In a large log each row is a cache miss. Touching them in one tight loop overlaps the waits.
    #[inline(always)]
    fn touch(&self, trips: &[TripRef], negatives: &[usize], width: usize) {
        let (mut bits, first) = (0, |rows: &Rows, row: usize| {
            rows.values[row * width].0[0].to_bits() | rows.squares[row].to_bits()
        });
        for trip in trips {
            bits |= first(&self.users, trip.user as usize);
            trip.places.iter().for_each(|&place| bits |= first(&self.places, place as usize));
        }
        negatives.iter().for_each(|&place| bits |= first(&self.places, place));
        std::hint::black_box(bits);
    }

    #[inline(always)]
    fn read_contexts(&self, batch: &mut Batch, trip: &TripRef, width: usize) {
        let (rows, company) = (&self.places.values, f32::from(self.settings.factors.cooccurrence));
        for part in 0..width {
            let row = |place: u32| rows[place as usize * width + part].0;
            let is_company = simd::map(batch.is_dimension[part].0, |lane| company * lane);
            let mut all = simd::add_scaled(
                self.users.values[trip.user as usize * width + part].0,
                1.0,
                batch.constant[part].0,
            );
            for &place in trip.places {
                all = simd::add_product(all, row(place), is_company);
            }
            for (at, &place) in trip.places.iter().enumerate() {
                batch.contexts[at * width + part].0 =
                    simd::add_product(all, simd::map(row(place), |own| -own), is_company);
                batch.aparts[at * width + part].0 = ZERO;
            }
        }
        for (at, &place) in trip.places.iter().enumerate() {
            batch.affinities[at] =
                dot(&rows[place as usize * width..][..width], &batch.contexts[at * width..][..width]);
            batch.pulls[at] = 0.0;
        }
    }

    /// Pairs each observation with each of up to sixteen negatives.
    #[inline(always)]
    fn weigh_pairs(&self, batch: &mut Batch, count: usize, negatives: &[usize], width: usize) {
        let (rows, columns) = (&self.places.values, &mut batch.columns[..width]);
        for (lane, &negative) in negatives.iter().enumerate().take(LANES) {
            for part in 0..width {
                for (column, value) in columns[part].iter_mut().zip(rows[negative * width + part].0) {
                    column[lane % LANES] = value;
                }
            }
        }
        let exists: Lanes = simd::from_fn(|lane| f32::from((lane as i32) < negatives.len() as i32));
        for at in 0..count {
            let mut leads = [-batch.affinities[at]; LANES];
            for (part, columns) in columns.iter().enumerate() {
                let context = &batch.contexts[at * width + part].0;
                for axis in 0..LANES {
                    leads = simd::add_scaled(leads, context[axis], columns[axis]);
                }
            }
            batch.pushes[at] = simd::zip(leads, exists, |lead, exists| exists * simd::sigmoid(lead));
        }
        for at in 0..count {
            batch.pulls[at] += simd::sum(batch.pushes[at]);
            for part in 0..width {
                let mut apart = batch.aparts[at * width + part].0;
                for (&push, &negative) in batch.pushes[at].iter().zip(negatives) {
                    apart = simd::add_scaled(apart, -push, rows[negative * width + part].0);
                }
                batch.aparts[at * width + part].0 = apart;
            }
        }
    }

    #[inline(always)]
    fn move_negatives(&mut self, batch: &mut Batch, count: usize, negatives: &[usize], width: usize) {
        let (decay, pushes) = (2.0 * self.settings.regularization * count as f32, &batch.pushes[..count]);
        // A gradient is a sum of contexts, so their lengths bound its own, for all the negatives at once.
        let (mut lengths, mut slopes) = (ZERO, [decay; LANES]);
        for (&push, context) in pushes.iter().zip(batch.contexts.chunks_exact(width)) {
            lengths = simd::add_scaled(lengths, dot(context, context).sqrt(), push);
            slopes = simd::add_scaled(slopes, 1.0, push);
        }
        let mut squares = ZERO;
        squares.iter_mut().zip(negatives).for_each(|(sum, &negative)| *sum = self.places.squares[negative]);
        squares = simd::add_product(squares, lengths, lengths);
        let rates = simd::map(squares, |sum| self.settings.rate_after(sum));
        for (lane, &negative) in negatives.iter().enumerate().take(LANES) {
            self.places.squares[negative] = squares[lane];
            self.exposure[negative] += rates[lane] * slopes[lane];
            for part in 0..width {
                let row = &mut self.places.values[negative * width + part].0;
                let mut descent = simd::map(*row, |value| decay * value);
                for (push, context) in pushes.iter().zip(batch.contexts.chunks_exact(width)) {
                    descent = simd::add_scaled(descent, push[lane], context[part].0);
                }
                *row = simd::add_scaled(*row, -rates[lane], descent);
            }
        }
    }

    /// Moves each place as the positive of its own pairs and as the company in the others', and then the user.
    #[inline(always)]
    fn move_trip(&mut self, batch: &mut Batch, trip: &TripRef, negatives: f32, width: usize) {
        let (Settings { factors, regularization, .. }, count) = (self.settings, trip.places.len() as f32);
        let (decay, company) = (2.0 * regularization * negatives, f32::from(factors.cooccurrence));
        let (total, gradient) = (&mut batch.total[..width], &mut batch.gradient[..width]);
        for (part, total) in total.iter_mut().enumerate() {
            total.0 = ZERO;
            for (at, &place) in trip.places.iter().enumerate() {
                let apart = &mut batch.aparts[at * width + part].0;
                *apart = simd::add_scaled(
                    *apart,
                    batch.pulls[at],
                    self.places.values[place as usize * width + part].0,
                );
                total.0 = simd::add_scaled(total.0, 1.0, *apart);
            }
        }
        for (at, &place) in trip.places.iter().enumerate() {
            for part in 0..width {
                let row = self.places.values[place as usize * width + part].0;
                let own = simd::zip(batch.contexts[at * width + part].0, row, |context, value| {
                    batch.pulls[at] * context - decay * value
                });
                let others = simd::add_scaled(total[part].0, -1.0, batch.aparts[at * width + part].0);
                let others =
                    simd::zip(others, row, |apart, value| company * (apart - (count - 1.0) * decay * value));
                gradient[part].0 = simd::add_product(own, others, batch.is_dimension[part].0);
            }
            let rate = self.places.ascend(place as usize, gradient, &self.settings, 1.0);
            self.exposure[place as usize] += rate * (batch.pulls[at] + decay) * count;
        }
        if factors.users {
            for part in 0..width {
                let slope = simd::add_scaled(
                    total[part].0,
                    -count * decay,
                    self.users.values[trip.user as usize * width + part].0,
                );
                gradient[part].0 = simd::add_product(ZERO, slope, batch.is_dimension[part].0);
            }
            self.users.ascend(trip.user as usize, gradient, &self.settings, self.settings.user_factor);
        }
    }
}

#[inline(always)]
fn dot(a: &[Vector], b: &[Vector]) -> f32 {
    let mut products = simd::zip(a[0].0, b[0].0, |a, b| a * b);
    for part in 1..a.len() {
        products = simd::add_product(products, a[part].0, b[part].0);
    }
    simd::sum(products)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn learn(kernel: &mut Batched, trips: &[TripRef], random: &mut Random) {
    // The default dimensions fill one vector, and that case is worth compiling on its own.
    match kernel.width {
        1 => kernel.learn_with(trips, random, 1),
        width => kernel.learn_with(trips, random, width),
    }
}

impl Kernel for Batched {
    fn learn(&mut self, trips: &[TripRef], random: &mut Random) {
        learn(self, trips, random);
    }

    fn is_bounded(&self) -> bool {
        self.places.values.iter().all(|vector| is_bounded(&vector.0))
    }

    fn into_embedding(self) -> Embedding {
        let dimensions = self.settings.dimensions;
        let cells = |rows: &Rows, first: usize, count: usize| -> Vec<f32> {
            let rows = rows.values.chunks(self.width);
            rows.flat_map(|row| (first..first + count).map(|at| row[at / LANES].0[at % LANES])).collect()
        };
        Embedding {
            dimensions,
            places: cells(&self.places, 0, dimensions),
            users: cells(&self.users, 0, dimensions),
            popularity: cells(&self.places, dimensions, 1),
        }
    }
}
