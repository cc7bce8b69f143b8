//! A formula in p as text and as LaTeX.

use super::{Class, UniformRecord, listed, styled};
use crate::questions::answer::Status;
use crate::render::Style;
use crate::render::latex::{self, display, escaped, inline};
use crate::render::math::{Math, wrapped};
use crate::render::ratio::Ratio;
use crate::render::record::Record;
use crate::render::series::ABRIDGED;
use crate::render::typeset::{self, Typeset};
use crate::render::words::poles_text;

/// What may turn an `insufficient` answer into a formula.
const ADVICE: &str = "a longer --time-limit, --local for the origin alone, or igusa series at one prime";

impl UniformRecord {
    /// The exceptional primes at which Z is known.
    fn exceptions(&self, style: Style) -> impl Iterator<Item = (&Record, Ratio)> {
        self.exceptional.iter().filter_map(move |record| Some((record, Typeset::new(record, style).zeta()?)))
    }

    /// Whatever falls short of a proof is said first.
    pub(super) fn text(&self, style: Style, abridged: bool) -> String {
        let status = format!("status: {}", self.status);
        let mut lines = vec![format!("{}, T = p^-s", self.subject.title())];
        lines.extend(self.note.iter().map(|note| format!("{status}: {note}")));
        lines.extend(self.formula.is_none().then(|| format!("try: {ADVICE}")));
        lines.extend(self.lines(style, abridged));
        lines.extend(self.note.is_none().then_some(status));
        lines.join("\n") + "\n"
    }

    /// The formulas, and what is not claimed.
    pub(in crate::render) fn lines(&self, style: Style, abridged: bool) -> Vec<String> {
        let (mut lines, mut has_gaps) = (Vec::new(), false);
        let mut equation = |indent: &str, zeta: Ratio| {
            let whole = zeta.math();
            let shown = abridged.then(|| whole.abridged()).filter(|shown| *shown != whole);
            has_gaps |= shown.is_some();
            let line = format!("{indent}Z(s) = {}", shown.unwrap_or(whole).text());
            if style == Style::Expanded { line } else { wrapped(&line) }
        };
        if let Some(formula) = &self.formula {
            lines.extend([self.scope(Math::text) + ":", equation("  ", styled(formula, style))]);
            lines.extend(self.definitions().map(|line| format!("  {line}")));
            for Class { modulus, residues, formula, .. } in &self.classes {
                lines.push(format!("  that is, for p = {} mod {modulus}:", listed(residues).join(", ")));
                lines.push(equation("    ", styled(formula, style)));
            }
            lines.push(format!("  poles: {}", poles_text(&self.poles)));
        }
        for (record, zeta) in self.exceptions(style) {
            lines.extend([format!("p = {}:", record.prime), equation("  ", zeta)]);
        }
        lines.into_iter().chain(self.caveats()).chain(has_gaps.then(|| ABRIDGED.to_owned())).collect()
    }

    pub(super) fn latex(&self, style: Style) -> String {
        let (problem, letter) = (self.subject.problem(), if style == Style::S { 's' } else { 'T' });
        let region = problem.latex_region(&[]).map(|region| format!(", and integrate {region}")).unwrap_or_default();
        let mut paragraphs = vec![format!("Take {}{region}. Put $T = p^{{-s}}$.", problem.latex_definition(&[]))];
        paragraphs.extend(self.note.iter().map(|note| format!("No formula is proved: {}.", escaped(note))));
        if let Some(formula) = &self.formula {
            let zeta = |formula: &str| display('Z', &styled(formula, style), letter);
            paragraphs.push(format!("Then, {},\n{}", self.scope(inline), zeta(formula)));
            paragraphs.extend(self.point_counts.iter().map(|count| format!("Here {}.", count.latex())));
            for Class { modulus, residues, formula, .. } in &self.classes {
                let residues = listed(residues).join(",\\allowbreak ");
                paragraphs.push(format!("For $p \\equiv {residues} \\pmod{{{modulus}}}$ this is\n{}", zeta(formula)));
            }
        }
        for (record, zeta) in self.exceptions(style) {
            let hedge = if record.status == Status::Proved { "" } else { " conjecturally," };
            let p = typeset::prime(&record.prime).running_latex();
            paragraphs.push(format!("At $p = {p}$,{hedge}\n{}", display('Z', &zeta, letter)));
        }
        latex::paragraphs(paragraphs)
    }
}

impl super::PointCount {
    pub(in crate::render) fn latex(&self) -> String {
        self.definition("${} \\ne 0$", inline).replace("$ = $", " = ")
    }
}
