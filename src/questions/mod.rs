//! The questions that every front end asks: which method answers, and with what status. Nothing here reads or prints.
//!
//! A question about one prime is a method of [`problem::Problem`], and is put with [`setting::Setting::ask`]. Any
//! other is a function of the polynomial and the setting.

pub mod answer;
pub mod compare;
pub mod count;
pub mod modulus;
pub mod polygon;
pub mod problem;
pub mod resolve;
pub mod roots;
pub mod sequence;
pub mod setting;
pub mod topology;
pub mod tree;
pub mod uniform;
