//! The one pass that times a day: legs, waits, breaks and the lengths of stay.
//!
//! A label is one way to have come so far, with its worth for each time of leaving. Labels branch where there is a
//! choice, such as between two windows. The best one is then traced back, which settles every stay.

use super::cost::{Meals, Slot};
use super::curve::{Curve, ENDLESS, GRADES, IDLE, Rates};
use super::timetable::Timing;

/// Of labels that have made the same choices, at most this many are kept. Real days have a handful.
const MOST_RIVALS: usize = 32;
/// A stay that is not fixed lasts up to so much longer, rather than have the traveller wait for a vehicle.
pub const MOST_LINGERING: f64 = 30.0;

/// One way to make a leg.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Passage {
    /// When it sets out, if that is not whenever the traveller likes.
    pub leaves: Option<f64>,
    pub travel: f64,
    pub price: f64,
    /// The caller's own.
    pub id: usize,
}

impl Passage {
    pub fn free(travel: f64) -> Self {
        Self { leaves: None, travel, price: 0.0, id: 0 }
    }
}

/// When a leg may set out.
#[derive(Debug, Clone, Copy)]
pub struct Leaving {
    pub earliest: f64,
    /// With the stays so far at their best, and at their longest.
    pub best: f64,
    pub latest: f64,
}

impl Leaving {
    pub fn after<State>(labels: &[Label<State>]) -> Self {
        let curves = || labels.iter().map(|label| &label.curve);
        let best = curves().max_by(|a, b| a.worth[IDLE].total_cmp(&b.worth[IDLE]));
        Self {
            earliest: curves().map(Curve::earliest).fold(f64::INFINITY, f64::min),
            best: best.map_or(0.0, |curve| curve.time[IDLE]),
            latest: curves().map(Curve::latest).fold(0.0, f64::max),
        }
    }
}

/// A leg, and the visit or the break that it leads to.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub travel: f64,
    pub stay: &'a Curve,
    pub slot: &'a Slot,
}

impl Step<'_> {
    /// From the curve of leaving the place before, to those of beginning here and of leaving here.
    #[inline(always)]
    pub fn after(&self, rates: &Rates, left: &Curve) -> Option<(Curve, Curve)> {
        let arrived = left.shifted(self.travel + self.slot.margin, -self.slot.price);
        let begun = arrived.not_before(rates, self.slot.open).not_after(rates, self.slot.last_begin)?;
        Some((begun, begun.then(self.stay).not_after(rates, self.slot.close)?))
    }
}

#[derive(Clone, Copy)]
pub struct Label<State> {
    pub curve: Curve,
    pub meals: Meals,
    /// The caller's own, such as the breaks that are taken. Only labels that are equal in it are rivals.
    pub state: State,
    last: Option<usize>,
}

struct Entry<What> {
    previous: Option<usize>,
    what: What,
    leaves: Option<f64>,
    travel: f64,
    margin: f64,
    open: f64,
    close: f64,
    begins: [f64; GRADES],
    stays: [f64; GRADES],
    latest_end: f64,
}

/// `What` says what each step is, in the caller's terms.
pub struct Timeline<What> {
    rates: Rates,
    repeated_meal: f64,
    most_delay: f64,
    entries: Vec<Entry<What>>,
}

impl<What: Copy> Timeline<What> {
    /// The day may start up to `most_delay` late, at no cost.
    pub fn new(rates: Rates, repeated_meal: f64, most_delay: f64) -> Self {
        Self { rates, repeated_meal, most_delay: most_delay.min(ENDLESS), entries: Vec::with_capacity(16) }
    }

    pub fn outset<State>(&self, meals: Meals, state: State) -> Label<State> {
        Label { curve: Curve::idling(0.0, self.most_delay), meals, state, last: None }
    }

    /// Adds to `labels` the one that follows `label` by the leg and the stay, if that fits and no rival is as good.
    pub fn advance<State: PartialEq>(
        &mut self,
        labels: &mut Vec<Label<State>>,
        label: &Label<State>,
        what: What,
        visit: (Passage, &Curve, &Slot),
        state: State,
    ) {
        if let Some(next) = self.extend(label, what, visit, state) {
            self.keep(labels, next);
        }
    }

    fn extend<State>(
        &mut self,
        label: &Label<State>,
        what: What,
        (Passage { leaves, travel, price, .. }, stay, slot): (Passage, &Curve, &Slot),
        state: State,
    ) -> Option<Label<State>> {
        let set_out = match leaves {
            Some(time) => label.curve.not_after(&self.rates, time)?.not_before(&self.rates, time),
            None => label.curve,
        };
        let step = Step { travel, stay, slot: &slot.at_price(slot.price + price) };
        let (begun, left) = step.after(&self.rates, &set_out)?;
        self.entries.push(Entry {
            previous: label.last,
            what,
            leaves,
            travel,
            margin: slot.margin,
            open: slot.open,
            close: slot.close,
            begins: begun.time,
            stays: step.stay.time,
            latest_end: left.latest(),
        });
        let repeated = self.repeated_meal * f64::from((label.meals & step.slot.meals).count_ones());
        let (curve, meals) = (left.shifted(0.0, -repeated), label.meals | step.slot.meals);
        Some(Label { curve, meals, state, last: Some(self.entries.len() - 1) })
    }

    /// Adds a label, unless an earlier one is as good. Those that it beats make way.
    fn keep<State: PartialEq>(&self, labels: &mut Vec<Label<State>>, new: Label<State>) {
        let beats = |a: &Label<State>, b: &Label<State>| {
            a.state == b.state && a.meals & !b.meals == 0 && a.curve.dominates(&self.rates, &b.curve)
        };
        if labels.iter().any(|known| beats(known, &new)) {
            return;
        }
        labels.retain(|known| !beats(&new, known));
        let rivals = || labels.iter().filter(|known| known.state == new.state);
        if rivals().count() < MOST_RIVALS
            || rivals().all(|known| known.curve.earliest() > new.curve.earliest())
        {
            labels.push(new);
        }
    }

    /// The label that is worth most by the end of the budget, and of several, the first that ends soonest.
    pub fn best<State: Copy>(
        &self,
        labels: impl IntoIterator<Item = Label<State>>,
        budget: f64,
    ) -> Option<Label<State>> {
        let ended =
            |label: Label<State>| Some(Label { curve: label.curve.not_after(&self.rates, budget)?, ..label });
        labels.into_iter().filter_map(ended).reduce(|best, other| {
            let lead = other.curve.worth[IDLE] - best.curve.worth[IDLE];
            let is_sooner = other.curve.time[IDLE] < best.curve.time[IDLE] * (1.0 - 1e-14);
            if lead > 1e-9 || (lead >= -1e-9 && is_sooner) { other } else { best }
        })
    }

    /// The steps that led to the label, with the stays that make it worth most.
    pub fn trace<State>(&self, label: &Label<State>) -> Trace<What> {
        let (mut steps, mut next, mut time) = (Vec::with_capacity(16), label.last, label.curve.time[IDLE]);
        while let Some(entry) = next.map(|index| &self.entries[index]) {
            let (stay, end) = entry.stay_until(time);
            let Entry { what, leaves, travel, margin, open, close, stays: [least, .., most], .. } = *entry;
            let lingers_until = if most > least { close.min(end + MOST_LINGERING) } else { f64::MIN };
            steps.push(Settled { what, leaves, travel, margin, open, least, stay, end, lingers_until });
            (next, time) = (entry.previous, leaves.unwrap_or(end - stay - travel - margin));
        }
        steps.reverse();
        Trace { delay: time.clamp(0.0, self.most_delay), steps }
    }
}

impl<What> Entry<What> {
    /// This step's stay, and its end, if the next must be set out for by `time`. Stays of one grade grow alike.
    fn stay_until(&self, time: f64) -> (f64, f64) {
        let ends: [f64; GRADES] = std::array::from_fn(|grade| self.begins[grade] + self.stays[grade]);
        let end = time.min(self.latest_end).max(ends[0]);
        let grade = ends.iter().rposition(|&point| point <= end).unwrap_or(0);
        let grown = ends.get(grade + 1).map_or(0.0, |next| {
            (end - ends[grade]) / (next - ends[grade]) * (self.stays[grade + 1] - self.stays[grade])
        });
        (self.stays[grade] + grown, end)
    }
}

struct Settled<What> {
    what: What,
    leaves: Option<f64>,
    travel: f64,
    margin: f64,
    open: f64,
    least: f64,
    stay: f64,
    end: f64,
    lingers_until: f64,
}

/// A day's steps with their stays settled.
pub struct Trace<What> {
    delay: f64,
    steps: Vec<Settled<What>>,
}

impl<What: Copy> Trace<What> {
    pub fn exact(&self) -> impl Iterator<Item = (What, Timing)> {
        self.timings(|step, _| step.stay)
    }

    /// Each stay is its least and a whole number more. None ends later than it did, so all still fits.
    pub fn rounded(&self) -> impl Iterator<Item = (What, Timing)> {
        self.timings(|step, begin| {
            let extra =
                (step.end - begin - step.least + 1e-9).floor().min((step.stay - step.least - 1e-9).ceil());
            if extra > 0.0 { step.least + extra } else { step.least }
        })
    }

    /// Time to spare before a vehicle goes to the stay, or puts off the start. What is left of it is part of the leg.
    fn timings(&self, stay: impl Fn(&Settled<What>, f64) -> f64) -> impl Iterator<Item = (What, Timing)> {
        self.steps.iter().enumerate().scan(self.delay, move |clock, (index, step)| {
            let travel = step.travel + step.leaves.map_or(0.0, |leaves| leaves - *clock);
            let arrival = *clock + travel;
            let wait = (step.open - arrival).max(step.margin);
            let mut timing = Timing { travel, arrival, wait, stay: stay(step, arrival + wait) };
            match self.steps.get(index + 1).and_then(|next| next.leaves) {
                Some(leaves) if index == 0 && timing.stay == 0.0 => timing.wait = wait.max(leaves - arrival),
                Some(leaves) => {
                    let spare = leaves.min(step.lingers_until) - timing.departure();
                    timing.stay += (spare + 1e-9).floor().max(0.0);
                }
                None => (),
            }
            *clock = timing.departure();
            Some((step.what, timing))
        })
    }
}
