//! The factor max |g_i|^(N·s + ν) of a system of equations, which depends only on the ideal that they generate.

use super::base::Base;
use super::state::{UNIT, Weight};
use crate::algebra::sparse::{Monomial, Sparse, total_degree};
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::series::{Count, Terms};
use crate::work;

/// Longer generators are not tried as divisors of the others.
const DIVIDING_TERMS: usize = 12;
/// An equation is not solved if the substitution may leave more terms than this.
const MOST_TERMS: f64 = 50_000.0;

/// With no generators it is absent, and stands for the factor 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ideal {
    pub generators: Vec<Sparse>,
    pub weight: Weight,
}

/// An ideal as a product.
#[derive(Default)]
pub struct Tidy {
    pub scale: Weight,
    pub factor: Option<(Sparse, Weight)>,
    /// It is absent, or it has several generators, of which some is not zero mod p and none is a unit.
    pub ideal: Ideal,
}

/// Whether g is a unit wherever the `small` variables are multiples of p, for the plain reason that it is constant there.
pub fn is_unit(g: &Sparse, small: &[usize], base: &Base) -> bool {
    let vanishes = |(m, c): &(Monomial, Integer)| {
        m.is_constant() || small.iter().any(|&i| m[i] > 0) || (base.prime().is_some() && base.divides(c))
    };
    g.terms().iter().all(vanishes) && !base.divides(&g.constant_term())
}

/// The exponent of p in the content of a non-zero g, and g over the rest of its content.
fn normalised(g: &Sparse, base: &Base) -> (u64, Sparse) {
    let valuation = base.valuation(&content(g.coefficients()).into()).unwrap_or(0);
    (
        valuation,
        base.prime()
            .filter(|_| valuation > 0)
            .map_or_else(|| g.primitive(), |p| g.primitive().scale(&p.power(valuation).into())),
    )
}

impl Ideal {
    pub fn is_absent(&self) -> bool {
        self.generators.is_empty()
    }

    pub fn map(&self, change: impl Fn(&Sparse) -> Sparse) -> Self {
        Self { generators: self.generators.iter().map(change).collect(), weight: self.weight }
    }

    /// The same ideal where the `small` variables are multiples of p.
    pub fn tidied(&self, small: &[usize], base: &Base) -> Tidy {
        if self.is_absent() {
            return Tidy::default();
        }
        let mut generators = without_multiples(echelon(&self.generators, base), base);
        let Some(valuation) = generators.iter().map(|g| normalised(g, base).0).min() else {
            return Tidy { scale: Weight::ZERO, ..Tidy::default() };
        };
        let monomials = generators.iter().map(|g| g.split_monomial().0);
        let common = monomials.reduce(|a, b| a.zip_with(&b, u32::min)).unwrap_or_default();
        let power = base.prime().map_or(Integer::ONE, |p| p.power(valuation).into());
        for g in &mut generators {
            *g = g.map(|m, c| (m.zip_with(&common, |a, b| a - b), c.div_exact(&power)));
        }
        let mut factor = Sparse::term(common, Integer::ONE);
        if generators.iter().any(|g| is_unit(g, small, base)) {
            generators.clear();
        } else if let [only] = &generators[..] {
            (factor, generators) = (factor.mul(only), Vec::new());
        }
        generators.sort_unstable();
        Tidy {
            scale: UNIT.times(self.weight, valuation),
            factor: (!factor.is_constant()).then_some((factor, self.weight)),
            ideal: Self { weight: if generators.is_empty() { UNIT } else { self.weight }, generators },
        }
    }

    /// Solves a generator u = a·x + b for x, where a is a unit and `is_free` allows x. Then u is a coordinate in place
    /// of x, and modulo u the other generators form an ideal J without x. With v = v(J), the mean of W^min(v(u), v) is
    /// c + (1 − c)·(W/p)^v, where c is the mean of W^v(u).
    ///
    /// For a small x, the generator must vanish wherever the small variables do. Then u is small too.
    pub fn solved(&self, is_free: impl Fn(usize) -> bool, small: &[usize], base: &Base) -> Option<Solved> {
        let mut choices = Vec::new();
        for (number, g) in self.generators.iter().enumerate() {
            let degrees = g.degrees();
            for variable in degrees.variables().filter(|&i| degrees[i] == 1 && is_free(i)) {
                let others = self.generators.iter().filter(|h| *h != g);
                let growth =
                    |h: &Sparse| h.terms().len() as f64 * (g.terms().len() as f64).powi(h.degree_in(variable) as i32);
                choices.push((others.map(growth).sum::<f64>().min(f64::from(u32::MAX)) as u64, number, variable));
            }
        }
        choices.sort_unstable();
        choices.into_iter().filter(|(size, ..)| *size as f64 <= MOST_TERMS).find_map(|(_, number, variable)| {
            let [b, a] = [0, 1].map(|exponent| self.generators[number].coefficient(variable, exponent));
            let is_small = small.contains(&variable);
            let keeps_domain = !is_small || b.terms().iter().all(|(m, _)| small.iter().any(|&i| m[i] > 0));
            let equation = &self.generators[number];
            let has_room = self.generators.iter().all(|g| g == equation || g.has_room_for(variable, equation));
            (keeps_domain && has_room && is_unit(&a, small, base)).then(|| {
                let rest = self.map(|g| g.substitute_quotient(variable, &Sparse::default().sub(&b), &a));
                Solved::new(self.weight, rest.generators, is_small)
            })
        })
    }
}

/// The mean of an ideal's factor over one variable: `alone` + `with_rest` times the factor of the rest.
pub struct Solved {
    pub alone: Terms,
    pub with_rest: Terms,
    pub rest: Ideal,
}

impl Solved {
    fn new(weight: Weight, generators: Vec<Sparse>, is_small: bool) -> Self {
        let smaller = Weight { power: weight.power + 1, ..weight };
        let on_whole_line = Terms::one().sub(&Terms::monomial(Weight { degree: 0, power: 1 })).over([smaller]);
        let with_rest = Terms::one().sub(&on_whole_line);
        let rest = Ideal { generators, weight: smaller };
        if !is_small {
            return Self { alone: on_whole_line, with_rest, rest };
        }
        // The units u, on which the factor is 1, are left out, and the rest has the measure 1/p.
        let p = Terms::from(Count::p());
        Self { alone: Terms::crossing(weight), with_rest: with_rest.mul(&p), rest }
    }
}

/// Generators of the same module over Z_p, each with a monomial of least valuation that the others do not have. So
/// after division by their contents they are independent mod p.
fn echelon(generators: &[Sparse], base: &Base) -> Vec<Sparse> {
    let tidy = |g: &Sparse| (!g.is_zero()).then(|| normalised(g, base));
    let (mut waiting, mut done): (Vec<(u64, Sparse)>, Vec<Sparse>) =
        (generators.iter().filter_map(tidy).collect(), Vec::new());
    while let Some(next) = (0..waiting.len()).min_by_key(|&i| (waiting[i].0, waiting[i].1.terms().len(), &waiting[i].1))
    {
        work::checkpoint();
        let (valuation, row) = waiting.swap_remove(next);
        let is_least = |c: &Integer| base.prime().is_none() || base.valuation(c) == Some(valuation);
        let rank =
            |(m, c): &&(Monomial, Integer)| (base.prime().is_none() && *c.unsigned_abs_ref() != 1u32, total_degree(m));
        let Some((pivot, leading)) = row.terms().iter().filter(|(_, c)| is_least(c)).min_by_key(rank) else { continue };
        // It is `None` where there is nothing to clear, or the multiplier is not integral.
        let cleared = |g: &Sparse| {
            let (_, c) = g.terms().iter().find(|(m, _)| m == pivot)?;
            let common = Integer::from(c.unsigned_abs_ref().gcd(leading.unsigned_abs_ref()));
            let unit = leading.div_exact(&common);
            (!base.divides(&unit)).then(|| g.scale(&unit).sub(&row.scale(&c.div_exact(&common))))
        };
        waiting = waiting.into_iter().filter_map(|(v, g)| cleared(&g).map_or(Some((v, g)), |h| tidy(&h))).collect();
        done = done.into_iter().filter_map(|g| cleared(&g).map_or(Some(g), |h| Some(tidy(&h)?.1))).collect();
        done.push(row);
    }
    done
}

/// The generators without the terms that a monomial among them divides, and without multiples of the others.
fn without_multiples(mut generators: Vec<Sparse>, base: &Base) -> Vec<Sparse> {
    for i in 0..generators.len() {
        work::checkpoint();
        let divisor = std::mem::take(&mut generators[i]);
        for g in generators.iter_mut().filter(|g| !g.is_zero()) {
            if let [(m, c)] = divisor.terms() {
                let is_kept = |(n, d): &&(Monomial, Integer)| !m.divides(n) || !d.divisible_by(c);
                let kept: Sparse = g.terms().iter().filter(is_kept).cloned().collect();
                *g = if kept.is_zero() { kept } else { normalised(&kept, base).1 };
            } else if divisor.terms().len() <= DIVIDING_TERMS && g.divide(&divisor).is_some() {
                *g = Sparse::default();
            }
        }
        generators[i] = divisor;
    }
    generators.retain(|g| !g.is_zero());
    generators
}
