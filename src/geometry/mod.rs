//! Cones, curves and resolutions. Nothing here knows about zeta functions.

pub mod cones;
pub mod resolution;
