//! The weights of a real day. A worth or a price is in minutes of the traveller's time: a stop that is worth 40 is
//! worth 40 minutes of travel, and no more. A rate is worth for each minute. `candidates/worth.rs` has the formula.

/// The rate of travel, which sets the scale.
pub const TRAVEL: f64 = 1.0;
/// The rate of waiting. Above that of travel, so that a day takes another way rather than stand at a closed door.
pub const WAITING: f64 = 2.0;
/// The same where the query's own bookings, breaks or places may force a wait. Below that of travel, or the day would
/// walk in circles to fill it.
pub const FREE_TIME: f64 = 0.9;
/// The fare and the bother of a ride, from 0 up. So a leg is ridden only if that saves this much.
pub const RIDE: f64 = 7.0;
/// The bother and the risk of a change of vehicle, from 0 to 60.
pub const CHANGE: f64 = 5.0;

/// The likeliest stop of a query, for being that. From 100 up; more follows the ranker further afield.
pub const LIKELIEST_STOP: f64 = 250.0;
/// In (0, 1]. Where even the likeliest stop is less likely than this, the ratings say little, and count for less.
pub const LEAST_BEST_RATING: f64 = 0.15;
/// The city's best-known place, for that alone; and the same where popularity is only stated. The ratings then know
/// little but what is near, so fame must say more. From 0 up.
pub const FAME: f64 = 375.0;
pub const STATED_FAME: f64 = 1500.0;
/// Fame counts in full on a trip of the second of these minutes, and not at all on one of the first: in an hour people
/// see what is near, and in a few days they want to have seen the sights.
pub const FAME_RAMP: (f64, f64) = (180.0, 900.0);
/// In (0, 1]: a look from outside earns this share of what going in would, or a day would be all fronts and squares.
pub const A_LOOK: f64 = 0.45;
/// The rate of time spent at an unknown place, and at the best known. Around that of travel.
pub const TIME_WELL_SPENT: (f64, f64) = (0.3, 1.3);
/// Beyond this many minutes, a longer usual stay is no reason to choose a place.
pub const LONGEST_REWARDED_STAY: f64 = 90.0;

/// For a liking of 1: the further rate at the best-known place of its kind, which is above that of an ordinary sight and
/// below that of a city's very best; and the minutes for which it lasts, so that long visits do not take the whole day.
pub const LIKED: (f64, f64) = (7.0, 55.0);
/// In (0, 1): the share of its worth that a place keeps for each unit of dislike; and of dislike for its fame, which
/// must undo a lead of many times.
pub const DISLIKED: f64 = 0.25;
pub const TOO_FAMOUS: f64 = 0.15;

/// On a day of the first of these minutes, a likely stop is worth a brief look. From the second on, a place is worth
/// only the time that is spent there.
pub const LEISURE_RAMP: (f64, f64) = (120.0, 420.0);
/// In (0, 1]: what time at a place still counts for on the shortest day.
pub const LEAST_LEISURE: f64 = 0.3;
/// In (0, 1): this last share of a usual stay earns that share of the stay's mean rate, so it is the first to be cut.
pub const TAIL_OF_A_STAY: (f64, f64) = (0.25, 0.9);
/// A visit of under half its usual stay is a waste. On a leisurely day that half earns twice the mean rate, and at
/// least this rate; or for a meal, that. The stop is worth no more in all, so it is worth less if cut.
pub const CORE_OF_A_STAY: (f64, f64) = (2.0, 12.0);
/// No minute of a usual stay earns less, so that spare time goes to the stays. Above 0.
pub const LEAST_RATE: f64 = 0.25;
/// Beyond its usual stay, a place earns this share of its mean rate, and at most that rate. Below a full day's rates.
pub const LINGERING: (f64, f64) = (0.3, 2.0);
/// The least rate at a place that the query requires, above nearly any other's; and the rate at an endpoint.
pub const REQUIRED_RATE: f64 = 10.0;
pub const ENDPOINT_RATE: f64 = 6.0;

/// For a break: the best-known place against an unknown one, and the likeliest against an unlikely one. A rating
/// favours what is near the endpoints, so at its full worth lunch would be back beside the hotel.
pub const VENUE: (f64, f64) = (15.0, 37.5);
/// For taking a break at a required place: nobody has lunch next door to the restaurant that they came for.
pub const REQUIRED_VENUE: f64 = 120.0;
/// For moving a break from where the traveller's own stops have it. From 0 up; as much as half an hour's wait.
pub const MOVED_BREAK: f64 = 30.0 * FREE_TIME;

/// At an hour when few people go there, a place loses its worth and this rate for its longest stay. Above the rate of
/// waiting, so that waiting is better.
pub const OFF_HOURS_RATE: f64 = 4.0;
/// A sight or a park is in the open air, and loses only this share of its worth, in (0, 1). Before its first hour, it
/// loses no more than that rate for its usual stay, which is below the rate of waiting.
pub const OPEN_AIR_OFF_HOURS: (f64, f64) = (0.67, 0.5);
/// For a required place at such an hour. Small, as the traveller knows best.
pub const REQUIRED_OFF_HOURS: f64 = 30.0;
/// A second lunch or dinner. Above what any but the best restaurant is worth.
pub const REPEATED_MEAL: f64 = 2000.0;
/// A booking is reached this many minutes early, or else costs this much.
pub const BOOKING_MARGIN: (f64, f64) = (10.0, 2000.0);
/// The first stop too many, of a kind or in all; the second costs twice that. Above an ordinary stop's worth.
pub const ONE_TOO_MANY: f64 = 300.0;
/// A day should have a sight for each so many minutes. The first that it lacks costs this, and the second twice that.
pub const THIN_DAY: (f64, f64) = (90.0, 8.0);
/// A day without any sight: a trip's only day at the pace `full`; and one of several, on top of that.
pub const EMPTY_DAY: (f64, f64) = (125.0, 250.0);
/// A day of an alternative that has no stop but those of the trips before it.
pub const NOTHING_NEW: f64 = 300.0;
/// Two sights side by side that fall on different days cost this share of the lesser's worth, and at most that. The
/// price falls to nothing at so many metres apart.
pub const PARTED_NEIGHBOURS: (f64, f64) = (0.15, 20.0);
pub const NEIGHBOURHOOD: f64 = 250.0;

/// A long walk tires. Each minute of one beyond the first of these costs the second as well, which is from 0 up.
pub const FATIGUE: (f64, f64) = (20.0, 1.5);
/// The minutes of the longest walk, unless the query says.
pub const LONGEST_WALK: f64 = 45.0;
/// A longer walk costs more than any day is worth, so only a query that forces one gets one. Each minute too many costs
/// that as well, which leads the search to stops on the way.
pub const LONG_WALK: (f64, f64) = (50_000.0, 3.0);
/// A forced walk may grow by these minutes, to begin or end at a stop near by. Each further minute costs that.
pub const FORCED_WALK: (f64, f64) = (10.0, 100.0);

/// From 0 at the start of the ramp to 1 at its end.
pub fn along((from, to): (f64, f64), value: f64) -> f64 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}
