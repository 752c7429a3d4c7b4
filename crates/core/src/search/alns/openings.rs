//! For all nodes at once, with nodes as the vector lanes: what each would earn on a day, and its least detour there.
//!
//! The figures are in single precision and take a place's hours as one span, so they only shortlist. Every
//! insertion is confirmed exactly.

use multiversion::multiversion;

use super::tables::Tables;
use super::tour::Tour;

/// A merit's lowest bits hold its node, so that one maximum finds both.
const NODE_BITS: u32 = (1 << 12) - 1;
/// What single precision may be off by.
pub const SCREENING_ERROR: f32 = 1e-6;
/// Keeps a free insertion from dividing by zero.
const LEAST_COST: f32 = 1e-6;
const RULED_OUT: f32 = f32::NEG_INFINITY;

/// What a node offers, as an operator sees it.
#[derive(Debug, Clone, Copy)]
pub struct Offer {
    /// The score that it adds. Above zero.
    pub gain: f32,
    /// The time that it adds. Above zero.
    pub cost: f32,
    /// The operator's own figure for the node.
    pub bias: f32,
}

pub struct Openings {
    pub gain: Vec<f32>,
    /// Infinite where the node fits nowhere. After an insertion on an untimed day it may be too low.
    pub detour: Vec<f32>,
    /// On a timed day: the positions after which some node still fits.
    live: Vec<usize>,
    /// The price of travel, and the time that is left.
    price: f32,
    pub room: f32,
}

impl Openings {
    pub fn new(tables: &Tables) -> Self {
        let stride = tables.stride;
        Self {
            gain: vec![0.0; stride],
            detour: vec![0.0; stride],
            live: Vec::with_capacity(stride),
            price: 0.0,
            room: 0.0,
        }
    }

    /// Lists every node that is not a stop.
    pub fn list(&mut self, tour: &Tour, tables: &Tables, day: usize) {
        self.gain.copy_from_slice(&tables.days[day].profit);
        self.price = tour.graph.travel_price as f32;
        tour.stops().for_each(|node| self.rule_out(node));
        self.follow_pairs(tour, tables, day);
    }

    /// Lists only the `members` of a limit that needs more. Any of them will do, so all gains are raised above zero.
    pub fn list_needed(&mut self, tour: &Tour, day: usize, members: &[(usize, f64)]) {
        self.gain.fill(RULED_OUT);
        self.price = 0.0;
        for &(node, _) in
            members.iter().filter(|member| !tour.has(member.0) && tour.graph.days[day].is_open(member.0))
        {
            let gain = tour.gain(node, day) as f32;
            self.gain[node] = gain.max(0.0) + 1e-3 / (1.0 - 100.0 * gain.min(0.0));
        }
    }

    #[inline]
    pub fn rule_out(&mut self, node: usize) {
        self.gain[node] = RULED_OUT;
    }

    pub fn follow_pairs(&mut self, tour: &Tour, tables: &Tables, day: usize) {
        if !tour.pair_gains().is_empty() {
            add_pairs(&mut self.gain, &tables.days[day].profit, tour.pair_gains());
        }
    }

    /// Finds the listed nodes' detours.
    pub fn scan(&mut self, tour: &Tour, tables: &Tables, day: usize) {
        let route = tour.route(day);
        self.detour.fill(f32::INFINITY);
        self.room = tour.slack(day) as f32 + SCREENING_ERROR;
        if route.is_timed() {
            self.live.clear();
            self.live.extend(0..route.legs.len());
            scan_timed(self, tour, tables, day);
        } else {
            scan_untimed(&mut self.detour, &route.nodes, tables);
        }
    }

    /// Follows an insertion after that position.
    pub fn follow_insertion(&mut self, tour: &Tour, tables: &Tables, day: usize, after: usize) {
        let route = tour.route(day);
        self.room = tour.slack(day) as f32 + SCREENING_ERROR;
        if route.is_timed() {
            // An insertion only tightens the times, so a leg that had no room has none now.
            self.live.iter_mut().for_each(|position| *position += usize::from(*position >= after));
            self.live.push(after);
            self.detour.fill(f32::INFINITY);
            scan_timed(self, tour, tables, day);
        } else {
            scan_untimed(&mut self.detour, &route.nodes[after..after + 3], tables);
        }
    }

    /// The node's offer, if it pays and seems to fit.
    pub fn offer(&self, tables: &Tables, node: usize) -> Option<Offer> {
        let (gain, cost) = (
            self.gain[node] - self.price * self.detour[node].min(8.0),
            self.detour[node] + tables.stay[node],
        );
        (gain > 0.0 && cost <= self.room).then_some(Offer { gain, cost: cost.max(LEAST_COST), bias: 1.0 })
    }

    /// The node with the highest merit above zero, and that merit. `bias` has a figure for each node.
    #[inline]
    pub fn best_by(
        &self,
        tables: &Tables,
        bias: &[f32],
        merit: impl Fn(Offer) -> f32,
    ) -> Option<(usize, f32)> {
        let best = best_lane(self, &tables.stay, bias, merit);
        (best > NODE_BITS).then(|| ((best & NODE_BITS) as usize, f32::from_bits(best)))
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn best_lane<Merit: Fn(Offer) -> f32>(openings: &Openings, stay: &[f32], bias: &[f32], merit: Merit) -> u32 {
    let Openings { gain, detour, price, room, .. } = openings;
    let (detour, stay, bias) = (&detour[..gain.len()], &stay[..gain.len()], &bias[..gain.len()]);
    let mut best = 0;
    for node in 0..gain.len() {
        let (gain, cost) = (gain[node] - price * detour[node], detour[node] + stay[node]);
        let merit =
            merit(Offer { gain, cost: if cost > LEAST_COST { cost } else { LEAST_COST }, bias: bias[node] });
        let key = (merit.to_bits() & !NODE_BITS | node as u32) as i32;
        best = best.max(if (gain > 0.0) & (cost <= *room) { key } else { 0 });
    }
    best as u32
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_pairs(gains: &mut [f32], profits: &[f32], pairs: &[f64]) {
    for ((gain, profit), &pair) in gains.iter_mut().zip(profits).zip(pairs) {
        *gain = if *gain == RULED_OUT { RULED_OUT } else { profit + pair as f32 };
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn scan_untimed(least: &mut [f32], nodes: &[usize], tables: &Tables) {
    for leg in nodes.windows(2) {
        let (leaving, reaching) = (tables.out_of(leg[0]), tables.in_to(leg[1]));
        let direct = leaving[leg[1]];
        for (least, (leaving, reaching)) in least.iter_mut().zip(leaving.iter().zip(reaching)) {
            let detour = leaving + reaching - direct;
            *least = if detour < *least { detour } else { *least };
        }
    }
}

/// Scans the live legs, and drops those into which nothing fits.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn scan_timed(openings: &mut Openings, tour: &Tour, tables: &Tables, day: usize) {
    let (route, columns, width) = (tour.route(day), &tables.days[day], tables.stride);
    let (least, gain, stay) = (&mut openings.detour[..width], &openings.gain[..width], &tables.stay[..width]);
    let (earliest, latest) = (&columns.earliest[..width], &columns.latest[..width]);
    let mut kept = 0;
    for index in 0..openings.live.len() {
        let after = openings.live[index];
        let mut any = 0u32;
        for taken in 0..tour.graph.days[day].break_sets() {
            let (left, due) = route.gap(tour.graph, after, taken);
            if due - left < tables.least_stay {
                continue;
            }
            let (leaving, reaching) =
                (&tables.out_of(route.nodes[after])[..width], &tables.in_to(route.nodes[after + 1])[..width]);
            let (left, due, direct) =
                (left as f32 - SCREENING_ERROR, due as f32 + SCREENING_ERROR, route.legs[after] as f32);
            for node in 0..width {
                let arrival = left + leaving[node];
                let begin = if arrival > earliest[node] { arrival } else { earliest[node] };
                let fits = (arrival <= latest[node])
                    & (begin + stay[node] + reaching[node] <= due)
                    & (gain[node] > RULED_OUT);
                let detour = if fits { leaving[node] + reaching[node] - direct } else { f32::INFINITY };
                least[node] = if detour < least[node] { detour } else { least[node] };
                any |= u32::from(fits);
            }
        }
        openings.live[kept] = after;
        kept += any as usize;
    }
    openings.live.truncate(kept);
}
