//! What the integration tests share: seeded inputs, an independent counter, and a way to run the command.
#![allow(dead_code, reason = "each test file uses only part of it")]

pub mod families;
pub mod formula;

use igusa::{BigInt, BigRational, BigUint, Options, Polynomial, Prime, RationalFunction, Series, Status};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

/// A xorshift generator.
pub struct Random(u64);

impl Random {
    /// IGUSA_SEED gives every test other inputs.
    pub fn new(seed: u64) -> Self {
        static SEED: LazyLock<u64> = LazyLock::new(|| setting("IGUSA_SEED").unwrap_or(0));
        let seed = seed.wrapping_add(*SEED << 40);
        Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 8) % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// Mostly 2 and 3, and also the primes next to 2^32, 2^64 and 2^128.
    pub fn prime(&mut self) -> u128 {
        self.pick(&[
            2,
            2,
            2,
            2,
            3,
            3,
            3,
            5,
            5,
            7,
            13,
            101,
            (1 << 32) - 5,
            (1 << 32) + 15,
            (1 << 64) - 59,
            (1 << 64) + 13,
            u128::MAX - 158,
        ])
    }

    /// A polynomial in x and p with close roots and high multiplicities.
    pub fn polynomial(&mut self) -> String {
        let (near, splits) = (self.below(9), self.below(3) == 0);
        let factors: Vec<String> = (0..=self.below(3)).map(|_| self.factor(near, splits)).collect();
        format!("{}*{}", self.pick(&["1", "1", "1", "-1", "p", "6", "p^3"]), factors.join("*"))
    }

    fn factor(&mut self, near: u64, splits: bool) -> String {
        let centre = format!(
            "{} + {}*p^{}",
            if self.below(3) == 0 { self.below(9) } else { near },
            self.below(4),
            self.below(7)
        );
        // The powers of a word's base mod p make the carries of a long division fall on its edge cases.
        let unit = if self.below(4) == 0 { self.pick(&[5u64, 59, 159]).pow(self.below(4) as u32) } else { 1 };
        let tail = format!("{}*{unit}*p^{}", self.below(9) as i64 - 4, self.below(14));
        let lead = self.pick(&["1", "1", "1", "p", "3"]);
        let base = match if splits { 0 } else { self.below(6) } {
            0 => format!("{lead}*x - ({centre})"),
            1 | 2 => format!("({lead}*x - ({centre}))^{} + {tail}", self.pick(&[2, 2, 3, 4, 6])),
            3 => format!("(x^{} - ({centre}))^{} + {tail}", 2 + self.below(2), 2 + self.below(2)),
            4 => format!("((x^2 - x)^2 - p^{})^2 + {tail}*x", 2 * self.below(3)),
            _ => format!("{lead}*x^3 + {}*x^2 + {}*x + {tail}", self.below(9), self.below(9)),
        };
        format!("({base})^{}", self.pick(&[1, 1, 1, 1, 2, 2, 3, 4, 5]))
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

/// How many rounds a property test takes: `quick` times IGUSA_SCALE, unless IGUSA_ROUNDS gives their number.
pub fn rounds(quick: u64) -> u64 {
    cheap_rounds(quick, quick)
}

/// The same for a test whose rounds are so cheap that a long search should take more: `each` times IGUSA_SCALE.
pub fn cheap_rounds(quick: u64, each: u64) -> u64 {
    setting("IGUSA_ROUNDS").or(setting("IGUSA_SCALE").map(|scale| each * scale)).unwrap_or(quick)
}

/// The first Taylor coefficients of a rational function.
pub fn expand(function: &RationalFunction, length: usize) -> Vec<BigUint> {
    let mut terms: Vec<BigRational> = Vec::new();
    for t in 0..length {
        let known: BigRational = function.denominator()[1..].iter().zip(terms.iter().rev()).map(|(c, n)| c * n).sum();
        terms.push(function.numerator().get(t).cloned().unwrap_or_else(|| BigInt::from(0).into()) - known);
    }
    assert!(terms.iter().all(BigRational::is_integer));
    terms.iter().map(|n| n.to_integer().try_into().unwrap()).collect()
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_igusa"));
    command.current_dir(folder).args(arguments).stdin(Stdio::null());
    command
}

pub fn igusa_in(folder: &Path, arguments: &[&str]) -> Run {
    let output = command(folder, arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

pub fn igusa(arguments: &[&str]) -> Run {
    igusa_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments)
}

/// The output of a command that must succeed.
pub fn answer(arguments: &[&str]) -> String {
    let run = igusa(arguments);
    assert_eq!((run.status, &run.err[..]), (0, ""), "{arguments:?}");
    run.out
}

pub fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// No time limit, so that no test depends on the speed of the machine.
pub fn patient() -> Options {
    Options::new().time_limit(Duration::MAX)
}

pub fn prime(p: u64) -> Prime {
    Prime::new(p).unwrap()
}

/// A series that must be proved.
pub fn proved(f: &Polynomial, p: u64, options: &Options) -> Series {
    let found = f.series(&prime(p), options).unwrap_or_else(|error| panic!("{f} at {p}: {error}"));
    assert_eq!(found.status(), Status::Proved, "{f} at {p}");
    found
}

/// A polynomial with ascending coefficients, at a point.
pub fn value(coefficients: &[BigRational], at: &BigRational) -> BigRational {
    coefficients.iter().rev().fold(BigInt::from(0).into(), |sum, c| sum * at + c)
}

impl Random {
    /// A small coefficient in brackets, which is not 0.
    pub fn coefficient(&mut self) -> String {
        format!("({})", self.pick(&[1, 1, 1, -1, -1, 2, -2, 3, 4, 5, -6, 7, 9, 11]))
    }

    /// A sum of some monomials, with exponents up to `degree`.
    pub fn sparse(&mut self, names: &[&str], terms: u64, degree: u64) -> String {
        let mut term = || {
            let powers: String =
                names.iter().map(|x| format!("*{x}^{}", self.below(2) * (1 + self.below(degree)))).collect();
            self.coefficient() + &powers
        };
        (0..terms).map(|_| term()).collect::<Vec<_>>().join(" + ")
    }

    /// A text in capital letters, after a unimodular change of the variables that have those names in lower case.
    pub fn sheared(&mut self, text: &str, names: &[&str]) -> String {
        let mut forms: Vec<String> = names.iter().map(|x| (*x).to_owned()).collect();
        for i in (0..names.len()).chain([0]) {
            let j = (i + 1) % names.len();
            forms[i] = format!("({} + ({})*{})", forms[i], self.below(5) as i64 - 2, forms[j]);
        }
        names.iter().zip(forms).fold(text.to_owned(), |text, (x, form)| text.replace(&x.to_uppercase(), &form))
    }
}
