//! The names of variables, with their indices and their Greek letters.

/// Each Greek letter that TeX has a command for.
const GREEK: [(char, &str); 34] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

/// The name of the command, without its backslash.
pub fn greek_command(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(known, _)| *known == letter).map(|(_, command)| *command)
}

pub struct Name {
    pub letters: String,
    /// Numbers joined by commas. It may be empty.
    pub index: String,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').len());
        let greek = GREEK.iter().find(|(_, command)| *command == stem);
        Self {
            letters: greek.map_or_else(|| stem.to_owned(), |(letter, _)| letter.to_string()),
            index: index.trim_matches('_').replace('_', ","),
        }
    }

    pub fn latex(&self) -> String {
        let letter = |c: char| match greek_command(c) {
            Some(command) => format!("\\{command} "),
            None if c.is_ascii_alphanumeric() => c.to_string(),
            None if c == '_' => "\\_".to_owned(),
            None => format!("\\mbox{{[U+{:04X}]}}", u32::from(c)),
        };
        let letters: String = self.letters.chars().map(letter).collect();
        let letters = if self.letters.chars().count() > 1 { format!("\\mathit{{{letters}}}") } else { letters };
        if self.index.is_empty() { letters } else { format!("{}_{{{}}}", letters.trim_end(), self.index) }
    }

    pub fn mathml(&self) -> String {
        self.with_scripts(["", "msub"], "")
    }

    pub fn raised_mathml(&self, exponent: &str) -> String {
        self.with_scripts(["msup", "msubsup"], exponent)
    }

    /// In the first element if there is no index, and otherwise in the second.
    fn with_scripts(&self, [plain, indexed]: [&str; 2], exponent: &str) -> String {
        let letters = format!("<mi>{}</mi>", crate::render::escape(&self.letters));
        match (&self.index[..], plain) {
            ("", "") => letters,
            ("", _) => format!("<{plain}>{letters}{exponent}</{plain}>"),
            (index, _) => format!("<{indexed}>{letters}<mn>{index}</mn>{exponent}</{indexed}>"),
        }
    }
}
