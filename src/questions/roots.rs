//! The common roots of polynomials in one variable, at which others may have to be units.

use super::setting::{Setting, report_prime};
use super::{modulus, problem};
use crate::algebra::expanded::{Expanded, Shape};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::prime_powers::{self, PrimePowers};
use crate::arith::zpoly::{self, ZPoly};
use crate::error::{Error, Result};
use crate::univariate::roots::{self, Roots, Solutions};
use crate::work;
use std::borrow::Cow;

/// The members of a system are written out one at a time, since each may be short and of a high degree.
enum Equation<'a> {
    Dense(&'a [Integer]),
    Sparse(Sparse),
}

impl Equation<'_> {
    fn coefficients(&self) -> Cow<'_, [Integer]> {
        match self {
            Self::Dense(f) => Cow::Borrowed(f),
            Self::Sparse(f) => Cow::Owned(f.clone().into_dense(0)),
        }
    }
}

/// A problem in one variable.
struct System<'a> {
    equations: Vec<Equation<'a>>,
    /// A primitive point is one at which x is a unit.
    units: Vec<ZPoly>,
}

impl<'a> System<'a> {
    fn new(f: &'a Expanded, setting: &Setting) -> Result<Self> {
        setting.check_global("`roots`")?;
        if let Shape::One(f) = &f.shape {
            return Ok(Self { equations: vec![Equation::Dense(f)], units: Vec::new() });
        }
        if f.variables.len() > 1 {
            return Err(Error::input(format!("`roots` is for one variable, and f has {}", f.variables.join(", "))));
        }
        if f.conditions.form.is_some() {
            return Err(Error::input("`roots` takes no form"));
        }
        let given = f.conditions.units.as_ref().map(|g| g.expand()).transpose()?.map(|g| g.into_dense(0));
        let units = given.into_iter().chain(f.conditions.primitive.then(|| zpoly::monomial(Integer::ONE, 1))).collect();
        Ok(Self { equations: f.multiplied_out()?.into_iter().map(Equation::Sparse).collect(), units })
    }

    fn solutions(&self, p: &Prime, t: u64) -> Result<Solutions> {
        report_prime(p);
        let mut common = Solutions::of(&self.equations[0].coefficients(), p, t)?;
        for g in &self.equations[1..] {
            if !common.classes.is_empty() {
                common = common.intersection(&Solutions::of(&g.coefficients(), p, t)?);
            }
        }
        // Mod 1 there is one point, and it meets every condition.
        let mut units = self.units.iter().filter(|_| t > 0);
        units.try_fold(common, |left, g| left.without(&Solutions::of(g, p, 1)?))
    }

    /// The greatest common divisor of the equations, which has their common roots in Z_p.
    fn common_factor(&self) -> Cow<'_, [Integer]> {
        let nonzero = self.equations.iter().map(Equation::coefficients).filter(|g| !g.is_empty());
        nonzero.reduce(|a, b| zpoly::gcd(&a, &b).common.into()).unwrap_or_default()
    }
}

fn factored_roots(f: &Expanded, system: &System, modulus: &PrimePowers) -> Result<Roots> {
    prime_powers::value(modulus)?;
    let part = |(p, t): &(Prime, u64)| f.check_prime(p).and_then(|()| Ok((p.clone(), *t, system.solutions(p, *t)?)));
    work::try_map(modulus.len() > 1, modulus, part).map(Roots)
}

/// The roots mod p^t.
pub fn modulo_prime_power(f: &Expanded, p: &Prime, t: u64, setting: &Setting) -> Result<Roots> {
    let modulus = vec![(p.clone(), problem::exponent(&t.into())?)];
    setting.in_time(|| factored_roots(f, &System::new(f, setting)?, &modulus))
}

/// The roots modulo a product of powers.
pub fn modulo(f: &Expanded, powers: &[(Natural, u64)], setting: &Setting) -> Result<Roots> {
    setting.with_grace(|| {
        factored_roots(f, &System::new(f, setting)?, &modulus::prime_powers(powers, setting.factoring_time())?)
    })
}

/// The roots in Z_p mod p^precision, ascending. A multiplicity is the least among the equations.
pub fn p_adic(f: &Expanded, p: &Prime, precision: u64, setting: &Setting) -> Result<Vec<(Natural, u64)>> {
    f.check_prime(p)?;
    report_prime(p);
    setting.in_time(|| {
        let system = System::new(f, setting)?;
        // The first digit decides the unit conditions.
        let digits = problem::exponent(&precision.max(1).into())?;
        let mut found = roots::in_p_adic_integers(&system.common_factor(), p, digits)?;
        for g in &system.units {
            let zeros = Solutions::of(g, p, 1)?;
            found.retain(|(root, _)| !zeros.contains(root));
        }
        if precision == 0 {
            found.iter_mut().for_each(|(root, _)| *root = Natural::ZERO);
            found.sort_unstable();
        }
        Ok(found)
    })
}
