//! The one error type, whose codes the package reports unchanged.

/// The kind of a failure. `docs/errors.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    InvalidInput,
    LimitExceeded,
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

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub code: Code,
    /// Places appear as `place #7`, so that a caller who knows their names can put them in.
    pub message: String,
    /// For [`Code::BudgetTooSmall`]: the least budget that would do.
    pub least_budget: Option<f64>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), least_budget: None }
    }
}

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
