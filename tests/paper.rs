//! What is printed for a paper says what was computed.

mod common;

use common::{Random, answer, expand, igusa_in, patient, prime, proved, rounds};
use igusa::{BigInt, BigRational, Experiment, Format, Polynomial, Series, Style, Verdict};
use rayon::prelude::*;

const STYLES: [Style; 3] = [Style::Factored, Style::S, Style::Expanded];
const SEVERAL: [&str; 8] = [
    "y^2 - x^3",
    "x^2*y",
    "x^2 + y^2",
    "x^2 + y^3 + z^5",
    "x*y*(x + y)",
    "x^2 - 7*y^2*z",
    "x*y, x*z",
    "(y^2 - x^3)^2 - 4*x^5*y - x^7",
];

fn case(seed: u64) -> (Polynomial, u64, Series) {
    let random = &mut Random::new(seed);
    let text = if seed.is_multiple_of(2) { random.polynomial() } else { random.pick(&SEVERAL).to_owned() };
    let (f, p): (Polynomial, _) = (text.parse().unwrap(), random.pick(&[2, 3, 5, 13, 101]));
    let series = proved(&f, p, &patient());
    (f, p, series)
}

/// The equations for Z and P, each with the lines that carry it on.
fn printed_functions(page: &str, format: Format) -> Vec<String> {
    let is_function = |piece: &&str| {
        ["Z(s) =", "P(x) =", "\\[ Z(s) =", "\\[ P(x) =", "$Z(s) =", "$\\displaystyle Z(s) =", "$P(x) ="]
            .iter()
            .any(|s| piece.starts_with(s))
    };
    if format == Format::Text {
        return page.replace("\n    ", " ").lines().map(str::trim).filter(is_function).map(str::to_owned).collect();
    }
    let function = |paragraph: &str| {
        let lines = paragraph.lines().skip_while(|line| !is_function(line));
        Some(lines.filter(|line| !line.starts_with("\\end")).collect::<Vec<_>>().join("\n"))
            .filter(|text| !text.is_empty())
    };
    page.split("\n\n").filter_map(function).collect()
}

/// Through an experiment, which runs no other comparison.
fn agrees(f: &Polynomial, p: u64, formula: &str) -> bool {
    let file = serde_json::json!({"experiments": {"polynomial": f.to_string(), "prime": p, "mode": "closed-form", "formula": formula}});
    let experiment: Experiment = file.to_string().parse().unwrap_or_else(|error| panic!("{formula}: {error}"));
    experiment.run().unwrap().rows().all(|row| row.unwrap().checks[0].verdict == Verdict::Agrees)
}

#[test]
fn each_printed_function_reads_back() {
    (0..rounds(40)).into_par_iter().for_each(|seed| {
        let (f, p, series) = case(seed);
        for (style, format) in STYLES.into_iter().flat_map(|style| [(style, Format::Text), (style, Format::Latex)]) {
            let page = series.render_in(style, format).unwrap();
            let functions = printed_functions(&page, format);
            assert_eq!(functions.len(), 2, "{page}");
            functions.iter().for_each(|function| assert!(agrees(&f, p, function), "{f} at {p}: {function}"));
        }
    });
}

#[test]
fn each_printed_formula_in_p_reads_back() {
    SEVERAL.into_par_iter().for_each(|text| {
        let f: Polynomial = text.parse().unwrap();
        let all = f.primes(&patient()).unwrap();
        for (style, format) in STYLES.into_iter().flat_map(|style| [(style, Format::Text), (style, Format::Latex)]) {
            let page = all.render_in(style, format).unwrap().replace("\n  Z(s)", "\nZ(s)");
            let general = &printed_functions(&page, format)[0];
            assert!([101, 103].iter().all(|&p| agrees(&f, p, general)), "{f}: {general}");
        }
    });
}

/// Evaluates a printed expression, in which a number may stand right before a letter.
struct Evaluator<'a> {
    rest: &'a str,
    letters: [(char, u64); 4],
}

impl Evaluator<'_> {
    fn take(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> BigRational {
        let mut sum = self.product();
        while let Some(sign) = ['+', '-'].into_iter().find(|&sign| self.take(sign)) {
            sum = if sign == '+' { sum + self.product() } else { sum - self.product() };
        }
        sum
    }

    fn product(&mut self) -> BigRational {
        let mut product = self.power();
        loop {
            match () {
                () if self.take('*') || self.rest.starts_with(char::is_alphabetic) => product *= self.power(),
                () if self.take('/') => product /= self.power(),
                () => return product,
            }
        }
    }

    fn power(&mut self) -> BigRational {
        if self.take('-') {
            return -self.power();
        }
        let base = self.atom();
        if self.take('^') { base.pow(self.power().to_integer().try_into().unwrap()) } else { base }
    }

    fn atom(&mut self) -> BigRational {
        if self.take('(') {
            let inner = self.sum();
            assert!(self.take(')'));
            return inner;
        }
        if let Some((_, value)) = self.letters.into_iter().find(|&(letter, _)| self.take(letter)) {
            return BigInt::from(value).into();
        }
        let (text, digits) =
            (self.rest.trim_start(), self.rest.trim_start().bytes().take_while(u8::is_ascii_digit).count());
        self.rest = &text[digits..];
        text[..digits].parse::<BigInt>().unwrap().into()
    }
}

/// The values that a page claims for N_t, up to some t, or `None` if it has no formula for them.
fn claimed_counts(page: &str, p: u64, last: u64) -> Option<Vec<(u64, BigRational)>> {
    let page = page.replace("\n    ", " ");
    let mut lines = page.lines().skip_while(|line| !line.starts_with("N_t"));
    let (first, from) = lines.next()?.split_once(" for t >= ").unwrap();
    let from: u64 = from.trim_end_matches(':').parse().unwrap();
    let cases: Vec<(&str, &str)> = match first.strip_prefix("N_t = ") {
        Some(only) => vec![("k", only)],
        None => lines.map_while(|line| line.strip_prefix("  t = ")?.split_once(':')).collect(),
    };
    let mut claims = Vec::new();
    for (condition, value) in cases {
        let (index, range) = condition.split_once(", r = ").unwrap_or((condition, "0..0"));
        let (least, greatest) = range.split_once("..").unwrap();
        for (k, r) in (0..=last).flat_map(|k| (least.parse().unwrap()..=greatest.parse().unwrap()).map(move |r| (k, r)))
        {
            let evaluate = |rest, t| Evaluator { rest, letters: [('p', p), ('k', k), ('r', r), ('t', t)] }.sum();
            let t = u64::try_from(evaluate(index, 0).to_integer()).unwrap();
            claims.extend((from..=last).contains(&t).then(|| (t, evaluate(value, t))));
        }
    }
    assert_eq!(claims.len() as u64, (last + 1).saturating_sub(from), "{page}");
    Some(claims)
}

#[test]
fn the_formula_for_the_counts_gives_them() {
    const LAST: u64 = 200;
    let has_formula = |seed| {
        let (f, p, series) = case(seed + 1000);
        let counts = expand(series.poincare().unwrap(), LAST as usize + 1);
        let claims = claimed_counts(&series.render(Format::Text).unwrap(), p, LAST);
        for (t, claim) in claims.iter().flatten() {
            assert_eq!(*claim, BigInt::from(counts[*t as usize].clone()).into(), "{f} at {p}, t = {t}");
        }
        claims.is_some()
    };
    assert!(2 * (0..rounds(30)).into_par_iter().filter(|&seed| has_formula(seed)).count() as u64 > rounds(30));
}

#[test]
fn powers_of_p_stay_powers() {
    let page = answer(&["series", "x^2+y^3+z^5", "-p", "101", "--format", "latex"]);
    assert!(page.split(|c: char| !c.is_ascii_digit()).all(|digits| digits.len() <= 8), "{page}");
}

#[test]
fn an_insufficient_answer_opens_with_its_reason_and_its_remedy() {
    let f: Polynomial = "x^2 - 3^40".parse().unwrap();
    let page = f.fit(&prime(3), &patient().terms(30)).unwrap().render(Format::Text).unwrap();
    let lines: Vec<&str> = page.lines().collect();
    assert!(lines[1].starts_with("status: insufficient: ") && lines[2].starts_with("try: --terms 46"), "{page}");
}

#[test]
fn a_table_comes_from_the_folder_alone_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = "experiments:\n  - name: '<i>50% \\input{x} & $'\n    polynomial: x^2 + y^k\n    parameters: {k: 2..3}\n    \
        primes: [all, 2..30]\n    mode: closed-form\n    topological: true\n    monodromy: true\n";
    std::fs::write(folder.path().join("e.yaml"), file).unwrap();
    assert_eq!(igusa_in(folder.path(), &["run", "e.yaml", "--out", "r"]).status, 0);
    std::fs::remove_file(folder.path().join("e.yaml")).unwrap();
    let table = igusa_in(folder.path(), &["table", "r"]).out;
    let body: String = table.lines().filter(|line| !line.starts_with('%')).collect();
    assert!(body.contains("50\\%") && !body.contains("\\input"), "{table}");
    for part in ["all ${}\\equiv 1$ (mod~4)", "$2 \\le p \\le 29$", "1 - p^{-5} T^{6}", "\\frac{4s + 5}", "$\\mu$"] {
        assert!(body.contains(part), "{part}: {table}");
    }
    let report = std::fs::read_to_string(folder.path().join("r/report.html")).unwrap();
    assert!(report.contains("&lt;i&gt;50%") && !report.contains("<i>50%"));
    assert!(report.find("class=\"results\"") < report.find("class=\"topology\""));
    assert!(report.find("class=\"topology\"") < report.find("class=\"jobs\""));
}
