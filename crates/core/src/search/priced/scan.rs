//! Bounds on what each place would gain in a day, so that few have to be valued.
//!
//! A curve is the least of its tangents. So the gain of a stop is at most what it earns beyond the price of its time,
//! at any one of the grades' rates. All places are bounded at one rate, sixteen at a time, and the best at every rate.

use std::array::from_fn;

use multiversion::multiversion;

use super::route::Route;
use super::tables::Tables;
use crate::problem::curve::GRADES;
use crate::problem::{Problem, Slot};
use crate::simd::{LANES, Lanes};

pub const NEVER: f32 = f32::NEG_INFINITY;
/// The rate of the first bound is that of a day with this much more to fit in.
const USUAL_INSERTION: f64 = 20.0;
/// In the first bound, a leg's own price counts as time: this share of it, and no more than that.
const PRICE_AS_TIME: (f64, f64) = (0.25, 3000.0);
/// Stands for an endless leg, and can be multiplied by a rate of zero.
const BLOCKED: f64 = 1e12;

/// A value for each place, padded to whole lanes.
pub type Row = Vec<Lanes>;

pub fn row(size: usize, padding: f32, mut value: impl FnMut(usize) -> f32) -> Row {
    let mut row = vec![[padding; LANES]; size.div_ceil(LANES)];
    row.as_flattened_mut()[..size].iter_mut().enumerate().for_each(|(place, cell)| *cell = value(place));
    row
}

/// The span of a place's cheapest slots on one day, and how much more any other costs.
struct Hours {
    open: f64,
    last_begin: f64,
    surcharge: f64,
}

pub struct Scanner {
    width: usize,
    /// The legs out of each place, and if they differ, those into each.
    outward: Row,
    inward: Option<Row>,
    /// What each stay earns beyond the price of its time: by place, and again by grade.
    prizes: Vec<[f64; GRADES]>,
    graded_prizes: [Row; GRADES],
    hours: Vec<Vec<Hours>>,
    /// For each day: each stop's profit, less the price of its cheapest slot.
    pub profits: Vec<Row>,
}

/// A position of a route, without its leg.
pub struct Gap {
    from: usize,
    to: usize,
    /// When `from` can be left at the earliest, and at the latest without waiting; and when `to` must be reached.
    earliest: f64,
    latest: f64,
    due: f64,
    room: f64,
    /// The tangents of the day's curve, against its present worth.
    leads: [f64; GRADES],
    /// That of the first bound, with its lead, and what a unit of a leg costs at it.
    grade: usize,
    lead: f32,
    leg_price: f32,
    /// What a wait here costs: its price, and the time.
    wait_price: f64,
}

impl Scanner {
    pub fn new(tables: &Tables) -> Self {
        let (problem, size) = (tables.problem, tables.size);
        let prize = |stay: &crate::problem::Curve| {
            from_fn(|grade| stay.worth[grade] - tables.rates[grade] * stay.time[grade])
        };
        let prizes: Vec<[f64; GRADES]> = tables.stays.iter().map(prize).collect();
        let (mut hours, mut profits) = (Vec::new(), Vec::new());
        for (day, own) in tables.days.iter().zip(&problem.days) {
            hours.push((0..size).map(|place| Hours::new(&day.slots[place], problem.stay[place])).collect());
            let mut profit = row(size, NEVER, |_| NEVER);
            for &stop in &tables.stops {
                let cheapest = day.slots[stop].first().map_or(f64::INFINITY, |slot| slot.price);
                profit.as_flattened_mut()[stop] = (own.profit[stop] - cheapest) as f32;
            }
            profits.push(profit);
        }
        let (outward, width) = (legs(problem), size.div_ceil(LANES));
        let leg = |from: usize, to: usize| outward.as_flattened()[from * width * LANES + to];
        let is_symmetric =
            (0..size).all(|from| (0..from).fold(true, |all, to| all & (leg(from, to) == leg(to, from))));
        Self {
            inward: (!is_symmetric)
                .then(|| (0..size).flat_map(|to| row(size, 0.0, |from| leg(from, to))).collect()),
            graded_prizes: from_fn(|grade| row(size, 0.0, |place| prizes[place][grade] as f32)),
            width,
            outward,
            prizes,
            hours,
            profits,
        }
    }

    /// Writes the first bound on what each place's legs and stay would gain at a gap, and raises `best` to it.
    /// The rows are flat, since the compiler would otherwise vectorise across chunks, with gathers.
    #[inline(always)]
    pub fn rough(&self, gap: &Gap, bounds: &mut [f32], best: &mut [f32]) {
        let (width, lead, leg_price) = (self.width, gap.lead, gap.leg_price);
        let there = self.outward[gap.from * width..][..width].as_flattened();
        let onward = self.inward.as_ref().unwrap_or(&self.outward)[gap.to * width..][..width].as_flattened();
        let (size, prizes) = (width * LANES, self.graded_prizes[gap.grade][..width].as_flattened());
        let (bounds, best) = (&mut bounds[..size], &mut best[..size]);
        for place in 0..size {
            bounds[place] = lead + prizes[place] - leg_price * (there[place] + onward[place]);
            best[place] = if best[place] > bounds[place] { best[place] } else { bounds[place] };
        }
    }

    /// A bound on what a place's legs, stay and hour would gain at a gap, if that could be over `bar`. Without windows
    /// it is exact.
    #[inline(always)]
    pub fn bound(&self, tables: &Tables, day: usize, gap: &Gap, place: usize, bar: f64) -> Option<f64> {
        let problem = tables.problem;
        let (there, onward, least) =
            (problem.leg(gap.from, place), problem.leg(place, gap.to), problem.stay[place]);
        let (hours, time) =
            (&self.hours[day][place], Some(there + onward).filter(|time| time + least <= gap.room)?);
        let tangents = (0..GRADES)
            .map(|grade| gap.leads[grade] + self.prizes[place][grade] - tables.rates[grade] * time);
        let is_late = gap.earliest + there > hours.last_begin || hours.open + least + onward > gap.due;
        let waiting =
            if is_late { f64::INFINITY } else { (hours.open - gap.latest - there).max(0.0) * gap.wait_price };
        let legs = problem.leg_worth(gap.from, place) + problem.leg_worth(place, gap.to);
        let timed = tangents.fold(f64::INFINITY, |least, own| if own < least { own } else { least });
        Some(timed + legs - waiting.min(hours.surcharge)).filter(|&bound| bound > bar)
    }
}

impl Hours {
    fn new(slots: &[Slot], stay: f64) -> Self {
        let mut hours = Self { open: BLOCKED, last_begin: f64::NEG_INFINITY, surcharge: f64::INFINITY };
        for slot in slots {
            if slot.price == slots[0].price {
                hours.open = hours.open.min(slot.open);
                hours.last_begin = hours.last_begin.max(slot.last_begin.min(slot.close - stay));
            } else {
                hours.surcharge = hours.surcharge.min(slot.price - slots[0].price);
            }
        }
        hours
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn legs(problem: &Problem) -> Row {
    let size = problem.size();
    let (width, free) = (size.div_ceil(LANES), vec![0.0; size]);
    let (mut legs, lesser) = (vec![[0.0; LANES]; size * width], |a: f64, b: f64| if a < b { a } else { b });
    for (from, row) in legs.chunks_exact_mut(width).enumerate() {
        let profits = problem.leg_profit.as_ref().map_or(&free[..], |profits| &profits[from]);
        for ((leg, &time), profit) in
            row.as_flattened_mut().iter_mut().zip(&problem.travel[from]).zip(profits)
        {
            *leg = (lesser(time, BLOCKED) + lesser(-profit * PRICE_AS_TIME.0, PRICE_AS_TIME.1)) as f32;
        }
    }
    legs
}

impl Gap {
    #[inline(always)]
    pub fn new(tables: &Tables, route: &Route, position: usize) -> Self {
        const ROUNDING: f64 = 1e-8;
        let (before, mut after, from) = (&route.before[position], *route.after(position), route.at[position]);
        let mut onward = route.visits[position..].iter().map(|visit| visit.node);
        let to = onward.find(|&node| !tables.is_break(node)).unwrap_or(from);
        let travel = tables.problem.leg(from, to);
        if tables.is_break(route.visits[position].node) {
            after = after.shifted(-travel, -tables.problem.leg_worth(from, to));
        }
        let (whole, rates) = (before.then(&after), &tables.rates);
        let leads: [f64; GRADES] =
            from_fn(|grade| whole.worth[grade] - rates[grade] * whole.time[grade] - route.timed);
        let grade = whole.grade_at(-travel - USUAL_INSERTION);
        Self {
            from,
            to,
            earliest: before.earliest() - ROUNDING,
            latest: before.latest(),
            due: ROUNDING - after.earliest(),
            room: ROUNDING - whole.earliest(),
            leads,
            grade,
            lead: leads[grade] as f32,
            leg_price: (tables.problem.travel_price + rates[grade]) as f32,
            wait_price: rates[whole.grade_at(ROUNDING - travel)] + tables.prices.wait,
        }
    }
}
