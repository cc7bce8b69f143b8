//! What a series and a table share in LaTeX: users' text, polynomials, poles and named parts of formulas.
//!
//! Nothing here needs a package.

use super::math::{Math, greek_command};
use super::ratio::Ratio;
use super::record::{Pole, Record};
use crate::error::shorten;

/// The ems right of `Z(s) =`. A line of the standard classes has 32.5 at the least.
pub const DISPLAY_WIDTH: f64 = 28.5;
/// A polynomial that is not typeset is quoted up to this length.
const QUOTED: usize = 200;
/// A line may break in a word after so many characters.
const LONGEST_WORD: usize = 12;
/// The letters beyond ASCII that LaTeX's default fonts can compose.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”…";

/// Text that TeX prints, and never obeys.
pub fn escaped(text: &str) -> String {
    let (mut latex, mut word) = (String::new(), 0);
    for c in text.chars() {
        let glyphs = match c {
            _ if c.is_whitespace() || c.is_control() => " ".to_owned(),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' => "\\textbackslash{}".to_owned(),
            '^' | '~' => format!("\\{c}{{}}"),
            '<' | '>' | '|' => format!("${c}$"),
            '"' => "''".to_owned(),
            '-' | '−' => "-{}".to_owned(),
            _ if c.is_ascii() || ACCENTED.contains(c) => c.to_string(),
            _ => greek_command(c)
                .map_or_else(|| format!("\\allowbreak[U+{:04X}]", u32::from(c)), |name| format!("$\\{name}$")),
        };
        word = if glyphs == " " { 0 } else { word + 1 };
        if word > LONGEST_WORD {
            latex += "\\allowbreak\n";
            word = 1;
        }
        latex += &glyphs;
    }
    latex
}

/// For a paragraph.
pub fn inline(formula: &Math) -> String {
    format!("${}$", formula.running_latex())
}

/// `where B(T) = … and D(T) = …`, if any part has a name.
pub fn definitions(named: &[(Math, Math)]) -> Option<String> {
    let equations: Vec<String> =
        named.iter().map(|(name, value)| format!("${} = {}$", name.latex(), value.running_latex())).collect();
    (!named.is_empty()).then(|| format!("where~{}", equations.join("\nand~")))
}

/// Z or P, written in a variable, as the end of a sentence.
pub fn display(name: char, function: &Ratio, variable: char) -> String {
    let (left, parts) = if name == 'Z' { ("Z(s)", ['B', 'D']) } else { ("P(x)", ['A', 'C']) };
    equation(left, function, parts.map(|part| Math::Applied(part, variable)))
}

/// A part that is too wide for a display gets one of these names, and follows as text.
pub fn equation(left: &str, function: &Ratio, names: [Math; 2]) -> String {
    let (formula, named) = function.fitted(DISPLAY_WIDTH, names);
    match definitions(&named) {
        // TeX breaks such a line between its fractions.
        Some(_)
            if function.is_sum_of_fractions()
                && function.terms.iter().all(|term| term.size.width() <= DISPLAY_WIDTH) =>
        {
            format!("$\\displaystyle {left} = {}$.", function.math().latex())
        }
        Some(_) if named[0].0 == formula => format!("${left} = {}$.", function.math().running_latex()),
        Some(definitions) => format!("\\[ {left} = {}, \\]\n{definitions}.", formula.latex()),
        None => format!("\\[ {left} = {}. \\]", formula.latex()),
    }
}

/// Ragged text, in which TeX can break a long formula at any width.
pub fn paragraphs(paragraphs: impl IntoIterator<Item = String>) -> String {
    let text = paragraphs.into_iter().collect::<Vec<_>>().join("\n\n");
    format!("\\begin{{flushleft}}\\setlength{{\\parskip}}{{1ex}}\n{text}\n\\end{{flushleft}}\n")
}

/// The real parts, with each order above 1.
pub fn poles(poles: &[Pole]) -> Vec<String> {
    let pole = |Pole { real_part, order }: &Pole| {
        inline(&Math::rational(real_part)) + &if *order > 1 { format!(" (order~{order})") } else { String::new() }
    };
    poles.iter().map(pole).collect()
}

impl Record {
    /// One of the problem's texts as its equations, or else quoted.
    pub(super) fn latex_of(&self, text: &str, parameters: &[String]) -> String {
        match Math::typed(text, &self.variables, parameters) {
            Some(equations) => equations.iter().map(inline).collect::<Vec<_>>().join(", "),
            None => format!("\\texttt{{{}}}", escaped(&shorten(text, QUOTED))),
        }
    }

    /// `f = …`, or the list of a system.
    pub(super) fn latex_definition(&self, parameters: &[String]) -> String {
        let equations = self.latex_of(&self.polynomial, parameters);
        match equations.strip_prefix('$') {
            _ if self.system => format!("the system {equations}"),
            Some(formula) => format!("$f = {formula}"),
            None => format!("$f =$ {equations}"),
        }
    }

    /// The origin and the form, for a function that has no prime.
    pub(super) fn latex_germ(&self, parameters: &[String]) -> Option<String> {
        let form = self.form.iter().map(|form| format!("with the form {}", self.latex_of(form, parameters)));
        self.local.then(|| "at the origin".to_owned()).into_iter().chain(form).reduce(|a, b| format!("{a}, {b}"))
    }

    /// Where and against what the integral is taken, unless that is Z_p^n with its own measure.
    pub(super) fn latex_region(&self, parameters: &[String]) -> Option<String> {
        let n = self.dimension();
        let space = match (self.local, n) {
            (true, 1) => "$p\\mathbf{Z}_p$".to_owned(),
            (true, _) => format!("$(p\\mathbf{{Z}}_p)^{{{n}}}$"),
            (false, 1) => "$\\mathbf{Z}_p$".to_owned(),
            (false, _) => format!("$\\mathbf{{Z}}_p^{{{n}}}$"),
        };
        let points = match (self.primitive, &self.units) {
            (true, _) => "the primitive points of ",
            (false, Some(_)) => "the points of ",
            (false, None) => "",
        };
        let units = self.units.iter().map(|units| format!(" at which {} is a unit", self.latex_of(units, parameters)));
        let form = self
            .form
            .iter()
            .map(|form| format!(", against $|G|\\,dx$ for the form $G =$ {}", self.latex_of(form, parameters)));
        (!self.region_text().is_empty())
            .then(|| format!("over {points}{space}{}", units.chain(form).collect::<String>()))
    }
}
