//! Exact Igusa zeta functions.
#![allow(dead_code)]
mod arith;
mod error;
mod limits;
mod work;
