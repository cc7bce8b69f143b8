//! Rewriting an integral until the other methods apply: determinants, Pfaffians, minors, discriminants.
//!
//! Each step is an identity over Z_p for every p, apart from the primes that divide a coefficient which it inverts.
//! Which step to take is a guess, and the method gives up after a fixed number of them.

use super::base::Base;
use super::ideal::Ideal;
use super::integral::Integral;
use super::methods::{self, Proof};
use super::shifts;
use super::state::over_p;
use crate::algebra::sparse::Sparse;
use crate::error::Result;
use crate::limits;
use crate::series::Terms;
use crate::work;
use std::collections::HashMap;

/// The integrals that may be rewritten.
const MOST_STEPS: usize = 600;
/// Up to this many variables, the test of one polynomial for singular zeros is short.
const FEW_VARIABLES: usize = 4;
/// Blow-ups that separate no variable, one above another.
const MOST_DEPTH: usize = 4;
/// Centres for those are sought among the subsets of at most this many variables.
const MOST_CENTRE_VARIABLES: usize = 9;

/// An integral as a sum of multiples of others.
type Combination = Vec<(Terms, Integral)>;

pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    Rewriter { known: HashMap::new(), steps: 0 }.rewritten(integral, 0, base)
}

/// Whether a step is sure to simplify an integral whose tests for singular zeros would be long.
pub fn comes_first(integral: &Integral, base: &Base) -> bool {
    let (n, polynomials) = (integral.variables, integral.polynomials().collect::<Vec<_>>());
    // These questions exclude no prime.
    let base = &base.scratch();
    let is_large = n > if integral.ideal.is_absent() { FEW_VARIABLES } else { 2 }
        && polynomials.iter().any(|g| g.terms().len() > 1);
    is_large
        && (solved(integral, base).is_some()
            || shifts::homogeneous_set(&polynomials, n).is_some_and(|set| set.len() < n)
            || shifts::best(&polynomials, base, |shift| keeps_domain(shift, integral)).is_some())
}

struct Rewriter {
    /// The method fails as a whole, so whatever a value here needed has been excluded.
    known: HashMap<Integral, Terms>,
    steps: usize,
}

impl Rewriter {
    fn rewritten(&mut self, integral: &Integral, depth: usize, base: &Base) -> Result<Option<Terms>> {
        work::check()?;
        self.steps += 1;
        // A chart's exponents are at most the total degree.
        if integral.polynomials().any(|g| g.total_degree() > limits::DEGREE) {
            return Ok(None);
        }
        let simpler = || solved(integral, base).or_else(|| factored(integral)).or_else(|| shifted(integral, base));
        let (combination, depth) = match simpler()
            .or_else(|| dehomogenised(integral))
            .or_else(|| shifted_twice(integral, base))
            .or_else(|| split_for_shift(integral, base))
        {
            _ if self.steps > MOST_STEPS => return Ok(None),
            Some(combination) => (combination, depth),
            None => match singular_subspace(integral).filter(|_| depth < MOST_DEPTH) {
                Some(centre) => (blown_up(integral, &centre), depth + 1),
                None => return Ok(None),
            },
        };
        let mut sum = Terms::zero();
        for (multiplier, piece) in combination {
            let Some(proof) = methods::product_of_parts(&piece, base, |part, base| self.prove(part, depth, base))?
            else {
                return Ok(None);
            };
            sum.add_product(&multiplier, &proof.terms);
        }
        // One denominator keeps the number of terms from multiplying at each level.
        Ok(Some(sum.quotient(base.prime())?.into()))
    }

    fn prove(&mut self, part: &Integral, depth: usize, base: &Base) -> Result<Option<Proof>> {
        if !self.known.contains_key(part) {
            let direct = if comes_first(part, base) { methods::first_family } else { methods::first_direct };
            let value = match direct(part, base).ok().flatten() {
                Some(proof) => Some(proof.terms),
                None => self.rewritten(part, depth, base)?,
            };
            self.known.extend(value.map(|terms| (part.clone(), terms)));
        }
        Ok(self.known.get(part).map(|terms| Proof { terms: terms.clone(), method: "blow-ups" }))
    }
}

/// An equation of the ideal is solved for a variable that the factors do not have.
fn solved(integral: &Integral, base: &Base) -> Option<Combination> {
    let is_free = |i: usize| integral.factors.iter().all(|(g, _)| g.degree_in(i) == 0);
    let solved = integral.ideal.solved(is_free, &integral.small, base)?;
    Some(vec![
        (solved.alone, integral.with_ideal(Ideal::default())),
        (solved.with_rest, integral.with_ideal(solved.rest)),
    ])
}

fn factored(integral: &Integral) -> Option<Combination> {
    let degree = |integral: &Integral| integral.polynomials().map(|g| g.total_degree().pow(2)).sum::<u64>();
    let factored = integral.factored();
    (degree(&factored) < degree(integral)).then(|| vec![(Terms::one(), factored)])
}

/// A small variable may be shifted only by what is small.
fn keeps_domain(shift: &shifts::Shift, integral: &Integral) -> bool {
    !integral.small.contains(&shift.variable) || shift.image.order_in(&integral.small) > 0
}

fn shifted(integral: &Integral, base: &Base) -> Option<Combination> {
    let best = |integral: &Integral| {
        let shift =
            shifts::best(&integral.polynomials().collect::<Vec<_>>(), base, |shift| keeps_domain(shift, integral))?;
        Some(integral.map(|g| shift.apply(g)))
    };
    std::iter::successors(best(integral), best).last().map(|simplest| vec![(Terms::one(), simplest)])
}

fn shifted_twice(integral: &Integral, base: &Base) -> Option<Combination> {
    let change =
        shifts::best_pair(&integral.polynomials().collect::<Vec<_>>(), base, |shift| keeps_domain(shift, integral))?;
    Some(vec![(Terms::one(), integral.map(|g| change.apply(g)))])
}

/// A shift that would move a small variable by x_j is allowed where x_j is small too.
fn split_for_shift(integral: &Integral, base: &Base) -> Option<Combination> {
    let change = shifts::best(&integral.polynomials().collect::<Vec<_>>(), &base.scratch(), |_| true)?;
    let blocked = change.0.iter().find(|shift| !keeps_domain(shift, integral))?;
    let is_undecided = |j: &usize| !integral.small.contains(j) && !integral.unit_variables().contains(j);
    let variable = blocked.image.variables().into_iter().find(is_undecided)?;
    Some(integral.split_at(variable).map(|part| (Terms::one(), part)).into())
}

/// Where everything is homogeneous in some variables, their blow-up separates off the exceptional divisor.
fn dehomogenised(integral: &Integral) -> Option<Combination> {
    let centre = shifts::homogeneous_set(&integral.polynomials().collect::<Vec<_>>(), integral.variables)?;
    Some(blown_up(integral, &centre))
}

/// The largest coordinate subspace along which the integrand, apart from its variables, is most singular.
pub fn singular_subspace(integral: &Integral) -> Option<Vec<usize>> {
    let n = integral.variables.min(MOST_CENTRE_VARIABLES);
    let subsets = (0u32..1 << n).map(|mask| (0..n).filter(|i| mask >> i & 1 == 1).collect::<Vec<_>>());
    let multiplicity = |subset: &[usize]| {
        let factors = integral.factors.iter().filter(|(g, weight)| g.terms().len() > 1 && !weight.is_zero());
        let of_ideal = integral.ideal.generators.iter().map(|g| g.order_in(subset)).min();
        factors.map(|(g, _)| g.order_in(subset)).sum::<u64>() + of_ideal.unwrap_or(0)
    };
    let best = subsets.max_by_key(|subset| (multiplicity(subset), std::cmp::Reverse(subset.len())))?;
    (best.len() > 1 && multiplicity(&best) > u64::from(integral.ideal.is_absent())).then_some(best)
}

/// In the chart of x_j, it is the first variable of the centre with the least valuation. Each of the others is x_j
/// times a new variable, which is small if it comes before.
fn blown_up(integral: &Integral, centre: &[usize]) -> Combination {
    let (small, free): (Vec<usize>, Vec<usize>) = centre.iter().partition(|i| integral.small.contains(i));
    let chart = |within: &Integral, j: usize, smaller: &[usize]| {
        let mut chart =
            within.map(|g| g.map(|m, c| (m.clone().with(j, centre.iter().map(|&i| m[i]).sum()), c.clone())));
        chart.factors.push((Sparse::variable(j), over_p(centre.len() - 1)));
        chart.small.retain(|i| *i == j || !centre.contains(i));
        chart.small.extend(smaller);
        chart.small.sort_unstable();
        (Terms::one(), chart)
    };
    let all_charts = |within: &Integral| (0..centre.len()).map(|k| chart(within, centre[k], &centre[..k])).collect();
    if small.is_empty() || free.is_empty() {
        return all_charts(integral);
    }
    // Either all become small, or a first free one is a unit, and then the small ones stay so in its chart.
    let (mut charts, mut rest): (Combination, _) = (Vec::new(), integral.clone());
    for (k, &j) in free.iter().enumerate() {
        let [unit, smaller] = rest.split_at(j);
        charts.push(chart(&unit, j, &[&small, &free[..k]].concat()));
        rest = smaller;
    }
    [charts, all_charts(&rest)].concat()
}
