//! Each test compares whole rational functions, and so every count, with those of a method that shares no argument.

use super::*;
use crate::multivariate::projection::Projections;
use crate::multivariate::state::{Scaled, State, Weight};
use crate::multivariate::{curves, sums};

const WORK: u64 = 100_000;
const ZETA: Weight = Weight { degree: 1, power: 0 };

fn rounds(quick: u64) -> u64 {
    std::env::var("IGUSA_ROUNDS").map_or(quick, |rounds| rounds.parse().unwrap())
}

/// A sum of terms in n variables, with degrees from 1 to `degree`.
fn sum(random: &mut Random, n: u64, terms: u64, degree: u64) -> Sparse {
    let mut term = |_| {
        let c = Sparse::constant([1, 1, -1, 2, -3, 4, 5][random.below(7) as usize]);
        (0..=random.below(degree)).fold(c, |term, _| term.mul(&Sparse::variable(random.below(n) as usize)))
    };
    (0..terms).map(&mut term).fold(Sparse::default(), |sum, term| sum.add(&term))
}

/// |f|^s, at times with another factor, a form or a condition on units.
fn state(f: Sparse, n: u64, random: &mut Random, p: &Prime) -> Option<State> {
    let weight = [ZETA, Weight { degree: 0, power: 1 }, Weight::ZERO].get(random.below(6) as usize);
    let other = sum(random, n, 2, 2).add(&Sparse::constant(random.below(2)));
    let factors: Factors = [(f, ZETA)].into_iter().chain(weight.map(|weight| (other, *weight))).collect();
    let state = factors.iter().all(|(g, _)| !g.is_zero()).then(|| Scaled::new(factors, UNIT, p).state)?;
    (state.variables as u64 == n).then_some(state)
}

/// Runs a comparison on each seed. More than a third of them must give two values.
fn compare(rounds: u64, values: impl Fn(&mut Random, &Prime) -> Option<(State, Terms, Terms)>) {
    let agrees = |seed: &u64| {
        let p = Prime::known([2, 2, 3, 3, 5][*seed as usize % 5]);
        let Some((state, ours, theirs)) = values(&mut Random::new(*seed), &p) else { return false };
        assert_eq!(ours.fraction(&p).unwrap(), theirs.fraction(&p).unwrap(), "{state:?} at {p}");
        true
    };
    assert!(3 * (0..rounds).filter(agrees).count() as u64 > rounds);
}

#[test]
fn singular_strata_agree_with_the_descent_of_curves() {
    compare(rounds(300), |random, p| {
        let state = state(sum(random, 2, 4, 8), 2, random, p)?;
        let integral = Integral::from(&state);
        let ours = strata::to_any_depth(&integral, &[], p, &mut Allowance(WORK)).unwrap()?;
        Some((state, ours, curves::integral(&integral, &Base::given(p)).unwrap()?))
    });
}

#[test]
fn singular_strata_agree_with_sums_of_powers() {
    compare(rounds(30), |random, p| {
        let power = |i| Sparse::term(monomial(i, 2 + random.below(3) as u32), 1 + random.below(4));
        let f = (0..4).map(power).fold(Sparse::default(), |sum, term| sum.add(&term));
        let state = Scaled::new([(f, ZETA)], UNIT, p).state;
        let ours = to_any_depth(&(&state).into(), p, &mut Allowance(WORK)).unwrap()?;
        let theirs = sums::integral(&(&state).into(), &Base::given(p)).unwrap()?;
        Some((state, ours, theirs))
    });
}

#[test]
fn keys_agree_with_the_projection_of_surfaces() {
    compare(rounds(60), |random, p| {
        let (key, exponent) = (sum(random, 3, 3, 2), 2 + random.below(4) / 3);
        let rest = match random.below(3) {
            0 => sum(random, 3, 1, 5).add(&key.mul(&sum(random, 3, 1, 3))),
            _ => sum(random, 3, 2, 5),
        };
        let state = state(key.pow(exponent).add(&rest), 3, random, p)?;
        let ours = to_any_depth(&(&state).into(), p, &mut Allowance(WORK)).unwrap()?;
        let theirs = Projections::new(&state, p)?.advance(&mut { WORK }).unwrap()?;
        Some((state, ours, theirs))
    });
}

#[test]
fn powers_agree_with_the_projection_of_surfaces() {
    compare(rounds(30), |random, p| {
        let [g, h] = [2, 1].map(|degree| sum(random, 3, 2, degree).add(&Sparse::constant(1 + random.below(3))));
        let f = g.pow(2).add(&h.pow(2 + random.below(2)).scale(&[1, -1, 3][random.below(3) as usize].into()));
        let state = state(f, 3, random, p)?;
        let ours = to_any_depth(&(&state).into(), p, &mut Allowance(WORK)).unwrap()?;
        let theirs = Projections::new(&state, p)?.advance(&mut { WORK }).unwrap()?;
        Some((state, ours, theirs))
    });
}

#[test]
fn a_singular_point_in_the_torus_gets_no_value() {
    let [x, y, z] = [0, 1, 2].map(|i| Sparse::variable(i).sub(&Sparse::constant(1)));
    let f = x.mul(&y).add(&z.pow(2)).add(&x.pow(3));
    for p in [2, 3].map(Prime::known) {
        let integral = Integral::new(vec![(f.clone(), ZETA)], 3, false);
        assert!(strata::to_any_depth(&integral, &[], &p, &mut Allowance(WORK)).unwrap().is_none());
    }
}
