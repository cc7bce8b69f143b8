//! Cones, curves and resolutions. Nothing here knows about zeta functions.

pub mod cones;
pub mod curve_points;
pub mod flats;
pub mod polytope;
pub mod resolution;
