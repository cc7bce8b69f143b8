//! A polynomial that has been read, and the questions that it answers.

use crate::answers::{self, Fields, RootsInFull};
use crate::arguments::{Choices, GivenModulus, GivenPrime};
use crate::errors::exception;
use crate::integers::{Int, Integers, natural, naturals};
use crate::threads::compute;
use crate::writer::Writer;
use igusa::{BigUint, Error, Options, Series};
use pyo3::prelude::*;

/// Text of up to this many bytes is read in microseconds, which is less than it costs to hand it to a thread.
const SHORT_TEXT: usize = 256;
/// The parser recurses at these, and the stack of any Python thread holds a few levels.
const NESTING_MARKS: [&str; 6] = ["(", "[", "{", "\\", "^", "**"];
const FEW_MARKS: usize = 8;

#[pyclass(frozen, module = "igusa._native")]
pub struct Polynomial {
    f: igusa::Polynomial,
    given: Given,
}

/// The text, the variables, the form, the units, and whether the points are primitive.
type Given = (String, Vec<String>, Option<String>, Option<String>, bool);

/// Whether the caller's own thread may read it.
fn is_simple((text, variables, form, units, _): &Given) -> bool {
    let texts = || [text].into_iter().chain(variables).chain(form).chain(units);
    let marks = |text: &String| NESTING_MARKS.iter().map(|mark| text.matches(mark).count()).sum::<usize>();
    texts().map(String::len).sum::<usize>() <= SHORT_TEXT && texts().map(marks).sum::<usize>() <= FEW_MARKS
}

fn read(given: Given) -> Result<Polynomial, Error> {
    let (text, variables, form, units, primitive) = &given;
    let variables: Vec<&str> = variables.iter().map(String::as_str).collect();
    let mut f = igusa::Polynomial::with_variables(text, &variables)?;
    if let Some(form) = form {
        f = f.with_form(form)?;
    }
    if let Some(units) = units {
        f = f.with_units(units)?;
    }
    Ok(Polynomial { f: if *primitive { f.primitive() } else { f }, given })
}

impl Polynomial {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        choices: Choices,
        question: impl FnOnce(&igusa::Polynomial, &Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let f = self.f.clone();
        compute(py, move |monitor| question(&f, &choices.under(monitor)))
    }
}

#[pymethods]
impl Polynomial {
    #[new]
    fn new(
        py: Python<'_>,
        text: String,
        variables: Vec<String>,
        form: Option<String>,
        units: Option<String>,
        primitive: bool,
    ) -> PyResult<Self> {
        let given = (text, variables, form, units, primitive);
        if is_simple(&given) { read(given).map_err(exception) } else { compute(py, |_| read(given)) }
    }

    /// The arguments of `new`, for pickle.
    fn __getnewargs__(&self) -> Given {
        self.given.clone()
    }

    fn warnings(&self) -> Vec<String> {
        self.f.warnings()
    }

    fn count<'py>(&self, py: Python<'py>, p: GivenPrime, t: u64, choices: Choices) -> PyResult<Int<'py>> {
        natural(py, &self.ask(py, choices, move |f, options| f.count(&p.tested()?, t, options))?)
    }

    fn counts<'py>(
        &self,
        py: Python<'py>,
        primes: Vec<GivenPrime>,
        exponents: Vec<u64>,
        choices: Choices,
    ) -> PyResult<Vec<Vec<Int<'py>>>> {
        let f = self.f.clone();
        let table = compute(py, move |monitor| {
            // A test of primality does not look at the monitor, and there may be many.
            let primes = primes.into_iter().take_while(|_| !monitor.is_cancelled());
            let primes: Vec<_> = primes.map(GivenPrime::tested).collect::<Result<_, _>>()?;
            f.counts(&primes, &exponents, &choices.under(monitor))
        })?;
        table.iter().map(|row| naturals(py, row)).collect()
    }

    fn counts_modulo<'py>(
        &self,
        py: Python<'py>,
        moduli: Vec<GivenModulus>,
        choices: Choices,
    ) -> PyResult<Vec<Int<'py>>> {
        let counts = self.ask(py, choices, |f, options| {
            let moduli: Vec<_> = moduli.into_iter().map(GivenModulus::read).collect::<Result<_, _>>()?;
            f.counts_modulo(&moduli, options)
        })?;
        naturals(py, &counts)
    }

    fn series<'py>(&self, py: Python<'py>, p: GivenPrime, choices: Choices) -> Fields<'py> {
        answers::series(py, self.ask(py, choices, |f, options| f.series(&p.tested()?, options))?)
    }

    fn fit<'py>(&self, py: Python<'py>, p: GivenPrime, choices: Choices) -> Fields<'py> {
        answers::series(py, self.ask(py, choices, |f, options| f.fit(&p.tested()?, options))?)
    }

    fn compare<'py>(&self, py: Python<'py>, p: GivenPrime, formula: Option<String>, choices: Choices) -> Fields<'py> {
        let compared = self.ask(py, choices, move |f, options| f.compare(&p.tested()?, formula.as_deref(), options))?;
        answers::comparison(py, compared)
    }

    fn check_formula<'py>(&self, py: Python<'py>, formula: String, choices: Choices) -> Fields<'py> {
        answers::formula_check(py, self.ask(py, choices, move |f, options| f.check_formula(&formula, options))?)
    }

    fn roots_at<'py>(&self, py: Python<'py>, p: GivenPrime, t: u64, choices: Choices) -> Fields<'py> {
        let found = self.ask(py, choices, move |f, options| f.roots_at(&p.tested()?, t, options).map(RootsInFull::new));
        answers::roots(py, found?)
    }

    fn roots_modulo<'py>(&self, py: Python<'py>, modulus: GivenModulus, choices: Choices) -> Fields<'py> {
        let found = self.ask(py, choices, |f, options| f.roots_modulo(&modulus.read()?, options).map(RootsInFull::new));
        answers::roots(py, found?)
    }

    fn list_roots(&self, py: Python<'_>, modulus: GivenModulus, choices: Choices) -> PyResult<Integers> {
        self.ask(py, choices, |f, options| f.roots_modulo(&modulus.read()?, options)?.list().map(Integers::new))
    }

    fn p_adic_roots(
        &self,
        py: Python<'_>,
        p: GivenPrime,
        precision: u64,
        choices: Choices,
    ) -> PyResult<Vec<(BigUint, u64)>> {
        self.ask(py, choices, move |f, options| f.p_adic_roots(&p.tested()?, precision, options))
    }

    fn tree(&self, py: Python<'_>, p: GivenPrime, t: Option<u64>, choices: Choices) -> PyResult<Writer> {
        let tree = self.ask(py, choices, move |f, options| f.tree(&p.tested()?, t, options))?;
        Ok(Writer::new(move |format| tree.render(format)))
    }

    fn primes<'py>(&self, py: Python<'py>, choices: Choices) -> Fields<'py> {
        answers::all_primes(py, self.ask(py, choices, igusa::Polynomial::primes)?)
    }

    fn topological<'py>(&self, py: Python<'py>, choices: Choices) -> Fields<'py> {
        answers::topological(py, self.ask(py, choices, igusa::Polynomial::topological)?)
    }

    fn monodromy<'py>(&self, py: Python<'py>, choices: Choices) -> Fields<'py> {
        answers::monodromy(py, self.ask(py, choices, igusa::Polynomial::monodromy)?)
    }

    fn resolve<'py>(&self, py: Python<'py>, choices: Choices) -> Fields<'py> {
        answers::resolution(py, self.ask(py, choices, igusa::Polynomial::resolve)?)
    }

    fn polygon(&self, py: Python<'_>, p: Option<GivenPrime>, choices: Choices) -> PyResult<String> {
        self.ask(py, choices, |f, options| f.newton_polygon(p.map(GivenPrime::tested).transpose()?.as_ref(), options))
    }
}

#[pyfunction]
pub fn fit_sequence(py: Python<'_>, counts: Vec<BigUint>, choices: Choices) -> Fields<'_> {
    answers::series(py, compute(py, |monitor| Series::from_counts(counts, &choices.under(monitor)))?)
}
