//! Long numbers to and from decimal text.

mod powers;
mod read;

pub use powers::PowerSum;
pub use read::read;
