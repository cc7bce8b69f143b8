//! Long numbers to and from decimal text.

mod powers;
mod read;

pub use powers::{PowerSum, progressions};
pub use read::read;
