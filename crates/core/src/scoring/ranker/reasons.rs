//! Why a place is likely: the groups of inputs in which it leads the average candidate.

use super::facts::Reader;
use super::inputs::{Group, INPUTS, Inputs, WIDTH};
use crate::scoring::Reason;

const GROUPS: usize = Group::Embedding as usize + 1;
/// A reason raises the place's share by at least about a tenth.
const LEAST_LEAD: f32 = 0.1;

pub fn average<'a>(rows: impl ExactSizeIterator<Item = &'a Inputs>) -> Inputs {
    let count = rows.len().max(1) as f32;
    let mut sums = [0.0; WIDTH];
    for row in rows {
        sums.iter_mut().zip(row).for_each(|(sum, input)| *sum += input);
    }
    sums.map(|sum| sum / count)
}

/// For each group, how much it adds to the place's score beyond the average candidate's.
pub fn leads(weights: &[f32], inputs: &Inputs, average: &Inputs) -> [f32; GROUPS] {
    let mut leads = [0.0; GROUPS];
    for (index, input) in INPUTS.iter().enumerate() {
        leads[input.group as usize] += weights[index] * (inputs[index] - average[index]);
    }
    leads
}

/// A reason is only given where the counts bear it out, so a weight's side effect is never told as a fact.
pub fn strongest(
    reader: &Reader,
    place: usize,
    leads: [f32; GROUPS],
    interest: f32,
    stated: f32,
) -> [Option<Reason>; 3] {
    let (lead, counts) = (|group: Group| leads[group as usize], reader.evidence.of(place));
    let side = usize::from(counts.together[1] > counts.together[0]);
    let partner =
        [reader.situation.start, reader.situation.end][side].place().filter(|_| counts.together[side] > 0.0);
    let is_familiar = reader.evidence.own_category_visits[reader.record.places.category(place)] > 0.0;
    let mut reasons = [
        (
            lead(Group::Popularity) + stated,
            (reader.record.visits(place) > 0.0 || stated > 0.0).then_some(Reason::Popular),
        ),
        (lead(Group::Geography), Some(Reason::OnTheWay)),
        (lead(Group::Time), reader.situation.free.is_finite().then_some(Reason::FitsTheTime)),
        (lead(Group::Company), partner.map(Reason::GoesWith)),
        (lead(Group::History) + lead(Group::Taste), is_familiar.then_some(Reason::MatchesHistory)),
        (interest, Some(Reason::MatchesInterests)),
    ]
    .map(|(lead, reason)| (lead, reason.filter(|_| lead >= LEAST_LEAD)));
    reasons.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut given = reasons.into_iter().filter_map(|(_, reason)| reason);
    std::array::from_fn(|_| given.next())
}
