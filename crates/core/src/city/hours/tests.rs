use chrono::NaiveDateTime;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

/// Latitude, longitude and the minutes ahead of UTC.
type Site = (f64, f64, f64);

const ROME: Site = (41.9, 12.5, 60.0);
/// A Monday with no holiday near.
const MONDAY: &str = "2024-02-05";

fn place(text: &str, (lat, lon, _): Site) -> (Hours, PlaceData) {
    let data = PlaceData { lat: vec![lat], lon: vec![lon], hours: vec![text.into()], ..PlaceData::default() };
    (Hours::new(&data.hours), data)
}

fn clock(date: &str, days: u32, (.., utc_offset): Site) -> ClockSpan {
    let midnight: NaiveDateTime = format!("{date}T00:00:00").parse().unwrap();
    let local = midnight.and_utc().timestamp() as f64 / 60.0;
    ClockSpan { from: 0.0, to: f64::from(days) * 1440.0, local, utc_offset: Some(utc_offset) }
}

fn open_hours_at(site: Site, text: &str, clock: &[ClockSpan]) -> Vec<(f64, f64)> {
    let (hours, data) = place(text, site);
    let windows = hours.windows(0, &data, clock).unwrap_or_else(|| panic!("{text}: {:?}", refusal(text)));
    windows.iter().map(|window| (window.open / 60.0, window.close / 60.0)).collect()
}

fn open_hours(text: &str, date: &str, days: u32) -> Vec<(f64, f64)> {
    open_hours_at(ROME, text, &[clock(date, days, ROME)])
}

#[test]
fn reads_breaks_closed_days_and_nights() {
    let two_days = |text| open_hours(text, MONDAY, 2);
    assert_eq!(two_days("Mo-Fr 09:00-12:00,14:00-18:00; Tu off"), [(9.0, 12.0), (14.0, 18.0)]);
    assert_eq!(two_days("Mo 22:00-02:00"), [(22.0, 26.0)]);
    assert_eq!(two_days("Su 22:00-02:00"), [(0.0, 2.0)]);
    assert_eq!(two_days("Mo 11:00-26:00"), [(11.0, 26.0)]);
    assert_eq!(two_days("24/7"), [(0.0, 48.0)]);
    assert_eq!(two_days("10:00-16:00; Feb 05 off"), [(34.0, 40.0)]);
    assert_eq!(two_days("off"), []);
}

#[test]
fn combines_rules_by_their_separator() {
    let monday = |text| open_hours(text, MONDAY, 1);
    assert_eq!(monday("Mo-Fr 09:00-12:00; Mo 14:00-16:00"), [(14.0, 16.0)]);
    assert_eq!(monday("Mo-Fr 09:00-12:00, Mo 14:00-16:00"), [(9.0, 12.0), (14.0, 16.0)]);
    assert_eq!(monday("Mo-Fr 09:00-12:00; 14:00-16:00"), [(9.0, 12.0), (14.0, 16.0)]);
    assert_eq!(monday("09:00-18:00; Mo 12:00-13:00 off"), [(9.0, 12.0), (13.0, 18.0)]);
    assert_eq!(monday("Mo 09:00-12:00 || 11:00-15:00"), [(9.0, 15.0)]);
    assert_eq!(monday("Mo 09:00-12:00 || closed"), [(9.0, 12.0)]);
    assert_eq!(monday("Mo 09:00-12:00 || \"ring\""), [(9.0, 12.0)]);
    assert_eq!(monday("Su 20:00-03:00; Mo 10:00-12:00"), [(10.0, 12.0)]);
    assert_eq!(monday("Mo 10:00-12:00; Su 20:00-03:00"), [(0.0, 3.0), (10.0, 12.0)]);
}

#[test]
fn loose_spellings_mean_what_the_strict_one_does() {
    for (loose, strict) in [
        ("Mon - Thur, 11:00 AM - 10:00 PM", "Mo-Th 11:00-22:00"),
        ("Mo.-Fr.: 9.30 bis 18 Uhr, Sa.: 10-16", "Mo-Fr 09:30-18:00; Sa 10:00-16:00"),
        ("du lundi au vendredi de 9h à 17h30", "Mo-Fr 09:00-17:30"),
        ("weekdays 9-5 p.m.\nweekends\nnoon to midnight", "Mo-Fr 09:00-17:00; Sa,Su 12:00-24:00"),
        ("月～金 １０：００～１８：００", "Mo-Fr 10:00-18:00"),
        ("Fri 6pm till late", "Fr 18:00+"),
        ("10:00-12:00 14:00-16:00 Mo We/Fr", "Mo,We,Fr 10:00-12:00,14:00-16:00"),
        ("open 24 hours;; closed on Sundays", "Mo-Sa 00:00-24:00"),
        ("24/7; Dec 25th, 1 January off", "24/7; Dec 25,Jan 01 off"),
        ("24/7; Dec 24-26, 31 off", "24/7; Dec 24-Dec 26,Dec 31 off"),
        ("June - August 9-17", "Jun 01-Aug 31 09:00-17:00"),
        ("Apr 15-Oct: 10:00-12:00", "Apr 15-Oct 31 10:00-12:00"),
    ] {
        let year = |text| open_hours(text, "2024-01-01", 366);
        assert_eq!(year(loose), year(strict), "{loose}");
        assert!(!year(strict).is_empty(), "{strict}");
    }
}

#[test]
fn picks_the_days_of_the_calendar() {
    // Days of 2024, from 1.
    let days = |selector: &str| -> Vec<u32> {
        let windows = open_hours(&format!("{selector} 10:00-11:00"), "2024-01-01", 366);
        windows.iter().map(|(open, _)| (open / 24.0) as u32 + 1).collect()
    };
    assert_eq!(days("Dec 30-02"), [1, 2, 365, 366]);
    assert_eq!(days("2024 Feb"), Vec::from_iter(32..=60));
    assert_eq!(days("2023 Dec-2024 Jan"), Vec::from_iter(1..=31));
    assert_eq!(days("2023 Jun,Jul"), [0; 0]);
    assert_eq!(days("2020-2023"), [0; 0]);
    assert_eq!(days("Feb 29"), [60]);
    assert_eq!(days("easter -2 days, easter"), [89, 91]);
    assert_eq!(days("Jan, Feb Mo[1]"), [1, 36]);
    assert_eq!(days("Jan 02, Nov Th[4], Dec 25"), [2, 333, 360]);
    assert_eq!(days("Jan Su[-1]-Feb Fr[1]"), Vec::from_iter(28..=33));
    assert_eq!(days("Jan Sa[1] +1 day"), [7]);
    assert_eq!(days("week 52-02 Tu"), [2, 9, 359, 366]);
    assert_eq!(days("Dec PH"), [343, 360, 361]);
    assert_eq!(days("Aug PH -1 day"), [227]);
    assert_eq!(days("PH Mo"), [1, 92]);
}

#[test]
fn follows_the_clock_when_it_jumps() {
    // Two hours in, 02:00 becomes 03:00; or three hours in, 03:00 becomes 02:00.
    let jump = |at: f64, to: f64| {
        let day = clock(MONDAY, 1, ROME);
        let after = ClockSpan { from: at * 60.0, to: 540.0, local: day.local + to * 60.0, ..day };
        open_hours_at(ROME, "01:00-05:00", &[ClockSpan { to: at * 60.0, ..day }, after])
    };
    assert_eq!(jump(2.0, 3.0), [(1.0, 4.0)]);
    assert_eq!(jump(3.0, 2.0), [(1.0, 6.0)]);
}

#[test]
fn follows_the_sun_at_the_edges_of_the_map() {
    let hours = |site, text, date| {
        let windows = open_hours_at(site, text, &[clock(date, 1, site)]);
        Vec::from_iter(windows.iter().map(|(open, close)| (open.round(), close.round())))
    };
    let (svalbard, antarctica) = ((78.2, 15.6, 60.0), (-77.8, 166.7, 720.0));
    assert_eq!(hours(svalbard, "sunrise-sunset", "2024-06-21"), [(0.0, 24.0)]);
    assert_eq!(hours(svalbard, "sunrise-sunset", "2024-12-21"), []);
    assert_eq!(hours(svalbard, "sunset-sunrise", "2024-12-21"), [(0.0, 24.0)]);
    assert_eq!(hours(antarctica, "dawn-dusk", "2024-12-21"), [(0.0, 24.0)]);
    // Reykjavik's sun sets after midnight, and Kiritimati's clock is a day ahead of its longitude.
    assert_eq!(hours((64.15, -21.9, 0.0), "08:00-sunset", "2024-06-21"), [(0.0, 0.0), (8.0, 24.0)]);
    assert_eq!(hours((1.9, -157.4, 840.0), "sunrise-sunset", "2024-03-20"), [(7.0, 19.0)]);
    assert_eq!(hours(ROME, "18:00-sunset", "2024-12-21"), []);
    assert_eq!(hours(ROME, "(sunset-01:00)-02:00", "2024-12-21"), [(0.0, 2.0), (16.0, 24.0)]);
}

#[test]
fn the_sun_needs_a_position_and_an_offset() {
    let day = clock(MONDAY, 1, ROME);
    for (site, span) in [((f64::NAN, f64::NAN, 0.0), day), (ROME, ClockSpan { utc_offset: None, ..day })] {
        let (hours, data) = place("Su sunrise-sunset", site);
        assert_eq!(hours.windows(0, &data, &[span]), None);
    }
}

#[test]
fn does_not_guess() {
    for text in [
        "",
        ";",
        "ask at the door",
        "unknown",
        "\"by appointment\"",
        "Mo 25:00-99:00",
        "Mo 10:00",
        "Mo 10:00-12:00 \"",
        "We-Su 11-8",
        "7-10pm",
        "1900-2300",
        "Mo-Do 10:00-12:00",
        "Mar-Sa 10:00-12:00",
        "Mo-Fr 10:00-12:00 Sa 10:00-11:00",
        "10:00-18:00 Mo off",
        "Mo-Sa 10:00-18:00, PH",
        "Sa PH 10:00-18:00",
        "24/7; Dec 25, Su off",
        "24/7; Feb 30 off",
    ] {
        assert!(refusal(text).is_some(), "{text}");
    }
}

#[test]
fn any_text_is_refused_or_gives_ordered_windows() {
    let pieces: Vec<&str> = "Mo|Su|Su[-1]|Fr[5]|PH|SH|Feb|Dec|easter|week|2024|2099|0|1|29|31|53|999|-|-|,|;|:|/|+|\
        +999 days|-1 day|00:00|47:59|22:00-48:00|10:00-02:00|sunset|dawn|(dusk+11:59)|(dawn-11:59)|pm|off|\"é\"|24/7|[|İ"
        .split('|')
        .chain(["||"])
        .collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut read = 0;
    for _ in 0..200_000 {
        let length = random.random_range(1..8);
        let text = Vec::from_iter((0..length).map(|_| pieces[random.random_range(..pieces.len())])).join(" ");
        let site = (random.random_range(-90.0..=90.0), random.random_range(-180.0..=180.0), 840.0);
        let reach = if random.random_bool(0.5) { 5e9 } else { 7e7 };
        let span = ClockSpan { local: random.random_range(-reach..reach), ..clock(MONDAY, 3, site) };
        let (hours, data) = place(&text, site);
        let Some(windows) = hours.windows(0, &data, &[span]) else { continue };
        let edges = Vec::from_iter(windows.iter().flat_map(|window| [window.open, window.close]));
        assert!(edges.is_sorted_by(|a, b| a < b), "{text}");
        assert!(edges.iter().all(|edge| (span.from..=span.to).contains(edge)), "{text}");
        read += 1;
    }
    assert!(read > 5000, "only {read} were read");
}
