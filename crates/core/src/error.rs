//! The one error type, whose codes the package reports unchanged.

use std::borrow::Borrow;
use std::fmt;

/// The kind of a failure. `docs/errors.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    InvalidInput,
    LimitExceeded,
    FileError,
    BadFormat,
    BadData,
    Diverged,
    Aborted,
    BudgetTooSmall,
    Unreachable,
    Closed,
    ConstraintConflict,
    NoRouteFound,
    ModelCorrupt,
    ModelTooNew,
    Overloaded,
    Internal,
}

impl Code {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::InvalidInput => "INVALID_INPUT",
            Self::LimitExceeded => "LIMIT_EXCEEDED",
            Self::FileError => "FILE_ERROR",
            Self::BadFormat => "BAD_FORMAT",
            Self::BadData => "BAD_DATA",
            Self::Diverged => "DIVERGED",
            Self::Aborted => "ABORTED",
            Self::BudgetTooSmall => "BUDGET_TOO_SMALL",
            Self::Unreachable => "UNREACHABLE",
            Self::Closed => "CLOSED",
            Self::ConstraintConflict => "CONSTRAINT_CONFLICT",
            Self::NoRouteFound => "NO_ROUTE_FOUND",
            Self::ModelCorrupt => "MODEL_CORRUPT",
            Self::ModelTooNew => "MODEL_TOO_NEW",
            Self::Overloaded => "OVERLOADED",
            Self::Internal => "INTERNAL",
        }
    }
}

/// A piece of a message. Places and times stay values, so that a caller who knows names and units can put them in.
#[derive(Debug, Clone, PartialEq)]
pub enum Part {
    Text(String),
    Place(usize),
    Time(f64),
    /// With the index in the query.
    Booking(usize),
    Break(usize),
    /// Where in the input the cause lies.
    File(String),
    Line(u64),
}

impl From<&str> for Part {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Part {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// One thing that a query asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// With the index in the query.
    Booking(usize),
    Break(usize),
    MustVisit {
        place: usize,
        day: Option<usize>,
    },
    /// What this day avoids.
    Avoid(usize),
    /// A whole field of the query.
    Named(&'static str),
}

/// What stands in the way of every route.
#[derive(Debug, Clone, PartialEq)]
pub enum Cause {
    /// The budget is too small for the way from start to end, or for the required places and the named limits.
    Budget {
        required: bool,
        limits: Vec<&'static str>,
    },
    /// Opening hours leave no room for the place, and `required` is false for an endpoint. If no one place is at
    /// fault, the fields say what the trip needs, as for `Budget`.
    Closed {
        required: bool,
        limits: Vec<&'static str>,
    },
    /// There is no way from the first of the places to the second.
    NoWay,
    /// No route passes the required place.
    OutOfReach,
    /// The required place fits no day's budget.
    FitsNoDay,
    NoPosition,
    /// The required place is also one to avoid.
    Avoided,
    /// The required places alone weigh more than a limit allows.
    OverLimit {
        limit: &'static str,
        weight: f64,
        most: f64,
    },
    /// All places together weigh less than a limit asks for.
    UnderLimit {
        limit: &'static str,
        weight: f64,
        least: f64,
    },
    /// Each required place fits alone, but not all of them.
    RequiredTogether,
    /// The required places fit, but not in their fixed order.
    Order,
    /// There are routes, but none within these limits.
    Limits(Vec<&'static str>),
    /// No trip meets all of these, and one was found without any one of them.
    Demands(Vec<Demand>),
    /// The booking with this index is before its day starts, or long after it ends.
    BookedOutside {
        index: usize,
        is_early: bool,
    },
    /// Trips fit the typical times of rides, but none was found that fits the timetable.
    Timetable,
    /// No one constraint is known to be at fault.
    Unknown,
}

/// Why there is no route. `words.rs` puts it into words.
#[derive(Debug, Clone, PartialEq)]
pub struct NoRoute {
    pub cause: Cause,
    /// The places at fault. None stands for an endpoint that is a position.
    pub places: Vec<Option<usize>>,
    /// The day at fault, from 0, in a trip of several.
    pub day: Option<usize>,
    /// The budget that is too small, where it is one day's.
    pub budget: Option<f64>,
    /// A budget that would do.
    pub least_budget: Option<f64>,
    /// Whether it is proved that there is no route.
    pub proved: bool,
    /// Whether it is proved that no smaller budget than `least_budget` would do.
    pub least_is_proved: bool,
}

impl NoRoute {
    /// A cause that is proved.
    pub fn new(cause: Cause, places: impl IntoIterator<Item = usize>) -> Self {
        let places = places.into_iter().map(Some).collect();
        Self {
            cause,
            places,
            day: None,
            budget: None,
            least_budget: None,
            proved: true,
            least_is_proved: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Error {
    pub code: Code,
    pub parts: Vec<Part>,
    pub no_route: Option<Box<NoRoute>>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self::from_parts(code, vec![Part::Text(message.into())])
    }

    pub fn from_parts(code: Code, parts: Vec<Part>) -> Self {
        Self { code, parts, no_route: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.parts.iter().try_for_each(|part| match part {
            Part::Text(text) | Part::File(text) => formatter.write_str(text),
            Part::Line(line) => write!(formatter, "line {line}"),
            Part::Place(place) => write!(formatter, "place #{place}"),
            Part::Booking(index) => write!(formatter, "booking #{index}"),
            Part::Break(index) => write!(formatter, "break #{index}"),
            Part::Time(time) => write!(formatter, "{time}"),
        })
    }
}

impl std::error::Error for Error {}

/// Returns an error, by default [`Code::InvalidInput`], unless the condition holds.
#[macro_export]
macro_rules! ensure {
    ($condition:expr, $code:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::new($crate::Code::$code, format!($($message)+)).into());
        }
    };
    ($condition:expr, $($message:tt)+) => {
        $crate::ensure!($condition, InvalidInput, $($message)+)
    };
}

/// Refuses the first of the indices that is not below `count`.
pub fn in_range(name: &str, indices: impl IntoIterator<Item: Borrow<usize>>, count: usize) -> Result<()> {
    let beyond = indices.into_iter().map(|index| *index.borrow()).find(|&index| index >= count);
    ensure!(beyond.is_none(), "{name} has the index {}, but there are only {count}.", beyond.unwrap_or(0));
    Ok(())
}
