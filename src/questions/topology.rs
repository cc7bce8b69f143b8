//! The topological and the monodromy zeta function, and the conjecture that ties them.

use super::setting::Setting;
use crate::algebra::bivariate;
use crate::algebra::expanded::{Expanded, Shape};
use crate::algebra::groebner::{self, Budget};
use crate::algebra::product::Product;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::multivariate::Posed;
use crate::multivariate::base::Base;
use crate::series::{Monodromy, Pole, Terms, Topological};
use crate::work::Deadline;
use std::collections::BTreeMap;

/// If the singular locus is finite modulo this prime, the origin is isolated in it over Q.
const PROBE: u64 = (1 << 61) - 1;
/// Operations on terms for the Gröbner basis of a singular locus.
const BUDGET: u64 = 20_000_000;

/// A proved value with the name of its method, or the reason why there is none.
pub type Finding<T> = std::result::Result<(T, &'static str), String>;

/// Where exp(2πi·s) is known to be an eigenvalue of monodromy, for a pole s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Eigenvalue {
    /// At the origin.
    Origin,
    /// At the other points of a branch of a curve.
    Branch,
    /// At neither. It may be one at another point, so this is no counterexample to the conjecture.
    Unexplained,
}

pub struct Topology {
    pub zeta: Topological,
    /// One for each pole, if f is one polynomial with no form, and the monodromy is known or not needed.
    pub eigenvalues: Option<Vec<Eigenvalue>>,
}

pub struct Singularity {
    pub zeta: Monodromy,
    /// Where the singularity is known to be isolated.
    pub isolated: Option<Isolated>,
}

pub struct Isolated {
    pub milnor: Integer,
    /// The characteristic polynomial on the middle cohomology, as the exponent of each cyclotomic polynomial.
    pub characteristic: BTreeMap<u64, Integer>,
}

/// Reads something from the terms of the formula in p, in which each count is an Euler characteristic.
fn read<T>(
    f: &Expanded,
    local: bool,
    setting: &Setting,
    reading: impl Fn(&Terms) -> Result<Option<T>>,
) -> Result<Finding<T>> {
    let found = Deadline::after(Some(setting.search_time())).run(|| {
        let Some(proof) = Posed::new(f, local)?.closed_form(&Base::topological())? else { return Ok(None) };
        Ok(reading(&proof.terms)?.map(|value| (value, proof.method)))
    });
    match found {
        Ok(found) => Ok(found.ok_or_else(|| format!("no method applies: {}", super::uniform::NO_METHOD))),
        Err(error) if error.kind() == ErrorKind::Limit => Ok(Err(error.to_string())),
        Err(error) => Err(error),
    }
}

pub fn topological(f: &Expanded, setting: &Setting) -> Result<Finding<Topology>> {
    if f.conditions.narrows() {
        return Err(Error::input("`topological` takes no condition on the points, since it has no prime"));
    }
    let (zeta, method) = match read(f, setting.local, setting, Terms::topological)? {
        Ok(found) => found,
        Err(reason) => return Ok(Err(reason)),
    };
    let eigenvalues = only_polynomial(f).and_then(|g| eigenvalues(f, &g, &zeta.poles, setting));
    Ok(Ok((Topology { zeta, eigenvalues }, method)))
}

/// f, if it is one non-zero polynomial with no conditions.
fn only_polynomial(f: &Expanded) -> Option<Product> {
    let is_plain = f.conditions.is_empty() && !matches!(f.shape, Shape::System(_));
    f.equations().pop().filter(|g| is_plain && !g.is_zero())
}

fn through_origin(g: &Product) -> Product {
    let factors = g.factors.iter().filter(|(h, _)| h.constant_term() == 0).cloned().collect();
    Product { constant: Integer::ONE, factors }
}

/// The multiplicity of each component of a curve, or of those through the origin.
fn branches(g: &Product, local: bool) -> Option<Vec<u64>> {
    let mut multiplicities = BTreeMap::new();
    for (h, exponent) in &g.factors {
        bivariate::check_size(h).ok()?;
        for (branch, times) in
            bivariate::factor(h).into_iter().filter(|(branch, _)| !local || branch.constant_term() == 0)
        {
            *multiplicities.entry(branch).or_insert(0) += times * exponent;
        }
    }
    Some(multiplicities.into_values().collect())
}

fn eigenvalues(f: &Expanded, g: &Product, poles: &[Pole], setting: &Setting) -> Option<Vec<Eigenvalue>> {
    let vanishes = !through_origin(g).factors.is_empty();
    let is_needed = vanishes && poles.iter().any(|pole| *pole.real_part.denominator_ref() != 1u32);
    let mut at_origin = match is_needed {
        true => read(f, true, setting, Terms::monodromy).ok()?.ok()?.0.cyclotomic_exponents(),
        false => BTreeMap::new(),
    };
    // The monodromy fixes the constant functions on the Milnor fibre.
    at_origin.extend(vanishes.then_some((1, Integer::ONE)));
    let branches = (f.variables.len() <= 2).then(|| branches(g, setting.local)).flatten().unwrap_or_default();
    let place = |pole: &Pole| match u64::try_from(pole.real_part.denominator_ref()) {
        Ok(order) if at_origin.contains_key(&order) => Eigenvalue::Origin,
        Ok(order) if branches.iter().any(|multiplicity| multiplicity % order == 0) => Eigenvalue::Branch,
        _ => Eigenvalue::Unexplained,
    };
    Some(poles.iter().map(place).collect())
}

pub fn monodromy(f: &Expanded, setting: &Setting) -> Result<Finding<Singularity>> {
    let g = only_polynomial(f).map(|g| through_origin(&g));
    let g = g.ok_or_else(|| {
        Error::input("`monodromy` is for one polynomial that is not zero, with no form and no condition")
    })?;
    if g.factors.is_empty() {
        return Err(Error::input(
            "f does not vanish at the origin, so it has no monodromy there; move a zero of f to the origin",
        ));
    }
    let n = f.variables.len();
    let singularity = |(zeta, method): (Monodromy, _)| {
        let is_isolated = setting.in_time(|| Ok(is_isolated(&g, n))).unwrap_or(false);
        (Singularity { isolated: is_isolated.then(|| Isolated::new(&zeta, n)), zeta }, method)
    };
    let found = read(f, true, setting, Terms::monodromy)?;
    let size = |zeta: &Monodromy| zeta.0.iter().map(|(m, e)| Natural::from(*m) * e.unsigned_abs_ref()).sum::<Natural>();
    if found.as_ref().is_ok_and(|(zeta, _)| size(zeta) > limits::EXPONENT) {
        return Err(Error::limit(format!(
            "the monodromy zeta function has a degree past the limit of {:e}",
            limits::EXPONENT
        )));
    }
    Ok(found.map(singularity))
}

/// Whether the origin is known to be at worst an isolated singular point of factors that all pass through it.
fn is_isolated(g: &Product, n: usize) -> bool {
    match (n, &g.factors[..]) {
        (1, _) => true,
        (2, _) => branches(g, true).is_some_and(|multiplicities| multiplicities.iter().all(|&times| times == 1)),
        // Two hypersurfaces through a point meet in a curve at least.
        (_, [(h, 1)]) => {
            let gradient: Vec<_> = (0..n).map(|i| h.derivative(i)).collect();
            let is_smooth = gradient.iter().any(|derivative| derivative.constant_term() != 0);
            let singular = [&gradient[..], std::slice::from_ref(h)].concat();
            is_smooth
                || groebner::rational_zeros(&singular, &vec![false; n], n, &Prime::known(PROBE), &mut Budget(BUDGET))
                    .is_some()
        }
        _ => false,
    }
}

impl Isolated {
    /// The Milnor fibre is a bouquet of spheres of dimension n − 1, so (1 − t)·ζ is the characteristic polynomial or
    /// its reciprocal.
    fn new(zeta: &Monodromy, n: usize) -> Self {
        let signed = |value: Integer| if n.is_multiple_of(2) { value } else { -value };
        let mut exponents = zeta.cyclotomic_exponents();
        *exponents.entry(1).or_default() += Integer::ONE;
        let characteristic =
            exponents.into_iter().filter(|(_, e)| *e != 0).map(|(order, e)| (order, signed(e))).collect();
        Self { milnor: signed(Integer::ONE - zeta.euler_characteristic()), characteristic }
    }
}
