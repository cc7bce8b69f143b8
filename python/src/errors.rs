//! The library's errors as Python's exceptions.

use igusa::ErrorKind;
use pyo3::PyErr;

pyo3::import_exception!(igusa._errors, InputError);
pyo3::import_exception!(igusa._errors, LimitError);
pyo3::import_exception!(igusa._errors, FailureError);

/// The exception of the error's kind, with the command's message.
pub fn exception(error: igusa::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Input => InputError::new_err(message),
        ErrorKind::Limit => LimitError::new_err(message),
        _ => FailureError::new_err(message),
    }
}
