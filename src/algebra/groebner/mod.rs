//! Gröbner bases by Buchberger's algorithm, over Q or modulo any integer, within a budget.
//!
//! They answer two questions about a system of equations: whether it has a zero over the algebraic closure of
//! F_p, for all p at once ([`solvable_primes`]), and which its zeros in F_p are, if they are finitely many
//! ([`rational_zeros`]). A variable may be a unit, and then only zeros at which it does not vanish count. They also
//! guess equations over Q for the coordinates of finitely many zeros ([`likely_eliminants`]).
//!
//! The order is the graded reverse lexicographic one. Over Q the arithmetic is free of fractions, so each
//! polynomial is an integral combination of the equations, up to the contents that were divided out.

mod certificate;
mod polynomial;
mod solve;

pub use certificate::solvable_primes;
pub use solve::{likely_eliminants, rational_zeros};

use super::sparse::{CONSTANT, Monomial, Sparse, monomial_quotient};
use crate::arith::integer::{content, residue};
use crate::arith::numbers::*;
use crate::work;
use polynomial::{Graded, Polynomial};
use std::collections::BTreeSet;

/// The operations on terms that are left, where a long coefficient counts as several.
pub struct Budget(pub u64);

/// Why a computation has no result.
enum Stop {
    Spent,
    /// A leading coefficient shares this proper divisor with the modulus.
    Divisor(Natural),
}

impl Budget {
    fn spend(&mut self, operations: u64) -> Result<(), Stop> {
        work::checkpoint();
        self.0 = self.0.saturating_sub(operations);
        if self.0 == 0 { Err(Stop::Spent) } else { Ok(()) }
    }
}

struct Basis<'a> {
    /// `None` over Q.
    modulus: Option<&'a Natural>,
    units: &'a [bool],
    budget: &'a mut Budget,
    /// Monic with a modulus, and primitive without one.
    members: Vec<Polynomial>,
    /// The pairs whose S-polynomials are still due, by the lcm of their leading monomials.
    pairs: BTreeSet<(Graded, usize, usize)>,
    /// The numbers that were divided out over Q.
    contents: Vec<Natural>,
}

impl<'a> Basis<'a> {
    /// A Gröbner basis of the equations, in a ring in which the product of the units has an inverse.
    fn new(
        equations: &[Sparse],
        units: &'a [bool],
        modulus: Option<&'a Natural>,
        budget: &'a mut Budget,
    ) -> Result<Self, Stop> {
        let (members, pairs, contents) = Default::default();
        let mut basis = Self { modulus, units, budget, members, pairs, contents };
        basis.extend(equations)?;
        // Dividing by the units is usually enough, and much quicker than carrying their inverse.
        if units.contains(&true) {
            let product: Monomial = units.iter().map(|&is_unit| u32::from(is_unit)).chain([1]).collect();
            basis.extend(&[Sparse::from_iter([(product, Integer::ONE), (CONSTANT, -Integer::ONE)])])?;
        }
        Ok(basis)
    }

    /// Whether the ideal holds 1, so that there is no zero.
    fn is_trivial(&self) -> bool {
        self.members.last().is_some_and(|g| g.lead().is_constant())
    }

    fn extend(&mut self, equations: &[Sparse]) -> Result<(), Stop> {
        for g in equations {
            if !self.is_trivial() {
                self.insert(Polynomial::new(g, self.modulus))?;
            }
        }
        while !self.is_trivial()
            && let Some((lcm, i, j)) = self.pairs.pop_first()
        {
            let first = self.members[i].times(&quotient(lcm.monomial(), self.members[i].lead()));
            let difference = self.cancelled(first, 0, j)?;
            self.insert(difference)?;
        }
        Ok(())
    }

    /// f less the multiple of a member that removes the term with this number.
    fn cancelled(&mut self, f: Polynomial, term: usize, member: usize) -> Result<Polynomial, Stop> {
        let (g, (m, c)) = (&self.members[member], &f.terms[term]);
        let words = 1 + c.significant_bits().max(g.terms[0].1.significant_bits()) / 128;
        self.budget.spend((f.terms.len() + g.terms.len()) as u64 * words)?;
        let common = Integer::from(c.unsigned_abs_ref().gcd(g.terms[0].1.unsigned_abs_ref()));
        let (own, other) = ((&g.terms[0].1).div_exact(&common), -c.div_exact(&common));
        let shifted = g.times(&quotient(m.monomial(), g.lead()));
        Ok(f.combined(&own, shifted, &other, self.modulus))
    }

    /// The normal form. Over Q it is multiplied by some integer.
    fn reduced(&mut self, mut f: Polynomial) -> Result<Polynomial, Stop> {
        let mut done = 0;
        while let Some((m, _)) = f.terms.get(done) {
            let dividing = (0..self.members.len()).filter(|&i| self.members[i].lead().divides(m.monomial()));
            match dividing.min_by_key(|&i| self.members[i].terms.len()) {
                Some(member) => f = self.cancelled(f, done, member)?,
                None => done += 1,
            }
        }
        Ok(f)
    }

    fn insert(&mut self, f: Polynomial) -> Result<(), Stop> {
        let mut f = self.reduced(f)?;
        while let Some(smaller) = f.without_units(self.units) {
            f = self.reduced(smaller)?;
        }
        let Some((_, lead)) = f.terms.first() else { return Ok(()) };
        match self.modulus {
            Some(modulus) => {
                let lead = residue(lead, modulus);
                let inverse = (&lead).mod_inverse(modulus).ok_or_else(|| Stop::Divisor(lead.gcd(modulus)))?;
                f = f.scaled(&inverse.into(), self.modulus);
            }
            None => {
                let content = content(f.terms.iter().map(|(_, c)| c));
                let divisor = Integer::from(&content);
                f.terms.iter_mut().for_each(|(_, c)| c.div_exact_assign(&divisor));
                self.contents.push(content);
            }
        }
        self.budget.spend((self.members.len() + self.pairs.len()) as u64)?;
        self.add_pairs(f.lead());
        self.members.push(f);
        Ok(())
    }

    /// Pairs a new member with the others, and drops what the criteria of Gebauer and Möller make needless.
    fn add_pairs(&mut self, lead: &Monomial) {
        let lcms: Vec<Monomial> = self.members.iter().map(|g| g.lead().zip_with(lead, u32::max)).collect();
        self.pairs.retain(|(lcm, i, j)| {
            !lead.divides(lcm.monomial()) || lcms[*i] == *lcm.monomial() || lcms[*j] == *lcm.monomial()
        });
        let shares_a_variable = |i: usize| self.members[i].lead().variables().any(|k| lead[k] > 0);
        let mut candidates: Vec<_> =
            lcms.into_iter().enumerate().map(|(i, lcm)| (Graded::new(lcm), shares_a_variable(i), i)).collect();
        candidates.sort_unstable();
        let mut kept: Vec<Graded> = Vec::new();
        for (lcm, is_needed, i) in candidates {
            if !kept.iter().any(|lower| lower.monomial().divides(lcm.monomial())) {
                self.pairs.extend(is_needed.then(|| (lcm.clone(), i, self.members.len())));
                kept.push(lcm);
            }
        }
    }
}

fn quotient(multiple: &Monomial, divisor: &Monomial) -> Monomial {
    monomial_quotient(multiple, divisor).expect("the monomial divides")
}
