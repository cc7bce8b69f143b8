//! A user's formula, decided for all primes.
//!
//! On a residue class of p that fixes every Kronecker symbol and gcd, both formulas are rational functions of p and T.
//! They are equal, or they agree only at the roots of a polynomial in p. All other primes are tried one by one.

use super::{Uniform, at_prime};
use crate::algebra::expanded::Expanded;
use crate::algebra::sparse::Sparse;
use crate::arith::factor::factor_word;
use crate::arith::numbers::*;
use crate::arith::prime::{Prime, is_word_prime};
use crate::arith::zpoly;
use crate::error::{Error, Result};
use crate::limits::FORMULA_MODULUS;
use crate::parse::FormulaSource;
use crate::questions::answer::Status;
use crate::questions::compare::Verdict;
use crate::questions::setting::Setting;
use crate::series::{Binomial, Formula, Terms};
use crate::work::{self, Deadline};
use std::collections::BTreeSet;

/// The period of a formula is read at this prime, and confirmed in each class.
const ANY_PRIME: u64 = 1_000_003;
/// Where no class can be decided, the primes up to this one are tried.
const TRIED_PRIMES: u64 = 50;

/// Where a formula fails.
#[derive(Default)]
pub struct Judgement {
    pub modulus: u64,
    /// The number of residues prime to it.
    pub classes: usize,
    /// The classes in which it fails at every prime but those of `holds_at`.
    pub failing_residues: Vec<u64>,
    /// The classes that hold a number of points, or for which there is no formula.
    pub undecided_residues: Vec<u64>,
    /// The primes that were tried one by one.
    pub fails_at: Vec<Prime>,
    pub holds_at: Vec<Prime>,
    pub undecided_at: Vec<Prime>,
}

impl Judgement {
    pub fn verdict(&self, uniform: &Uniform) -> Verdict {
        let is_complete =
            self.undecided_residues.is_empty() && self.undecided_at.is_empty() && uniform.unfactored.is_empty();
        match self.failing_residues.is_empty() && self.fails_at.is_empty() {
            false => Verdict::Differs,
            true if is_complete => Verdict::Agrees,
            true => Verdict::Skipped,
        }
    }
}

impl Uniform {
    pub fn judge(
        &self,
        f: &Expanded,
        claim: &FormulaSource,
        parameters: &[Integer],
        setting: &Setting,
    ) -> Result<Judgement> {
        let (mut judgement, mut singles) =
            setting.in_time(|| self.judge_classes(f, claim, parameters, setting.local))?;
        singles.extend(self.exceptional.iter().map(|exception| exception.domain.prime.clone()));
        singles.extend(factor_word(judgement.modulus).map(|(q, _)| Prime::known(q)));
        if !judgement.undecided_residues.is_empty() {
            singles.extend((2..TRIED_PRIMES).filter(|&q| is_word_prime(q)).map(Prime::known));
        }
        let deadline = Deadline::after(setting.time_limit);
        for p in singles.into_iter().filter(|p| f.check_prime(p).is_ok()) {
            let known = self.exceptional.iter().find(|exception| exception.domain.prime == p);
            let answer = known.map_or_else(
                || at_prime(f, &p, &setting.ending_by(deadline)).map(|own| own.answer),
                |known| Ok(known.answer.clone()),
            )?;
            // A formula that divides by zero at this prime fails there.
            let verdict = match claim.evaluate(&p, parameters) {
                _ if answer.status != Status::Proved => Verdict::Skipped,
                Ok(value) => setting.ask(f, &p, |problem| problem.check_formula(&value, &answer))?.verdict,
                Err(_) => Verdict::Differs,
            };
            match verdict {
                Verdict::Agrees => judgement.holds_at.push(p),
                Verdict::Differs => judgement.fails_at.push(p),
                _ => judgement.undecided_at.push(p),
            }
        }
        Ok(judgement)
    }

    /// The verdicts on the classes, and the primes that may go against theirs.
    fn judge_classes(
        &self,
        f: &Expanded,
        claim: &FormulaSource,
        parameters: &[Integer],
        local: bool,
    ) -> Result<(Judgement, BTreeSet<Prime>)> {
        let n = f.variables.len() as u64;
        if !claim.is_zeta() && f.conditions.form.is_some() {
            return Err(Error::input("an integral with a form has no Poincaré series; give a formula for Z"));
        }
        let theirs =
            |p: u64| claim.in_class_of(&Prime::known(p), n, parameters).map_err(|error| error.within("--formula"));
        let proved = self.general.as_ref().filter(|_| self.status == Status::Proved).map(|general| &general.formula);
        let modulus = proved.map_or(Natural::ONE, Formula::modulus).lcm(theirs(ANY_PRIME)?.period);
        let modulus = u64::try_from(&modulus).ok().filter(|&modulus| modulus <= FORMULA_MODULUS).ok_or_else(|| {
            Error::limit(format!(
                "the formulas depend on p modulo more than {FORMULA_MODULUS}; compare them at some primes with -p"
            ))
        })?;
        let (mut judgement, mut singles) = (Judgement { modulus, ..Judgement::default() }, BTreeSet::new());
        for residue in (0..modulus).filter(|residue| residue.gcd(modulus) == 1) {
            work::check()?;
            judgement.classes += 1;
            let p = (residue + 2 * modulus..)
                .step_by(modulus as usize)
                .find(|&q| q > 2 && is_word_prime(q))
                .unwrap_or(residue);
            let theirs = theirs(p)?;
            if !Natural::from(modulus).divisible_by(&theirs.period) {
                return Err(Error::input(
                    "--formula: a symbol inside another is not decided for all primes; name some with -p",
                ));
            }
            let ours = proved.map(|formula| formula.in_class_of(&p.into())).transpose()?;
            let Some(ours) = ours.filter(|formula| formula.symbols().is_empty()) else {
                judgement.undecided_residues.push(residue);
                continue;
            };
            let ours = if claim.is_zeta() { ours.terms() } else { poincare(ours.terms(), if local { n } else { 0 }) };
            let gap = theirs.function.sub(&ours.quotient(None)?.ratio()?)?.above;
            judgement.failing_residues.extend((!gap.is_zero()).then_some(residue));
            singles.extend(theirs.divisors.iter().chain([&gap]).flat_map(prime_roots));
        }
        Ok((judgement, singles))
    }
}

/// P as a function of T, for a domain of the measure 1/p^codimension.
fn poincare(zeta: Terms, codimension: u64) -> Terms {
    let (variable, mass) =
        (Binomial { degree: 1, power: 0 }, Terms::monomial(Binomial { degree: 0, power: codimension }));
    Terms::one().sub(&Terms::one().sub(&mass).add(&zeta).scaled(variable)).over([variable])
}

/// The primes at which a polynomial in p and T vanishes for all T.
fn prime_roots(g: &Sparse) -> Vec<Prime> {
    let degrees: BTreeSet<u32> = g.terms().iter().map(|(m, _)| m[1]).collect();
    let coefficients = degrees.into_iter().map(|degree| g.coefficient(1, degree).split_monomial().1.into_dense(0));
    let common = coefficients.reduce(|a, b| zpoly::gcd(&a, &b).common).unwrap_or_else(|| vec![Integer::ONE]);
    let roots = zpoly::squarefree(&common).into_iter().flat_map(|part| zpoly::rational_roots(&part.polynomial).0);
    roots.filter_map(|root| Prime::new(Natural::try_from(root).ok()?).ok()).collect()
}
