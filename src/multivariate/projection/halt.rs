//! The ways in which a projection stops short of a value.

use super::eliminants::Eliminant;
use crate::error::{Error, ErrorKind};
use crate::multivariate::curves::Stop;

/// Why a chart gave no value.
pub enum Halt {
    /// The chart has too few digits.
    Imprecise,
    /// These must be among the curves of the atlas.
    Needs(Vec<Eliminant>),
    /// It takes more than its allowance.
    Spent,
    /// It is past what is worth pursuing.
    Hopeless,
    Failed(Error),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Imprecise => Self::Imprecise,
            Stop::Failed(error) => error.into(),
        }
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::Limit { Self::Hopeless } else { Self::Failed(error) }
    }
}
