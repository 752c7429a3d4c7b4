use std::sync::Arc;

use super::facts::TripFacts;
use super::head::{Example, Head, Row};
use super::inputs::{Standing, WIDTH};
use super::train::examples;
use super::{Record, TrainingSet};
use crate::city::{City, PlaceData, Places, StayRule, Stays, TripIndex, Trips, Visit, nearest_neighbours};
use crate::embedding::EmbeddingOptions;
use crate::random::Random;
use crate::{Control, Lists};

const PLACES: usize = 10;

/// The examples of thirty random trips and of one more, whose middle stops and their stays are given.
fn examples_with(middle: [u32; 2], seconds: f64) -> Vec<Example> {
    let mut random = Random::new(1, 0);
    let places = Places::new(PlaceData {
        lat: (0..PLACES).map(|_| 45.0 + random.unit() / 200.0).collect(),
        lon: (0..PLACES).map(|_| 9.0 + random.unit() / 200.0).collect(),
        category: (0..PLACES as u32).map(|place| place % 3).collect(),
        hours: vec![String::new(); PLACES],
        table: Lists::grouped(PLACES, std::iter::empty()),
        minutes_per_metre: 0.015,
        ..PlaceData::default()
    });
    let mut trips = Trips { users: (0..31).map(|trip| trip % 4).collect(), places: Lists::default() };
    let mut visits = Lists::default();
    for trip in 0..31 {
        let mut order: Vec<u32> = (0..PLACES as u32).collect();
        random.shuffle(&mut order);
        let route = if trip < 30 { order[..4].to_vec() } else { vec![0, middle[0], middle[1], 1] };
        let visit = |(index, &place): (usize, &u32)| {
            let (arrival, is_varied) = (3600.0 * index as f64, trip == 30 && middle.contains(&place));
            Visit { place, arrival, departure: arrival + if is_varied { seconds } else { 600.0 } }
        };
        visits.push(route.iter().enumerate().map(visit));
        trips.places.push(route);
    }
    let (given_stays, user_ids) = (vec![f64::NAN; PLACES], vec![String::new(); 4]);
    let city = City {
        expected_stays: Vec::new(),
        places: Arc::new(places.unwrap()),
        given_stays,
        user_ids,
        trip_users: trips.users.clone(),
        visits,
    };
    let numbers: Vec<usize> = (0..31).collect();
    let set = TrainingSet {
        record: Record {
            places: &city.places,
            trips: &trips,
            index: &TripIndex::new(&trips, &city.places, 4),
            left_out: None,
        },
        visits: &city.visits,
        trip_numbers: &numbers,
        stays: &Stays::new(&city, &numbers, StayRule::Mean),
        embedding: EmbeddingOptions::default().resolve(PLACES, 4, 124, 0).unwrap(),
        without: &[],
        real_days: false,
    };
    let [timed, _] =
        examples(&set, None, &nearest_neighbours(&city.places.points, 4), &Control::default()).unwrap();
    timed
}

#[test]
fn no_input_of_an_example_has_seen_its_trip() {
    let labels = |example: &Example| example.rows.iter().map(|row| row.is_stop).collect::<Vec<_>>();
    let inputs =
        |example: &Example| (example.trip, example.rows.iter().map(|row| row.inputs).collect::<Vec<_>>());
    let (before, after) = (examples_with([2, 3], 600.0), examples_with([7, 8], 3000.0));
    let (own, others): (Vec<_>, Vec<_>) =
        before.iter().zip(&after).partition(|(a, b)| labels(a) != labels(b));
    assert_eq!((own.len(), others.len()), (1, 30));
    assert_eq!(inputs(own[0].0), inputs(own[0].1));
    assert!(others.iter().all(|(a, b)| inputs(a) != inputs(b)), "the other examples do see it");
}

#[test]
fn fitting_recovers_planted_weights_and_probabilities() {
    let mut random = Random::new(2, 0);
    let planted = |inputs: &[f32]| 2.0 * inputs[0] - inputs[5] + 0.5 * inputs[WIDTH - 1];
    let mut example = || {
        let mut row = || Row {
            is_known: true,
            inputs: std::array::from_fn(|_| 2.0 * random.unit() as f32 - 1.0),
            is_stop: false,
            weight: 1.0,
        };
        let mut rows: Vec<Row> = (0..8).map(|_| row()).collect();
        let odds: Vec<f64> = rows.iter().map(|row| f64::from(planted(&row.inputs)).exp()).collect();
        rows[random.roulette(&odds)].is_stop = true;
        Example { trip: TripFacts::default(), rows }
    };
    let head = Head::fit(
        &(0..8000).map(|_| example()).collect::<Vec<_>>(),
        &super::priors::heads(true)[0],
        [40.0, 5.0],
        &Control::default(),
    )
    .unwrap();
    for index in 0..WIDTH {
        let alone: [f32; WIDTH] = std::array::from_fn(|other| f32::from(other == index));
        assert!(
            (head.choice[index] - planted(&alone)).abs() < 0.15,
            "weight {index} is {}",
            head.choice[index]
        );
    }
    let scores = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 3f32.ln()];
    let probabilities = scores
        .map(|score| head.probability(&TripFacts::default(), Standing { score, log_total: 10f32.ln() }));
    assert!(
        (probabilities[0] - 0.1).abs() < 0.02 && (probabilities[7] - 0.3).abs() < 0.03,
        "{probabilities:?}"
    );
}
