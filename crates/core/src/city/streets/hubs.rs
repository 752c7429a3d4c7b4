//! Labels from which the walk between any two spots follows without a search.
//!
//! Some junctions are hubs, each with a reach. Those of any reach are spread evenly, a fixed share of it apart, and
//! lie on the busiest streets. A spot's label has its distance to each hub that reaches it, and a walk is the shortest
//! by way of a hub in both labels. That is nearly always the shortest walk of all, or little longer. Unlike exact
//! labels, these take the same work for each square kilometre however large the city is.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::network::{Network, Spot};
use super::search::{Reached, Search};
use crate::{Control, Lists, Result, ensure};

/// Metres, for each level. Two spots more than twice the last apart share no hub. Level 0 is no hub.
const REACHES: [f32; 9] = [0.0, 100.0, 200.0, 400.0, 800.0, 1600.0, 3200.0, 6400.0, 12_800.0];
/// Above 2: a level's reach against the distance from any junction to its nearest hub. More is closer, and slower.
const REACH_A_SPACING: f32 = 3.5;
/// Hubs up to this level are found by a search from the spot. Those above it are relays, whose own labels are kept.
const LOCAL_LEVEL: u8 = 4;
/// Traffic is that of the shortest walks up to the second of these lengths, from junctions spaced by the first.
const TRAFFIC_SAMPLE: (f32, f32) = (800.0, 2400.0);
/// A long edge's far end counts as this near at most, when deciding which hubs reach a spot on it.
const LONGEST_ALLOWANCE: f32 = 400.0;
/// The progress that building takes.
pub const STEPS: usize = 60;

/// `(hub, metres)`.
pub type Label = [(u32, f32)];

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Hubs {
    /// For each junction.
    levels: Vec<u8>,
    /// For each junction: if it is a relay, its distances to the relays that reach it.
    relayed: Lists<(u32, f32)>,
}

/// Adds junctions to `chosen`, in the order given, until every junction is within `spacing` of one.
fn spread(
    network: &Network,
    order: &[u32],
    spacing: f32,
    chosen: &mut Vec<u32>,
    control: &Control,
) -> Result<()> {
    let (mut search, mut is_near) = (Search::default(), vec![false; network.junctions()]);
    let sources = chosen.iter().map(|&junction| (junction, 0.0));
    search.outwards(network, sources, spacing).for_each(|near| is_near[near.junction as usize] = true);
    for &junction in order {
        if !is_near[junction as usize] {
            control.check()?;
            chosen.push(junction);
            search
                .outwards(network, [(junction, 0.0)], spacing)
                .for_each(|near| is_near[near.junction as usize] = true);
        }
    }
    Ok(())
}

/// The junctions, those first that most shortest walks pass through.
fn by_traffic(network: &Network, control: &Control) -> Result<Vec<u32>> {
    let (mut order, mut sources) = ((0..network.junctions() as u32).collect::<Vec<_>>(), Vec::new());
    spread(network, &order, TRAFFIC_SAMPLE.0, &mut sources, control)?;
    let traffic: Vec<AtomicU64> = order.iter().map(|_| AtomicU64::new(0)).collect();
    control.each(&sources, STEPS / 6, |search: &mut Search, &source| {
        let tree: Vec<Reached> = search.outwards(network, [(source, 0.0)], TRAFFIC_SAMPLE.1).collect();
        let mut beyond: FxHashMap<u32, u64> = FxHashMap::default();
        for reached in tree.into_iter().rev() {
            let walks = 1 + beyond.remove(&reached.junction).unwrap_or(0);
            // By its distance, or the source itself would outweigh every street.
            traffic[reached.junction as usize].fetch_add(walks * reached.metres as u64, Relaxed);
            reached
                .previous(network)
                .into_iter()
                .for_each(|previous| *beyond.entry(previous).or_default() += walks);
        }
    })?;
    // A walk by way of a dead end goes there and back.
    let rank = |junction: usize| (network.links[junction].len() > 1, traffic[junction].load(Relaxed));
    order.sort_by_cached_key(|&junction| std::cmp::Reverse(rank(junction as usize)));
    Ok(order)
}

impl Hubs {
    /// The hubs, and a label for each of `spots`.
    pub fn new(
        network: &Network,
        spots: &[Option<Spot>],
        control: &Control,
    ) -> Result<(Self, Lists<(u32, f32)>)> {
        let (order, count) = (by_traffic(network, control)?, network.junctions());
        let (mut levels, mut chosen) = (vec![0; count], Vec::new());
        for level in (1..REACHES.len()).rev() {
            let known = chosen.len();
            spread(network, &order, REACHES[level] / REACH_A_SPACING, &mut chosen, control)?;
            chosen[known..].iter().for_each(|&junction| levels[junction as usize] = level as u8);
        }

        // The spots' own junctions serve as relays for a while, which spares their labels any detour.
        let is_relay = |junction: usize| levels[junction] > LOCAL_LEVEL;
        let mut is_kept: Vec<bool> = (0..count).map(is_relay).collect();
        spots
            .iter()
            .flatten()
            .flat_map(|&spot| network.exits(spot))
            .for_each(|exit| is_kept[exit.0 as usize] = true);
        let relays: Vec<u32> = (0..count as u32).filter(|&junction| is_relay(junction as usize)).collect();
        let found = control.each(&relays, STEPS / 2, |search: &mut Search, &relay| {
            let reached =
                search.outwards(network, [(relay, 0.0)], REACHES[usize::from(levels[relay as usize])]);
            let kept = reached.filter(|reached| is_kept[reached.junction as usize]);
            kept.map(|reached| (reached.junction, reached.metres)).collect::<Vec<_>>()
        })?;
        let entries = relays.iter().zip(&found).flat_map(|(&relay, reached)| {
            reached.iter().map(move |&(junction, metres)| (junction as usize, (relay, metres)))
        });
        let relayed = Lists::grouped(count, entries.clone().filter(|entry| is_relay(entry.0)));
        let (hubs, mut labels) =
            (Self { relayed: Lists::grouped(count, entries), levels: levels.clone() }, Lists::default());
        let label = |search: &mut Search, spot: &Option<Spot>| {
            spot.map_or_else(Vec::new, |spot| {
                hubs.label_by(network, search, spot, |reached| reached.by.is_none())
            })
        };
        control.each(spots, STEPS / 3, label)?.into_iter().for_each(|label| labels.push(label));
        Ok((Self { levels, relayed }, labels))
    }

    /// The label of any spot, from a short search.
    pub fn label(&self, network: &Network, search: &mut Search, spot: Spot) -> Vec<(u32, f32)> {
        self.label_by(network, search, spot, |_| true)
    }

    /// Far hubs are reached by way of the relays near by that `may_relay`.
    fn label_by(
        &self,
        network: &Network,
        search: &mut Search,
        spot: Spot,
        may_relay: impl Fn(Reached) -> bool,
    ) -> Vec<(u32, f32)> {
        let exits = network.exits(spot);
        let (nearer, further) = (exits[0].1.min(exits[1].1), exits[0].1.max(exits[1].1));
        let allowance = further.min(nearer + LONGEST_ALLOWANCE);
        let reach = |hub: u32| REACHES[usize::from(self.levels[hub as usize])] + allowance;
        let mut found: FxHashMap<u32, f32> = FxHashMap::default();
        let mut add = |hub: u32, metres: f32| {
            if self.levels[hub as usize] > 0 && metres <= reach(hub) {
                found.entry(hub).and_modify(|known| *known = known.min(metres)).or_insert(metres);
            }
        };
        for reached in search.outwards(network, exits, REACHES[usize::from(LOCAL_LEVEL)] + allowance) {
            add(reached.junction, reached.metres);
            if may_relay(reached) {
                self.relayed[reached.junction as usize]
                    .iter()
                    .for_each(|&(hub, metres)| add(hub, reached.metres + metres));
            }
        }
        let mut label: Vec<(u32, f32)> = found.into_iter().collect();
        label.sort_unstable_by_key(|entry| entry.0);
        label
    }

    pub fn validate(&self, junctions: usize) -> Result<()> {
        let covers = self.levels.len() == junctions
            && self.levels.iter().all(|&level| usize::from(level) < REACHES.len());
        ensure!(covers, "The hubs do not match the streets.");
        validate_labels(&self.relayed, junctions, junctions)
    }

    pub fn entries(&self) -> usize {
        self.relayed.items().len()
    }
}

pub fn validate_labels(labels: &Lists<(u32, f32)>, count: usize, junctions: usize) -> Result<()> {
    labels.validate("The streets' labels")?;
    let is_entry = |&(hub, metres): &(u32, f32)| (hub as usize) < junctions && (0.0..=1e9).contains(&metres);
    ensure!(
        labels.len() == count && labels.items().iter().all(is_entry),
        "The labels do not match the streets."
    );
    Ok(())
}
