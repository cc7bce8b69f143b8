//! Curved centres, made into coordinates.
//!
//! Where an integrand may be singular along h = 0, the *key* h gets a variable y of its own. The integral is then over
//! the graph y = h, with the measure δ(y − h)·dx·dy, and h may be written y wherever it occurs. The [`strata`] of the
//! larger space are tubes around h = 0, and a sum over them does the work of the blow-ups along it.
//!
//! Keys come from [`faces`] and from [`powers`]. Any polynomial that is not zero on the graph may be one, so their
//! choice decides only whether the strata formula applies.

mod faces;
mod powers;
#[cfg(test)]
mod tests;

use super::base::Base;
use super::integral::Integral;
use super::state::{Factors, UNIT};
use super::strata::{self, Allowance};
use super::zeros::images::{evaluate, image};
use crate::algebra::sparse::{Sparse, monomial};
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::{Ring, Word};
use crate::arith::zpoly::word_fields;
use crate::error::Result;
use crate::series::Terms;

/// Curves have their own method, and with more variables than this the cones are too many.
const VARIABLES: std::ops::RangeInclusive<usize> = 3..=8;
/// Faces are not examined among more terms than this.
const MOST_TERMS: usize = 100;
/// More keys than this would be too many polynomials for the strata.
const MOST_KEYS: usize = 4;
/// The work that is counted for setting out.
const START_COST: u64 = 500;
/// The work that may go into keys outside a search.
const KEY_WORK: u64 = 200_000;

/// The integral, if some keys make every face regular mod p.
pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    let by_strata = |graph: &Graph, _: &mut Allowance| match graph.keys.is_empty() {
        true => Ok(None),
        false => base.attempt(|base| strata::on_variety(&graph.integral, &graph.equations, base)),
    };
    // A limit that a guessed graph passes is no limit of the integral.
    Ok(by_some_graph(integral, &mut Allowance(KEY_WORK), by_strata).unwrap_or(None))
}

/// The integral by [`strata::to_any_depth`], with some keys or none.
pub fn to_any_depth(integral: &Integral, p: &Prime, allowance: &mut Allowance) -> Result<Option<Terms>> {
    by_some_graph(integral, allowance, |graph, allowance| {
        strata::to_any_depth(&graph.integral, &graph.equations, p, allowance)
    })
}

/// Tries the keys of the faces, and then those of the powers with the keys of the faces that they leave.
fn by_some_graph(
    integral: &Integral,
    allowance: &mut Allowance,
    sum: impl Fn(&Graph, &mut Allowance) -> Result<Option<Terms>>,
) -> Result<Option<Terms>> {
    if !VARIABLES.contains(&integral.variables) || !allowance.spend(START_COST) {
        return Ok(None);
    }
    let (plain, mut tried) = (Graph::new(integral), None);
    let with_powers = Some(plain.clone().with_powers(allowance)).filter(|graph| !graph.keys.is_empty());
    let mut attempt = |graph: Graph, allowance: &mut Allowance| match graph.with_keys_of_faces(allowance)? {
        Some(graph) if tried.replace(graph.integral.clone()).as_ref() != Some(&graph.integral) => {
            sum(&graph, allowance)
        }
        _ => Ok(None),
    };
    let Some(with_powers) = with_powers else { return attempt(plain, allowance) };
    let mut half = Allowance(allowance.0 / 2);
    allowance.0 -= half.0;
    let value = match attempt(plain, &mut half) {
        Ok(Some(value)) => Some(value),
        _ => attempt(with_powers, allowance)?,
    };
    // More work may help if either attempt ran out of it.
    let has_run_out = value.is_none() && (half.0 == 0 || allowance.0 == 0);
    allowance.0 = if has_run_out { 0 } else { allowance.0 + half.0 };
    Ok(value)
}

/// An integral over the graph of some keys, whose variables come last.
#[derive(Clone)]
struct Graph {
    integral: Integral,
    keys: Vec<Sparse>,
    /// They differ from the y − h by a change of determinant 1, so they give the same measure.
    equations: Vec<Sparse>,
    /// A point of the graph modulo a long prime. A key that is not 0 there is 0 only on a set of measure 0.
    point: Vec<u64>,
    field: Word,
}

impl Graph {
    fn new(integral: &Integral) -> Self {
        let (field, mut random) = (word_fields().next().expect("there are word primes"), Random::new(0));
        let point = (0..integral.variables).map(|_| field.small(random.word())).collect();
        Self { integral: integral.clone(), keys: Vec::new(), equations: Vec::new(), point, field }
    }

    fn value(&self, key: &Sparse) -> u64 {
        evaluate(&self.field, &image(&self.field, key), &self.point)
    }

    /// Gives a key that is not zero its variable.
    fn adjoin(&mut self, key: &Sparse) -> usize {
        let y = self.integral.variables;
        self.point.push(self.value(key));
        self.keys.push(key.clone());
        self.equations.push(Sparse::variable(y).sub(key));
        self.integral.variables += 1;
        y
    }

    /// Replaces each polynomial of the integrand by one that is the same on the graph.
    fn rewrite(&mut self, mut change: impl FnMut(&mut Self, &Sparse) -> Sparse) {
        let mut factors: Factors = Vec::new();
        for (g, weight) in std::mem::take(&mut self.integral.factors) {
            let (common, rest) = change(self, &g).split_monomial();
            factors.extend(common.variables().map(|i| (Sparse::variable(i), UNIT.times(weight, common[i].into()))));
            // The factors are primitive, so a constant is ±1.
            factors.extend((!rest.is_constant()).then_some((rest, weight)));
        }
        let generators = std::mem::take(&mut self.integral.ideal.generators);
        self.integral.ideal.generators = generators.iter().map(|g| change(self, g)).collect();
        self.integral.factors = factors;
    }

    fn with_powers(mut self, allowance: &mut Allowance) -> Self {
        let n = self.integral.variables;
        self.rewrite(|graph, g| {
            let (mut powers, mut rest) = (Sparse::default(), g.clone());
            while let Some((power, shorter)) = powers::greatest(&rest, allowance) {
                let y = match graph.keys.iter().position(|key| *key == power.base) {
                    Some(number) => n + number,
                    None if graph.keys.len() < MOST_KEYS => graph.adjoin(&power.base),
                    None => break,
                };
                (powers, rest) = (powers.add(&Sparse::term(monomial(y, power.exponent), power.coefficient)), shorter);
            }
            powers.add(&rest)
        });
        self
    }

    /// Takes keys, the longest first, until no face has one. `None` if that is out of reach.
    fn with_keys_of_faces(mut self, allowance: &mut Allowance) -> Result<Option<Self>> {
        while self.is_small() {
            let Some(mut keys) = faces::keys(&self.integral, &self.equations, allowance)? else { break };
            keys.retain(|key| self.value(key) != 0);
            let Some(key) = keys.into_iter().max_by_key(|key| key.terms().len()) else { return Ok(Some(self)) };
            let y = self.integral.variables;
            self.rewrite(|_, g| faces::rewritten(g, &key, y));
            self.equations.iter_mut().for_each(|g| *g = faces::rewritten(g, &key, y));
            self.adjoin(&key);
        }
        Ok(None)
    }

    fn is_small(&self) -> bool {
        let terms: usize = self.integral.polynomials().chain(&self.equations).map(|g| g.terms().len()).sum();
        terms <= MOST_TERMS
            && self.keys.len() <= MOST_KEYS
            && strata::has_few_polynomials(&self.integral, &self.equations)
    }
}
