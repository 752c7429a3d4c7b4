//! Decodes arbitrary model files, and queries those that open. `docs/development.md` has the command.

#![no_main]

use libfuzzer_sys::fuzz_target;
use triprec_core::city::Location;
use triprec_core::city::hours::ClockSpan;
use triprec_core::model::Model;
use triprec_core::planning::{Day, Plan, PlanOptions, Query};
use triprec_core::scoring::{Interest, Traveller};
use triprec_core::{Code, Control};

fuzz_target!(|data: &[u8]| {
    let mut bytes = data.to_vec();
    // With a right length and checksum, the mutations reach what lies behind them.
    if bytes.len() >= 24 {
        bytes[16..24].copy_from_slice(&(data.len() as u64).to_le_bytes());
        let checksum = crc32fast::hash(&bytes[12..]);
        bytes[8..12].copy_from_slice(&checksum.to_le_bytes());
    }
    let Ok(model) = Model::decode(&bytes) else { return };
    let traveller = Traveller {
        user: model.user("u5"),
        history: vec![0],
        interests: vec![Interest::in_category(0)],
        offbeat: 0.5,
    };
    let clock = vec![ClockSpan { from: 0.0, to: 150.0, local: 29_000_040.0, utc_offset: Some(60.0) }];
    let days = vec![Day {
        start: Location::Place(0),
        end: Location::Anywhere,
        budget: 150.0,
        clock,
        must_visit: Vec::new(),
        avoid: Vec::new(),
        avoid_categories: Vec::new(),
    }];
    let query = Query { traveller, days, ..Query::default() };
    for scorer in ["ranker", "ctq"] {
        let options = PlanOptions { scorer: Some(scorer), ..PlanOptions::default() };
        let error = Plan::new(&model, &query, &options, &Control::default()).err();
        assert!(error.is_none_or(|error| error.code != Code::Internal));
    }
    assert!(model.similar(0, 3).is_ok() && model.rank_places(&query.traveller, 3, &[], &[]).is_ok());
});
