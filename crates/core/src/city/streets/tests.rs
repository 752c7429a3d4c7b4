//! Walks on a simulated street grid, against Bellman and Ford's algorithm.

use super::*;
use crate::random::Random;

const SIDE: usize = 70;
/// Degrees from one junction to the next: about 67 m.
const STEP: f64 = 0.0006;

/// A bent grid with a fifth of its streets missing, and a river that has two bridges.
fn grid(random: &mut Random) -> StreetMap {
    let mut jitter = |index: usize| (index as f64 + 0.6 * random.unit()) * STEP;
    let points: Vec<Coordinate> =
        (0..SIDE * SIDE).map(|at| Coordinate::new(jitter(at / SIDE), jitter(at % SIDE))).collect();
    let mut data = NetworkData::default();
    for (from, to) in (0..SIDE * SIDE).flat_map(|from| [(from, from + 1), (from, from + SIDE)]) {
        let is_inside = to < SIDE * SIDE && (to == from + SIDE || to % SIDE > 0);
        let is_built = match from % SIDE == SIDE / 2 && to == from + 1 {
            true => [10, 50].contains(&(from / SIDE)),
            false => random.chance(0.8),
        };
        if is_inside && is_built {
            let bend = points[from].towards(points[to], 0.5);
            data.edges.push(Edge {
                ends: [from as u32, to as u32],
                class: StreetClass::Street,
                traits: Traits::default(),
            });
            data.shapes.push([
                points[from],
                Coordinate { lat: bend.lat + 500, lon: bend.lon + 500 },
                points[to],
            ]);
        }
    }
    StreetMap::new(Network::new(data).unwrap(), Vec::new(), Lists::default(), Signs::default())
}

/// The metres along the streets from one spot to each of the others.
fn shortest(network: &Network, from: Spot, others: &[Spot]) -> Vec<f64> {
    let (mut metres, mut has_changed) = (vec![f64::INFINITY; network.junctions()], true);
    network.exits(from).into_iter().for_each(|exit| metres[exit.0 as usize] = exit.1.into());
    while std::mem::take(&mut has_changed) {
        for (edge, &length) in network.data.edges.iter().zip(&network.metres) {
            for [near, far] in
                [edge.ends, [edge.ends[1], edge.ends[0]]].map(|ends| ends.map(|end| end as usize))
            {
                has_changed |= metres[near] + f64::from(length) < metres[far];
                metres[far] = metres[far].min(metres[near] + f64::from(length));
            }
        }
    }
    let to = |to: &Spot| {
        let direct = if to.edge == from.edge { (to.along - from.along).abs().into() } else { f64::INFINITY };
        network
            .exits(*to)
            .iter()
            .map(|exit| metres[exit.0 as usize] + f64::from(exit.1))
            .fold(direct, f64::min)
    };
    others.iter().map(to).collect()
}

#[test]
fn walks_are_never_shorter_than_the_shortest_and_hardly_longer_and_a_search_finds_the_shortest() {
    let random = &mut Random::new(1, 0);
    let map = Arc::new(grid(random));
    // Every other place is in one quarter, so that there are short walks too.
    let mut degrees =
        |index: usize| random.unit() * STEP * if index.is_multiple_of(2) { SIDE as f64 } else { 8.0 };
    let points: Vec<Point> = (0..120).map(|index| Point::new(degrees(index), degrees(index))).collect();
    let built = Streets::new(map.clone(), &points, &Control::default()).unwrap();
    let saved = postcard::from_bytes(&postcard::to_stdvec(&built.saved()).unwrap()).unwrap();
    let streets = Streets::restore(saved, Default::default()).unwrap();
    let spots: Vec<Spot> = streets.walks.spots.iter().map(|spot| spot.unwrap()).collect();
    for as_place in [true, false] {
        let mut excesses = Vec::new();
        for from in 0..40 {
            for (to, along) in shortest(&map.network, spots[from], &spots)
                .into_iter()
                .enumerate()
                .filter(|own| own.0 != from)
            {
                let (start, end) = ((points[from], as_place.then_some(from)), (points[to], Some(to)));
                let (straight, found) = (start.0.metres_to(end.0), streets.metres(start, end));
                assert_eq!((found, found.is_finite()), (streets.metres(end, start), along.is_finite()));
                if along.is_finite() {
                    let least =
                        (along + f64::from(spots[from].away + spots[to].away).min(straight)).max(straight);
                    assert!(found > least - 0.1 && found < 1.15 * least + 60.0, "{found} for {least}");
                    assert!((streets.exact_metres(start, end) - least).abs() < 0.1);
                    excesses.push(found / least - 1.0);
                    assert!(to % 7 > 0 || (length(&streets.path(start, end).unwrap()) - along).abs() < 0.5);
                }
            }
        }
        let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
        println!("mean {mean}, most {}", excesses.iter().copied().fold(0.0, f64::max));
        assert!(excesses.len() > 4000 && mean < 0.015, "{mean}");
    }
}

#[test]
fn a_position_far_from_every_street_is_estimated() {
    let streets =
        Streets::new(Arc::new(grid(&mut Random::new(2, 0))), &[Point::new(0.01, 0.01)], &Control::default())
            .unwrap();
    let (place, at_sea) = ((Point::new(0.01, 0.01), Some(0)), (Point::new(-0.01, 0.01), None));
    assert_eq!(streets.metres(place, at_sea), USUAL_DETOUR * place.0.metres_to(at_sea.0));
    assert_eq!(streets.path(place, at_sea), None);
}
