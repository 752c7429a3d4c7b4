//! Why a place is chosen: what the traveller asked for, and the groups of inputs in which it leads the average candidate.

use super::facts::Reader;
use super::inputs::{Group, INPUTS, Inputs, WIDTH, position};
use crate::scoring::{Knowledge, Liking, Reason};

const GROUPS: usize = Group::Embedding as usize + 1;
/// A reason raises the place's share by at least about a tenth.
const LEAST_LEAD: f32 = 0.1;
/// Most pasts tilt most places a little, so a likeness to the past must raise the share by half to be told.
const LEAST_LIKENESS: f32 = 0.4;
/// A place is offbeat up to this prominence.
const MOST_OFFBEAT: f32 = 0.3;

pub fn average<'a>(rows: impl ExactSizeIterator<Item = &'a Inputs>) -> Inputs {
    let count = rows.len().max(1) as f32;
    let mut sums = [0.0; WIDTH];
    for row in rows {
        sums.iter_mut().zip(row).for_each(|(sum, input)| *sum += input);
    }
    sums.map(|sum| sum / count)
}

/// What each thing adds to a place's score, beyond the average candidate's.
pub struct Leads {
    pub inputs: Inputs,
    /// By a stated popularity.
    pub popularity: f32,
    /// By the traveller's own vector.
    pub embedded: f32,
    pub liking: Liking,
}

impl Leads {
    /// A reason is only given where the counts bear it out, so a weight's side effect is never told as a fact. A liking
    /// also counts in the objective, so it comes first.
    pub fn strongest(&self, reader: &Reader, knowledge: &Knowledge, place: usize) -> [Option<Reason>; 3] {
        let mut groups = [0.0; GROUPS];
        INPUTS.iter().zip(self.inputs).for_each(|(input, lead)| groups[input.group as usize] += lead);
        let (lead, counts) = (|group: Group| groups[group as usize], reader.evidence.of(place));
        let side = usize::from(counts.together[1] > counts.together[0]);
        let partner = [reader.situation.start, reader.situation.end][side].place();
        let is_offbeat =
            reader.situation.traveller.offbeat > 0.0 && knowledge.renown.prominence(place) < MOST_OFFBEAT;
        let is_known = !is_offbeat && (reader.record.visits(place) > 0.0 || self.popularity > 0.0);
        let is_familiar = reader.evidence.own_category_visits[reader.record.places.category(place)] > 0.0;
        let likeness =
            f32::from(is_familiar) * self.inputs[const { position("liking for category") }] + self.embedded;
        let is_alike = self.liking.shown == 0.0 && counts.own == 0.0 && likeness >= LEAST_LIKENESS;
        let mut learned = [
            (lead(Group::Popularity) + self.popularity, is_known.then_some(Reason::Popular)),
            (lead(Group::Geography), Some(Reason::OnTheWay)),
            (lead(Group::Time), reader.situation.free.is_finite().then_some(Reason::FitsTheTime)),
            (lead(Group::Company), partner.filter(|_| counts.together[side] > 0.0).map(Reason::GoesWith)),
            (
                lead(Group::History),
                (counts.own > 0.0 && self.liking.shown == 0.0).then_some(Reason::BeenBefore),
            ),
            (likeness, is_alike.then_some(Reason::MatchesHistory)),
        ]
        .map(|(lead, reason)| (lead, reason.filter(|_| lead >= LEAST_LEAD)));
        learned.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let liked = [
            (self.liking.stated > 0.0).then_some(Reason::MatchesInterests),
            (self.liking.shown > 0.0).then_some(if counts.own > 0.0 {
                Reason::BeenBefore
            } else {
                Reason::MatchesHistory
            }),
            is_offbeat.then_some(Reason::Offbeat),
        ];
        let mut given = liked.into_iter().chain(learned.map(|own| own.1)).flatten();
        std::array::from_fn(|_| given.next())
    }
}
