//! Finding the places near a place.

use std::sync::OnceLock;

use rayon::prelude::*;
use rstar::{RTree, primitives::GeomWithData};

use super::geo::Point;
use crate::Lists;

/// How many places [`Nearby::of`] gives.
const NEARBY: usize = 24;

type Tree = RTree<GeomWithData<[f64; 3], u32>>;

/// The nudge, under a millimetre, keeps thousands of places at one address from tying in every search.
fn spot(points: &[Point], index: usize) -> [f64; 3] {
    const STEPS: [f64; 3] = [0.819_172_513, 0.671_043_607, 0.549_700_478];
    std::array::from_fn(|axis| points[index].0[axis] + 1e-10 * (index as f64 * STEPS[axis]).fract())
}

fn plant(points: &[Point]) -> Tree {
    let known = (0..points.len()).filter(|&index| points[index].is_known());
    RTree::bulk_load(known.map(|index| GeomWithData::new(spot(points, index), index as u32)).collect())
}

fn around(tree: &Tree, points: &[Point], index: usize, count: usize) -> Vec<u32> {
    if !points[index].is_known() {
        return Vec::new();
    }
    let others = tree.nearest_neighbor_iter(spot(points, index)).map(|entry| entry.data);
    others.filter(|&other| other as usize != index).take(count).collect()
}

/// For each point, up to `count` others, nearest first.
pub fn nearest_neighbours(points: &[Point], count: usize) -> Lists {
    let (tree, mut lists) = (plant(points), Lists::default());
    let found: Vec<Vec<u32>> = (0..points.len())
        .into_par_iter()
        .with_min_len(256)
        .map(|index| around(&tree, points, index, count))
        .collect();
    found.into_iter().for_each(|list| lists.push(list));
    lists
}

/// Finds points from any position.
#[derive(Debug)]
pub struct PointIndex {
    pub points: Vec<Point>,
    tree: Tree,
}

impl PointIndex {
    pub fn new(points: Vec<Point>) -> Self {
        Self { tree: plant(&points), points }
    }

    /// Nearest first. There are none around an unknown position.
    pub fn within(&self, point: Point, metres: f64) -> impl Iterator<Item = usize> {
        let nearest =
            point.is_known().then(|| self.tree.nearest_neighbor_iter(point.0)).into_iter().flatten();
        nearest
            .map(|entry| entry.data as usize)
            .take_while(move |&index| point.metres_to(self.points[index]) <= metres)
    }
}

/// Each place's nearest others, found when first needed, so that a large model opens quickly.
#[derive(Debug, Default)]
pub struct Nearby(OnceLock<(Tree, Vec<OnceLock<Vec<u32>>>)>);

impl Nearby {
    pub fn of(&self, points: &[Point], place: usize) -> &[u32] {
        let (tree, lists) =
            self.0.get_or_init(|| (plant(points), points.iter().map(|_| OnceLock::new()).collect()));
        lists[place].get_or_init(|| around(tree, points, place, NEARBY))
    }
}
