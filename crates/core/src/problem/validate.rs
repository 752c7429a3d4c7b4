//! Refuses problems that the solvers could not read safely.

use super::{Bounds, Break, Day, Limit, MEALS, Prices, Problem, Scope, Slot, Stretch, Window};
use crate::{Code, Error, Matrix, Result, ensure, limits};

fn is_time(value: f64) -> bool {
    (0.0..=limits::MAGNITUDE).contains(&value)
}

fn is_profit(value: f64) -> bool {
    value.abs() <= limits::MAGNITUDE
}

impl Problem {
    pub fn validate(&self) -> Result<()> {
        let size = self.size();
        let most = limits::PROBLEM_PLACES;
        ensure!(size <= most, LimitExceeded, "A problem has at most {most} places, not {size}.");
        ensure!(!self.days.is_empty(), "A problem needs at least one day.");
        ensure!(self.days.len() <= limits::DAYS, LimitExceeded, "A trip has at most {} days.", limits::DAYS);
        cells("travel", &self.travel, "zero or more, or Infinity", |time| time >= 0.0)?;
        values("stay", &self.stay, size, "from 0 to 1e100", is_time)?;
        for (name, matrix) in [("pairProfit", &self.pair_profit), ("legProfit", &self.leg_profit)] {
            let Some(matrix) = matrix else { continue };
            ensure!(matrix.side() == size, "{name} needs {size} rows, but has {}.", matrix.side());
            cells(name, matrix, "within ±1e100", is_profit)?;
        }
        ensure!(
            is_time(self.travel_price),
            "travelPrice must be from 0 to 1e100, not {}.",
            self.travel_price
        );
        self.days.iter().try_for_each(|day| day.validate(size))?;
        distinct("required", self.required.iter().copied(), size)?;
        distinct("order", self.order.iter().copied(), size)?;
        ensure!(
            !self.order.iter().any(|&place| self.is_endpoint(place)),
            "An ordered place cannot be an endpoint."
        );
        let is_stretch = |Stretch(extra): &Stretch| {
            extra[0] == 0.0 && extra.is_sorted() && extra.iter().all(|&time| is_time(time))
        };
        ensure!(
            [0, size].contains(&self.stretch.len()) && self.stretch.iter().all(is_stretch),
            "Each place needs a stretch that rises from zero."
        );
        self.prices.iter().try_for_each(|prices| prices.validate(self))?;
        self.limits.iter().try_for_each(|limit| limit.validate(size, self.days.len()))
    }

    /// For a solver in another process. Only the same build can read it.
    pub fn encode(&self) -> Vec<u8> {
        postcard::to_stdvec(self).unwrap_or_default()
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let unreadable = |_| Error::new(Code::InvalidInput, "These bytes are not a plan's problem.");
        let problem: Self = postcard::from_bytes(bytes).map_err(unreadable)?;
        problem.validate().map(|()| problem)
    }
}

impl Prices {
    fn validate(&self, problem: &Problem) -> Result<()> {
        let (size, days) = (problem.size(), problem.days.len());
        distinct("The endpoints", problem.days.iter().flat_map(|day| [day.start, day.end]), size)?;
        let is_slot = |slot: &Slot| {
            [slot.open, slot.margin, slot.price].into_iter().all(is_time)
                && slot.last_begin >= 0.0
                && slot.close >= 0.0
                && slot.meals >> MEALS == 0
        };
        for slots in &self.slots {
            slots.validate("The slots")?;
            ensure!(
                slots.len() == size && slots.items().iter().all(is_slot),
                "The slots do not match the places."
            );
        }
        for quota in &self.quotas {
            distinct("A quota", quota.places.iter().copied(), size)?;
            let is_bounded = |&(least, most): &(usize, usize)| least <= most.min(limits::PROBLEM_PLACES);
            let covers = quota.days.len() == days && quota.days.iter().all(is_bounded);
            ensure!(covers && is_time(quota.price), "A quota needs a price, and bounds for each day.");
        }
        ensure!(
            problem.pair_profit.is_none()
                && [self.slots.len(), self.fixed_meals.len()] == [days; 2]
                && self.fixed_meals.iter().all(|meals| meals >> MEALS == 0)
                && [self.wait, self.repeated_meal].into_iter().all(is_time)
                && self.neighbours.iter().all(|&(a, b, price)| a.max(b) < size && a != b && is_time(price)),
            "The prices do not match the problem."
        );
        Ok(())
    }
}

impl Day {
    fn validate(&self, size: usize) -> Result<()> {
        values("profit", &self.profit, size, "within ±1e100", is_profit)?;
        ensure!(self.budget >= 0.0, "budget must be zero or more, not {}.", self.budget);
        distinct("start", [self.start], size)?;
        distinct("end", [self.end], size)?;
        let is_span = |window: &Window| is_time(window.open) && window.close >= window.open;
        let most = limits::BREAKS;
        ensure!(self.breaks.len() <= most, LimitExceeded, "A day has at most {most} breaks.");
        ensure!(
            self.breaks.iter().all(|Break { window, length }| is_span(window) && is_time(*length)),
            "A break needs a length of zero or more, and a span from zero on."
        );
        let Some(windows) = &self.windows else { return Ok(()) };
        ensure!(windows.len() == size, "windows needs {size} lists, but has {}.", windows.len());
        for (place, list) in windows.iter().enumerate() {
            let most = limits::WINDOWS;
            ensure!(list.len() <= most, LimitExceeded, "windows[{place}] has more than {most} windows.");
            ensure!(
                list.iter().all(is_span) && list.windows(2).all(|pair| pair[0].close <= pair[1].open),
                "windows[{place}] must hold spans from zero on, in order and not overlapping."
            );
        }
        Ok(())
    }
}

impl Limit {
    fn validate(&self, size: usize, days: usize) -> Result<()> {
        let Self { name, weights, scope } = self;
        distinct(name, weights.iter().map(|entry| entry.0), size)?;
        ensure!(
            weights.iter().all(|entry| is_time(entry.1)),
            "The weights of {name} must be from 0 to 1e100."
        );
        let is_bounded = |bounds: &Bounds| is_time(bounds.least) && bounds.most >= 0.0;
        ensure!(
            scope.bounds().iter().all(is_bounded),
            "The least and the most of {name} must be zero or more."
        );
        let covers = !matches!(scope, Scope::Days(bounds) if bounds.len() != days);
        ensure!(covers, "{name} needs bounds for each of {days} days.");
        Ok(())
    }
}

fn distinct(name: &str, places: impl IntoIterator<Item = usize>, size: usize) -> Result<()> {
    let mut seen = vec![false; size];
    for place in places {
        ensure!(place < size, "{name} names place {place}, but there are only {size} places.");
        ensure!(!std::mem::replace(&mut seen[place], true), "{name} names place {place} twice.");
    }
    Ok(())
}

fn values(name: &str, values: &[f64], size: usize, rule: &str, holds: fn(f64) -> bool) -> Result<()> {
    ensure!(values.len() == size, "{name} needs {size} values, but has {}.", values.len());
    for (index, &value) in values.iter().enumerate() {
        ensure!(holds(value), "{name}[{index}] must be {rule}, not {value:?}.");
    }
    Ok(())
}

fn cells(name: &str, matrix: &Matrix, rule: &str, holds: impl Fn(f64) -> bool) -> Result<()> {
    ensure!(matrix.side().checked_pow(2) == Some(matrix.cells().len()), "{name} must be square.");
    for (index, &value) in matrix.cells().iter().enumerate() {
        let side = matrix.side();
        ensure!(holds(value), "{name}[{}][{}] must be {rule}, not {value:?}.", index / side, index % side);
    }
    Ok(())
}

impl Matrix {
    /// Completes pair profits given as one triangle, and refuses two halves that disagree.
    pub fn symmetric(mut self) -> Result<Self> {
        cells("pairProfit", &self, "within ±1e100", is_profit)?;
        for row in 0..self.side() {
            for column in 0..row {
                let (lower, upper) = (self[row][column], self[column][row]);
                ensure!(
                    lower == 0.0 || upper == 0.0 || (lower - upper).abs() <= 1e-9 * upper.abs(),
                    "pairProfit[{column}][{row}] is {upper} but pairProfit[{row}][{column}] is {lower}. \
                     Give a symmetric matrix, or one triangle."
                );
                let value = if upper == 0.0 { lower } else { upper };
                (self[row][column], self[column][row]) = (value, value);
            }
        }
        Ok(self)
    }
}
