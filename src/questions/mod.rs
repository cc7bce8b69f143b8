//! The questions that every front end asks: which method answers, and with what status. Nothing here reads or prints.

pub mod answer;
pub mod compare;
pub mod modulus;
pub mod problem;
pub mod resolve;
pub mod setting;
pub mod topology;
pub mod uniform;
