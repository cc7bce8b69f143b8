//! `igusa._native`, the compiled part of the Python package.
//!
//! It uses only the public API of `igusa`. The Python modules check the arguments before they come here, and make
//! classes of the plain values that go back. `igusa/_native.pyi` has the signatures.

mod answers;
mod arguments;
mod errors;
mod experiments;
mod integers;
mod polynomial;
mod threads;
mod writer;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `igusa` command, and gives its exit status. It takes over the process.
#[pyfunction]
fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| igusa::command_line_with(arguments))
}

// The GIL is what keeps a fork away from the list of idle threads.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use super::{
        command_line,
        experiments::{Results, load, merge, results_from_json, run, starter},
        integers::{Integers, decimal, primes_between},
        polynomial::{Polynomial, fit_sequence},
        threads::{end_idle_threads, seconds_computing, set_threads},
        writer::{Writer, writer_from_json},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
