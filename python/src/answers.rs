//! Each answer as a dict of plain values, with the names of the fields of its Python class.

use crate::integers::{Int, natural, naturals, ratio, ratios};
use crate::writer::Writer;
use igusa::{
    AllPrimes, BigUint, Check, Comparison, Component, Eigenvalue, FormulaCheck, Monodromy, PointCount, Pole, Prime,
    RationalFunction, ResidueClass, Resolution, Roots, Row, Series, Topological,
};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

pub type Fields<'py> = PyResult<Bound<'py, PyDict>>;

/// A dict with these keys and values, which are evaluated in order.
macro_rules! fields {
    ($py:expr, { $($name:ident: $value:expr),* $(,)? }) => {{
        let fields = PyDict::new($py);
        $(fields.set_item(pyo3::intern!($py, stringify!($name)), $value)?;)*
        Ok(fields)
    }};
}

/// The numerator, the denominator and the text.
fn function<'py>(py: Python<'py>, function: &RationalFunction) -> PyResult<Bound<'py, PyTuple>> {
    (ratios(py, function.numerator())?, ratios(py, function.denominator())?, function.to_string()).into_pyobject(py)
}

fn poles<'py>(py: Python<'py>, poles: &[Pole]) -> PyResult<Vec<Bound<'py, PyTuple>>> {
    poles.iter().map(|pole| (ratio(py, &pole.real_part)?, pole.order).into_pyobject(py)).collect()
}

fn values(primes: &[Prime]) -> Vec<BigUint> {
    primes.iter().map(Prime::value).collect()
}

pub fn series(py: Python<'_>, series: Series) -> Fields<'_> {
    fields!(py, {
        prime: series.prime().map(|p| natural(py, p)).transpose()?,
        status: series.status().to_string(),
        method: series.method(),
        poincare: series.poincare().map(|poincare| function(py, poincare)).transpose()?,
        zeta: series.zeta().map(|zeta| function(py, zeta)).transpose()?,
        zeta_terms: series.zeta_terms().map(|terms| (&terms.numerator, &terms.denominator)),
        poles: poles(py, series.poles())?,
        density: series.density().map(|density| ratio(py, density)).transpose()?,
        counts: naturals(py, series.counts())?,
        terms_needed: series.terms_needed(),
        note: series.note(),
        _writer: Writer::of_series(series),
    })
}

fn checks<'py>(py: Python<'py>, checks: &[Check]) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let check = |check: &Check| {
        fields!(py, {
            method: &check.method,
            verdict: check.verdict.to_string(),
            detail: &check.detail,
            first_difference: check.first_difference,
        })
    };
    checks.iter().map(check).collect()
}

pub fn comparison(py: Python<'_>, comparison: Comparison) -> Fields<'_> {
    fields!(py, {
        series: series(py, comparison.series().clone())?,
        agrees: comparison.agrees(),
        checks: checks(py, &comparison.checks())?,
        warnings: comparison.warnings(),
        _writer: Writer::new(move |format| comparison.render(format)),
    })
}

pub fn formula_check(py: Python<'_>, check: FormulaCheck) -> Fields<'_> {
    fields!(py, {
        verdict: check.verdict().to_string(),
        detail: check.detail(),
        modulus: check.failing_classes().0,
        failing_residues: check.failing_classes().1,
        fails_at: values(check.fails_at()),
        holds_at: values(check.holds_at()),
        warnings: check.warnings(),
        _writer: Writer::new(move |format| check.render(format)),
    })
}

fn point_count<'py>(py: Python<'py>, count: &PointCount) -> Fields<'py> {
    fields!(py, { name: &count.name, variables: &count.variables, equations: &count.equations, nonzero: &count.nonzero })
}

pub fn all_primes(py: Python<'_>, all: AllPrimes) -> Fields<'_> {
    fields!(py, {
        status: all.status().to_string(),
        method: all.method(),
        formula: all.formula(),
        point_counts: all.point_counts().iter().map(|count| point_count(py, count)).collect::<PyResult<Vec<_>>>()?,
        poles: poles(py, all.poles())?,
        exceptional: all.exceptional().iter().map(|one| series(py, one.clone())).collect::<PyResult<Vec<_>>>()?,
        undefined: values(all.undefined()),
        unfactored: all.unfactored(),
        note: all.note(),
        _writer: Writer::of_all_primes(all),
    })
}

fn place(eigenvalue: Eigenvalue) -> &'static str {
    match eigenvalue {
        Eigenvalue::Origin => "origin",
        Eigenvalue::Branch => "branch",
        _ => "unexplained",
    }
}

pub fn topological(py: Python<'_>, zeta: Topological) -> Fields<'_> {
    fields!(py, {
        status: zeta.status().to_string(),
        formula: zeta.formula(),
        numerator: ratios(py, zeta.numerator())?,
        denominator: ratios(py, zeta.denominator())?,
        poles: poles(py, zeta.poles())?,
        eigenvalues: zeta.eigenvalues().map(|all| all.into_iter().map(place).collect::<Vec<_>>()),
        note: zeta.note(),
        _writer: Writer::new(move |format| zeta.render(format)),
    })
}

pub fn monodromy(py: Python<'_>, zeta: Monodromy) -> Fields<'_> {
    fields!(py, {
        status: zeta.status().to_string(),
        formula: zeta.formula(),
        exponents: zeta.exponents(),
        eigenvalue_orders: zeta.eigenvalue_orders(),
        milnor: zeta.milnor_number(),
        characteristic_polynomial: zeta.characteristic_polynomial(),
        note: zeta.note(),
        _writer: Writer::new(move |format| zeta.render(format)),
    })
}

fn component<'py>(py: Python<'py>, component: &Component) -> Fields<'py> {
    fields!(py, {
        name: &component.name,
        order: component.order,
        nu: component.nu,
        equation: &component.equation,
        conjugates: component.conjugates,
        field: &component.field,
        self_intersection: component.self_intersection,
        meets: &component.meets,
    })
}

pub fn resolution(py: Python<'_>, resolution: Resolution) -> Fields<'_> {
    fields!(py, {
        components: resolution.components().iter().map(|one| component(py, one)).collect::<PyResult<Vec<_>>>()?,
        candidate_poles: ratios(py, resolution.candidate_poles())?,
        _writer: Writer::new(move |format| resolution.render(format)),
    })
}

/// Roots with all that is derived from them. To derive it is work, and so is not left to the caller's thread.
pub struct RootsInFull {
    modulus: BigUint,
    count: BigUint,
    classes: Option<Vec<ResidueClass>>,
    prime_powers: Vec<(Prime, u64, Vec<ResidueClass>)>,
    roots: Roots,
}

impl RootsInFull {
    pub fn new(roots: Roots) -> Self {
        let (modulus, count) = (roots.modulus(), roots.count());
        Self { modulus, count, classes: roots.classes(), prime_powers: roots.prime_powers(), roots }
    }
}

fn classes<'py>(py: Python<'py>, classes: &[ResidueClass]) -> PyResult<Vec<(Int<'py>, Int<'py>)>> {
    classes.iter().map(|class| Ok((natural(py, &class.residue)?, natural(py, &class.modulus)?))).collect()
}

pub fn roots(py: Python<'_>, found: RootsInFull) -> Fields<'_> {
    let power = |(p, t, part): &(Prime, u64, Vec<ResidueClass>)| Ok((p.value(), *t, classes(py, part)?));
    fields!(py, {
        modulus: natural(py, &found.modulus)?,
        count: natural(py, &found.count)?,
        classes: found.classes.map(|all| classes(py, &all)).transpose()?,
        prime_powers: found.prime_powers.iter().map(power).collect::<PyResult<Vec<_>>>()?,
        _writer: Writer::new(move |format| found.roots.render(format)),
    })
}

pub fn job(py: Python<'_>, row: Row) -> Fields<'_> {
    fields!(py, {
        experiment: row.experiment,
        job: row.job,
        polynomial: row.polynomial,
        parameters: row.parameters,
        series: series(py, row.series)?,
        all_primes: row.all_primes.map(|all| all_primes(py, all)).transpose()?,
        topological: row.topological.map(|zeta| topological(py, zeta)).transpose()?,
        monodromy: row.monodromy.map(|zeta| monodromy(py, zeta)).transpose()?,
        checks: checks(py, &row.checks)?,
        error: row.error,
    })
}
