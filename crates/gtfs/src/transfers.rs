//! `transfers.txt`, and the changes within a station. What is said of a station holds for each of its stops.

use std::collections::BTreeMap;

use triprec_core::city::transit::{ChangeRule, Transfer, USUAL_CHANGE_SECONDS};
use triprec_core::{Code, Lists, Result, limits};

use crate::patterns::Kept;
use crate::stops::Stops;
use crate::table::Tables;
use crate::values::{whole, whole_or};

const TABLE: &str = "transfers.txt";

struct Listed {
    /// Numbered within the feed.
    stops: [u32; 2],
    rule: ChangeRule,
    /// It is only about some lines or trips.
    is_particular: bool,
}

pub fn read(tables: &mut Tables, stops: &Stops, kept: &Kept, transfers: &mut Vec<Transfer>) -> Result<()> {
    let owners = (0..).zip(&stops.all).flat_map(|(stop, own)| {
        let owners = [Some(stop), own.station].into_iter().flatten();
        owners.filter_map(move |owner| Some((owner as usize, kept.get(stop)?)))
    });
    let members = Lists::grouped(stops.all.len(), owners);
    let is_station = |stop: u32| kept.get(stop).is_none() || members[stop as usize].len() > 1;
    let within = |station| Listed { stops: [station; 2], rule: ChangeRule::Usual, is_particular: false };
    let mut listed = Vec::from_iter(
        (0..stops.all.len() as u32).filter(|&stop| members[stop as usize].len() > 1).map(within),
    );
    let stations = listed.len();
    read_rows(tables, stops, &mut listed)?;
    // Each overrules those before it.
    listed[stations..].sort_by_key(|own| {
        (own.is_particular, own.stops.map(|stop| u8::from(!is_station(stop))).iter().sum::<u8>())
    });

    let pairs = listed
        .iter()
        .map(|own| own.stops.map(|stop| members[stop as usize].len()))
        .map(|[from, to]| from.saturating_mul(to));
    if pairs.fold(transfers.len(), usize::saturating_add) > limits::FEED_ROWS {
        let cause =
            format!("the feeds have over {} changes within and between their stations", limits::FEED_ROWS);
        return Err(tables.report.refusal(Code::LimitExceeded, "", None, &cause));
    }
    let mut rules = BTreeMap::new();
    for Listed { stops: [from, to], rule, is_particular } in listed {
        tables.control.check()?;
        for pair in members[from as usize]
            .iter()
            .flat_map(|&from| members[to as usize].iter().map(move |&to| [from, to]))
        {
            // The router knows stops alone. So a rule for some vehicles holds for all if it is stricter, and else for none.
            let known = match rules.get(&pair) {
                None | Some(ChangeRule::Usual) => ChangeRule::AtLeast(USUAL_CHANGE_SECONDS as u32),
                Some(&known) => known,
            };
            if !is_particular || rule > known {
                rules.insert(pair, rule);
            }
        }
    }
    transfers.extend(rules.into_iter().map(|(stops, rule)| Transfer { stops, rule }));
    Ok(())
}

fn read_rows(tables: &mut Tables, stops: &Stops, listed: &mut Vec<Listed>) -> Result<usize> {
    let columns = [
        "from_stop_id?",
        "to_stop_id?",
        "transfer_type?",
        "min_transfer_time?",
        "from_route_id?",
        "to_route_id?",
        "from_trip_id?",
        "to_trip_id?",
    ];
    tables.optional(TABLE, columns, |_, [from, to, kind, seconds, vehicles @ ..]| {
        let rule = match whole_or(kind, 0)? {
            3 => ChangeRule::Never,
            // These are about staying aboard from one trip to the next, which counts as a change here.
            4 | 5 => return Ok(()),
            0..=2 if !seconds.is_blank() && (whole(seconds)? > 0 || whole(kind) == Ok(2)) => {
                ChangeRule::AtLeast(whole(seconds)?)
            }
            1 => ChangeRule::AtLeast(0),
            0 | 2 => ChangeRule::Usual,
            _ => return Err(kind.is_not("from 0 to 5")),
        };
        let stops = [stops.ids.find(from, "stops.txt")?, stops.ids.find(to, "stops.txt")?];
        listed.push(Listed { stops, rule, is_particular: vehicles.iter().any(|own| !own.is_blank()) });
        Ok(())
    })
}
