//! What the algebra systems write differently.

use super::Format;
use super::expression::{SUMMED_TERMS, group_size};
use super::math::{Math, Signed};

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

    /// A formula that a record stores.
    pub(super) fn typed(self, formula: &str) -> String {
        self.translated(&Math::stored(formula)).text()
    }

    fn translated(self, formula: &Math) -> Math {
        let call = |magma: &str, mathematica: &str, a: &Math, b: &Math| match self {
            Self::Magma => Math::Name(format!("{magma}({}, {})", a.text(), b.text())),
            Self::Mathematica => Math::Name(format!("{mathematica}[{}, {}]", a.text(), b.text())),
            _ => formula.clone(),
        };
        match formula {
            Math::Gcd(a, b) => call("Gcd", "GCD", a, b),
            Math::Kronecker(a, b) => call("KroneckerSymbol", "KroneckerSymbol", a, b),
            Math::Name(name) if self == Self::Mathematica => Math::Name(name.replace('_', "")),
            Math::Sum(terms) if terms.len() > SUMMED_TERMS => {
                let group = |group: &[Signed]| self.translated(&Math::Sum(group.to_vec())).signed(false);
                Math::Sum(terms.chunks(group_size(terms.len())).map(group).collect())
            }
            _ => formula.with_parts(&|part| self.translated(part)),
        }
    }

    pub(super) fn brackets(self) -> [&'static str; 2] {
        if self == Self::Mathematica { ["{", "}"] } else { ["[", "]"] }
    }

    pub(super) fn list(self, entries: &[impl std::borrow::Borrow<str>]) -> String {
        self.brackets().join(&entries.join(", "))
    }
}
