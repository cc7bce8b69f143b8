//! The error type of the whole crate.

use std::fmt;

/// Why a request was not answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or the method does not apply to it.
    Input,
    /// The input or its result is past a stated limit of size or time.
    Limit,
    /// Reading or writing failed, or a check did not hold.
    Failure,
    /// A [`Monitor`](crate::Monitor) cancelled the computation.
    Cancelled,
}

/// An error whose message names the cause and, where there is one, the remedy.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// Whether a search was cut short by its time limit.
    is_late: bool,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// How a method that does not apply ends its message. A comparison of all the methods leaves it out.
pub(crate) const USE_DIGITS: &str = "; use --method digits";

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), is_late: false }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn late() -> Self {
        Self { is_late: true, ..Self::limit("the search passed its time limit; raise --time-limit") }
    }

    /// The error to report when other methods failed before this one. If one of them ran out of time, more time may
    /// bring an answer, whatever limit this one met.
    pub(crate) fn after(self, earlier: impl IntoIterator<Item = Self>) -> Self {
        earlier.into_iter().find(|error| error.is_late && self.kind == ErrorKind::Limit).unwrap_or(self)
    }

    pub(crate) fn failure(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Failure, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the computation was cancelled")
    }

    pub(crate) fn followed_by(self, more: impl fmt::Display) -> Self {
        Self { message: format!("{}{more}", self.message), ..self }
    }

    /// The same error, with the place where it arose in front.
    pub(crate) fn within(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// `text` with its middle cut out if it is too long to quote in a message or a label.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let tail = most / 3;
    let start: String = text.chars().take(most - tail - 1).collect();
    let end: String = text.chars().skip(length - tail).collect();
    format!("{start}…{end}")
}

#[cfg(test)]
mod tests {
    use super::Error;

    #[test]
    fn a_time_limit_is_reported_before_the_limit_of_a_later_method() {
        assert!(Error::limit("fibres").after([Error::limit("flats"), Error::late()]).is_late);
        assert_eq!(Error::limit("fibres").after([Error::limit("flats")]).message, "fibres");
        assert_eq!(Error::failure("a fault").after([Error::late()]).message, "a fault");
    }
}
