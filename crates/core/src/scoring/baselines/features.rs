//! The five features by which Chen, Ong and Xie describe a place.

use crate::city::geo::Point;
use crate::scoring::Knowledge;

/// Neighbourhoods, and bins of each numeric feature.
pub const LEVELS: usize = 5;
/// Rarer categories than these share the last number.
pub const CATEGORIES: usize = 16;

#[derive(Debug, Clone, Copy)]
pub struct Features {
    pub category: usize,
    pub neighbourhood: usize,
    /// The logarithms of distinct visitors, visits and stay, each scaled to [0, 1].
    pub amounts: [f32; 3],
}

impl Features {
    pub fn discrete(&self) -> [usize; 5] {
        let [visitors, visits, stay] =
            self.amounts.map(|amount| ((amount * LEVELS as f32) as usize).min(LEVELS - 1));
        [self.category, self.neighbourhood, visitors, visits, stay]
    }
}

pub fn describe(knowledge: &Knowledge) -> Vec<Features> {
    let count = knowledge.places.count();
    let (mut visitors, mut last_visitor) = (vec![0.0; count], vec![usize::MAX; count]);
    for (user, trips) in knowledge.index.of_user.iter().enumerate() {
        for &place in trips.iter().flat_map(|&trip| &knowledge.trips.places[trip as usize]) {
            visitors[place as usize] +=
                f64::from(std::mem::replace(&mut last_visitor[place as usize], user) != user);
        }
    }
    let amounts = [
        visitors,
        knowledge.index.visits.iter().map(|&visits| f64::from(visits)).collect(),
        knowledge.stays.clone(),
    ]
    .map(scaled_logarithms);
    let mut commonest: Vec<usize> = (0..knowledge.places.category_count).collect();
    commonest.sort_by_key(|&category| std::cmp::Reverse(knowledge.index.category_sizes[category]));
    commonest.truncate(CATEGORIES - 1);
    let neighbourhoods = clusters(&knowledge.places.points);
    let features = |place: usize| Features {
        category: commonest
            .iter()
            .position(|&category| category == knowledge.places.category(place))
            .unwrap_or(CATEGORIES - 1),
        neighbourhood: neighbourhoods[place],
        amounts: [0, 1, 2].map(|index| amounts[index][place]),
    };
    (0..count).map(features).collect()
}

fn scaled_logarithms(values: Vec<f64>) -> Vec<f32> {
    let (least, most) =
        values.iter().fold((f64::MAX, 0.0), |(least, most), &value| (value.min(least), value.max(most)));
    values
        .iter()
        .map(|value| ((value.ln_1p() - least.ln_1p()) / (most.ln_1p() - least.ln_1p()).max(1e-9)) as f32)
        .collect()
}

/// Lloyd's k-means, from evenly spaced places of the list.
fn clusters(points: &[Point]) -> Vec<usize> {
    let known: Vec<Point> = points.iter().copied().filter(|point| point.is_known()).collect();
    let mut centres: Vec<Point> =
        (0..LEVELS).filter_map(|index| known.get(index * known.len() / LEVELS).copied()).collect();
    let nearest = |point: Point, centres: &[Point]| {
        (0..centres.len())
            .min_by(|&a, &b| point.metres_to(centres[a]).total_cmp(&point.metres_to(centres[b])))
            .unwrap_or(0)
    };
    for _ in 0..20 {
        let mut sums = vec![([0.0; 3], 0.0); centres.len()];
        for &point in &known {
            let (sum, count) = &mut sums[nearest(point, &centres)];
            (*sum, *count) = ([0, 1, 2].map(|axis| sum[axis] + point.0[axis]), *count + 1.0);
        }
        for (centre, (sum, count)) in centres.iter_mut().zip(sums).filter(|(_, (_, count))| *count > 0.0) {
            *centre = Point(sum.map(|sum| sum / count));
        }
    }
    points.iter().map(|&point| nearest(point, &centres)).collect()
}
