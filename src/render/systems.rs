//! What the algebra systems write differently.

use super::Format;

impl Format {
    /// Makes a name stand for an indeterminate over Q.
    pub(super) fn declare(self, name: &str) -> String {
        match self {
            Self::Sage => format!("{name} = polygen(QQ, '{name}')\n"),
            Self::Gp => format!("{name} = '{name};\n"),
            Self::Magma => format!("_<{name}> := RationalFunctionField(Rationals());\n"),
            _ => format!("Clear[{name}];\n"),
        }
    }

    pub(super) fn assign(self, name: &str, value: &str) -> String {
        match self {
            Self::Sage => format!("{name} = {value}\n"),
            Self::Magma => format!("{name} := {value};\n"),
            _ => format!("{name} = {value};\n"),
        }
    }

    pub(super) fn brackets(self) -> [&'static str; 2] {
        if self == Self::Mathematica { ["{", "}"] } else { ["[", "]"] }
    }

    pub(super) fn list(self, entries: &[impl std::borrow::Borrow<str>]) -> String {
        self.brackets().join(&entries.join(", "))
    }
}
