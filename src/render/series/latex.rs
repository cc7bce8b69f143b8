//! A series as paragraphs and displays for the body of a document.
//!
//! The text is set ragged, so TeX can break a long formula in it at any width. A display cannot be broken, so a part
//! that is too wide for one gets a name, and follows as text.

use crate::questions::answer::Status;
use crate::render::Style;
use crate::render::latex::{self, DISPLAY_WIDTH, display, escaped, inline, poles};
use crate::render::math::Math;
use crate::render::record::Record;
use crate::render::typeset::{self, CountCase, CountCases, Typeset};
use crate::render::words::Reader;

/// The ems for the value and the index of a case, beside the brace and the words.
const CASE_WIDTH: f64 = 21.0;
/// What the range of r adds to a case.
const RANGE_WIDTH: f64 = 6.0;

fn closed_counts(CountCases { from, cases }: &CountCases) -> String {
    let range = |case: &CountCase| case.range.map(|(first, last)| format!(",\\ {first} \\le r \\le {last}"));
    let condition = |case: &CountCase| format!("t = {}{}", case.index.latex(), range(case).unwrap_or_default());
    let widest = |width: &dyn Fn(&CountCase) -> f64| cases.iter().map(width).fold(0.0, f64::max);
    let value_width = widest(&|case| case.value.running_width());
    let index_width = widest(&|case| case.index.width() + case.range.map_or(0.0, |_| RANGE_WIDTH));
    let body = match &cases[..] {
        [only] if only.range.is_none() && only.value.width() <= DISPLAY_WIDTH => {
            format!("\\[ N_t = {}. \\]", only.value.latex())
        }
        [only] if only.range.is_none() => format!("$N_t = {}$.", only.value.running_latex()),
        _ if value_width + index_width <= CASE_WIDTH => {
            let row =
                |case: &CountCase| format!("  {} & \\mbox{{if }} {}", case.value.slashed_latex(), condition(case));
            let rows: Vec<String> = cases.iter().map(row).collect();
            format!(
                "\\[ N_t = \\left\\{{ \\begin{{array}}{{ll}}\n{}.\n\\end{{array}} \\right. \\]",
                rows.join(", \\\\\n")
            )
        }
        _ => {
            let item = |case: &CountCase| {
                format!("\\item[] $N_t = {}$ \\quad if ${}$", case.value.running_latex(), condition(case))
            };
            let items: Vec<String> = cases.iter().map(item).collect();
            format!("\\begin{{itemize}}\n{}.\n\\end{{itemize}}", items.join(",\n"))
        }
    };
    format!("For $t \\ge {from}$, the number of solutions modulo $p^t$ is\n{body}")
}

impl Record {
    /// The paragraphs are apart by blank lines, and a formula ends its paragraph.
    pub(super) fn latex(&self, style: Style) -> String {
        let typeset = Typeset::new(self, style);
        let letter = if typeset.is_in_s() { 's' } else { 'T' };
        let is = if self.status == Status::Proved { "is" } else { "is conjectured to be" };
        let zeta = typeset.zeta().map(|zeta| {
            let substitution = if typeset.is_in_s() { "" } else { ", with $T = p^{-s}$," };
            format!("The zeta function{substitution} {is}\n{}", display('Z', &zeta, letter))
        });
        let poincare = typeset.poincare().map(|poincare| {
            let display = display('P', &poincare, 'x');
            format!("The Poincar\\'e series $\\sum N_t x^t$ {is}\n{display}")
        });
        let paragraphs = [
            sentences([self.latex_problem(), self.latex_doubt(), zeta]),
            sentences([self.latex_poles(), latex_density(&typeset)]),
            poincare,
            typeset.closed_counts().as_ref().map(closed_counts),
            self.latex_counts(&typeset),
        ];
        latex::paragraphs(paragraphs.into_iter().flatten())
    }

    fn latex_problem(&self) -> Option<String> {
        let region = self.latex_region(&[]).map(|region| format!(", and integrate {region}")).unwrap_or_default();
        let p = typeset::prime(&self.prime).running_latex();
        (!self.prime.is_empty()).then(|| format!("Take {} and $p = {p}${region}.", self.latex_definition(&[])))
    }

    /// Why there is no proof, and what to try.
    fn latex_doubt(&self) -> Option<String> {
        let note = escaped(self.note.as_deref()?);
        Some(match self.advice(Reader::Command) {
            Some(advice) => format!("The evidence is insufficient for a formula: {note}.\nTry {}.", escaped(&advice)),
            None => format!("What follows is not proved: {note}."),
        })
    }

    fn latex_poles(&self) -> Option<String> {
        Some(match &self.poles.as_ref()?[..] {
            [] => "It has no poles.".to_owned(),
            [only] => format!("Its poles have the real part {}.", poles(std::slice::from_ref(only)).concat()),
            several => format!("Its poles have the real parts {}.", poles(several).join(", ")),
        })
    }

    fn latex_counts(&self, typeset: &Typeset) -> Option<String> {
        let counts: Vec<String> = self.counts.iter().map(|count| inline(&typeset.count(count))).collect();
        (!counts.is_empty()).then(|| format!("From $N_0$ on, the counts begin\n{}.", counts.join(",\n")))
    }
}

fn latex_density(typeset: &Typeset) -> Option<String> {
    let values: Vec<String> = typeset.density()?.iter().map(Math::running_latex).collect();
    Some(format!(
        "The local density is $\\lim {} = {}$.",
        typeset.normalised_count().running_latex(),
        values.join(" = ")
    ))
}

fn sentences<const N: usize>(sentences: [Option<String>; N]) -> Option<String> {
    Some(sentences.into_iter().flatten().collect::<Vec<_>>().join("\n")).filter(|paragraph| !paragraph.is_empty())
}
