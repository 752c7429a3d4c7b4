use super::batched::Batched;
use super::literal::Literal;
use super::train::{Kernel, draw_negative};
use super::*;
use crate::random::Random;
use crate::{Code, Control};

const TRIP: TripRef = TripRef { user: 1, places: &[4, 0, 2] };

fn settings(places: usize, options: EmbeddingOptions) -> Settings {
    options.resolve(places, 3, 1000, 1).unwrap()
}

fn random_embedding(places: usize, dimensions: usize) -> Embedding {
    let mut random = Random::new(3, 0);
    let mut values = |count: usize| (0..count).map(|_| random.unit() as f32 - 0.5).collect::<Vec<_>>();
    Embedding {
        dimensions,
        places: values(places * dimensions),
        users: values(3 * dimensions),
        popularity: values(places),
    }
}

fn flat(embedding: &Embedding) -> Vec<f64> {
    embedding
        .places
        .iter()
        .chain(&embedding.users)
        .chain(&embedding.popularity)
        .map(|&value| f64::from(value))
        .collect()
}

#[test]
fn the_literal_step_is_the_gradient_of_equation_14() {
    let (places, dimensions, positive, negative) = (6, 3, 0, 5);
    let options =
        EmbeddingOptions { dimensions: Some(dimensions), learning_rate: Some(0.1), ..Default::default() };
    let settings = settings(places, options);
    let objective = |theta: &[f64]| {
        let row = |index: usize| &theta[index * dimensions..][..dimensions];
        let popularity = |place: usize| theta[(places + 3) * dimensions + place];
        let context = [row(places + 1), row(4), row(2)];
        let apart = |axis: usize| row(positive)[axis] - row(negative)[axis];
        let z = (0..dimensions)
            .map(|axis| apart(axis) * context.iter().map(|row| row[axis]).sum::<f64>())
            .sum::<f64>()
            + popularity(positive)
            - popularity(negative);
        let involved = [
            context.concat(),
            row(positive).to_vec(),
            row(negative).to_vec(),
            vec![popularity(positive), popularity(negative)],
        ];
        -(-z).exp().ln_1p()
            - f64::from(settings.regularization)
                * involved.concat().iter().map(|value| value * value).sum::<f64>()
    };
    let before = random_embedding(places, dimensions);
    let mut literal = Literal::new(before.clone(), &settings);
    literal.step(TRIP, positive, negative);
    let (before, after) = (flat(&before), flat(&literal.into_embedding()));
    for index in 0..before.len() {
        let at = |shift: f64| {
            let mut theta = before.clone();
            theta[index] += shift;
            objective(&theta)
        };
        let slope = (at(1e-6) - at(-1e-6)) / 2e-6;
        assert!(((after[index] - before[index]) / 0.1 - slope).abs() < 1e-5, "parameter {index}");
    }
}

#[test]
fn the_fast_kernel_steps_as_the_literal_one_does() {
    let all_factors = [
        Factors::ALL,
        Factors { cooccurrence: false, ..Factors::ALL },
        Factors { cooccurrence: true, ..Factors::NONE },
    ];
    for (places, dimensions, negatives) in
        [(7, 3, None), (40, 12, None), (90, 12, Some(16)), (90, 20, Some(19))]
    {
        for factors in all_factors {
            // At a small rate, one step for a whole trip and one for each pair agree to first order.
            let options = EmbeddingOptions {
                dimensions: Some(dimensions),
                learning_rate: Some(1e-4),
                negatives,
                ..Default::default()
            };
            let settings = Settings { factors, ..settings(places, options) };
            let mut before = random_embedding(places, dimensions);
            if !factors.users {
                before.users.fill(0.0);
                before.popularity.fill(0.0);
            }
            let trips = [TRIP, TripRef { user: 0, places: &[3] }];
            let (mut literal, mut random) = (Literal::new(before.clone(), &settings), Random::new(5, 0));
            for trip in trips {
                let shared: Vec<usize> = match negatives {
                    Some(count) => {
                        (0..count).map(|_| draw_negative(trip.places, places, &mut random)).collect()
                    }
                    None => (0..places).filter(|&place| !trip.places.contains(&(place as u32))).collect(),
                };
                for &positive in trip.places {
                    shared.iter().for_each(|&negative| literal.step(trip, positive as usize, negative));
                }
            }
            let mut batched = Batched::new(before.clone(), &settings);
            batched.learn(&trips, &mut Random::new(5, 0));
            let (expected, actual) = (flat(&literal.into_embedding()), flat(&batched.into_embedding()));
            for ((before, expected), actual) in flat(&before).iter().zip(expected).zip(actual) {
                assert!(
                    (actual - expected).abs() < 0.01 * (expected - before).abs() + 8e-6,
                    "{places} places, {factors:?}"
                );
            }
        }
    }
}

/// Users keep to the even or to the odd places, and a third of their trips also pass place 0 or 1.
fn planted(places: usize, trips: usize) -> Vec<(u32, Vec<u32>)> {
    let mut random = Random::new(9, 0);
    let trip = |index: usize| {
        let user = index as u32 % 40;
        let mut stops: Vec<u32> = (0..3).map(|_| 2 * random.below(places / 2) as u32 + user % 2).collect();
        stops.extend(random.chance(0.33).then_some(user % 2));
        stops.sort_unstable();
        stops.dedup();
        (user, stops)
    };
    (0..trips).map(trip).collect()
}

fn train_planted(places: usize, trips: usize, options: EmbeddingOptions) -> crate::Result<Embedding> {
    let planted = planted(places, trips);
    let trips: Vec<TripRef> = planted.iter().map(|(user, places)| TripRef { user: *user, places }).collect();
    train(&trips, places, 40, &settings(places, options), &Control::default())
}

#[test]
fn every_kernel_recovers_planted_tastes_and_popularity() {
    let default = EmbeddingOptions::default();
    let cases = [
        (20, 600, default),
        (20, 600, EmbeddingOptions { literal: true, ..default }),
        (100, 2000, default),
        (100, 40_000, EmbeddingOptions { epochs: Some(8), ..default }),
    ];
    for (places, trips, options) in cases {
        let embedding = train_planted(places, trips, options).unwrap();
        for user in 0..40 {
            let mut ranked: Vec<usize> = (0..places).collect();
            ranked.sort_by(|&a, &b| {
                embedding
                    .affinity(b, embedding.user(user))
                    .total_cmp(&embedding.affinity(a, embedding.user(user)))
            });
            let own = ranked[..places / 2].iter().filter(|&&place| place % 2 == user % 2).count();
            assert!(own * 10 >= places / 2 * 9, "{places} places, {trips} trips: user {user} has {own}");
        }
        assert!((2..places).all(|place| embedding.popularity[place] < embedding.popularity[place % 2]));
        assert!((4..places).all(|place| (dot(embedding.place(2), embedding.place(place))
            > dot(embedding.place(3), embedding.place(place)))
            == (place % 2 == 0)));
    }
}

#[test]
fn shards_give_one_model_on_any_number_of_threads() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            train_planted(100, 40_000, EmbeddingOptions { epochs: Some(2), ..Default::default() }).unwrap()
        })
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn the_defaults_bear_a_log_of_long_trips_by_one_user() {
    let mut random = Random::new(2, 0);
    let mut all: Vec<u32> = (0..70).collect();
    let lists: Vec<Vec<u32>> = (0..3000)
        .map(|_| {
            random.shuffle(&mut all[..40]);
            all[..32].to_vec()
        })
        .collect();
    let trips: Vec<TripRef> = lists.iter().map(|places| TripRef { user: 0, places }).collect();
    let embedding =
        train(&trips, 70, 1, &settings(70, EmbeddingOptions::default()), &Control::default()).unwrap();
    let affinity = |place| embedding.affinity(place, embedding.place(0));
    assert!((1..40).all(|visited| (40..70).all(|never| affinity(visited) > affinity(never))));
}

#[test]
fn divergence_is_an_error() {
    for (places, trips) in [(20, 600), (100, 600), (100, 40_000)] {
        let error =
            train_planted(places, trips, EmbeddingOptions { learning_rate: Some(5e3), ..Default::default() })
                .unwrap_err();
        assert_eq!(error.code, Code::Diverged);
    }
}
