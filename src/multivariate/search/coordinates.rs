//! Choosing good coordinates. Every choice is a valid change of variables; a poor one only costs time.

use crate::algebra::sparse::{CONSTANT, Monomial, Sparse, monomial, monomial_quotient, total_degree};
use crate::arith::integer::{balanced, fraction_residue};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring};
use crate::arith::zpoly::word_fields;
use crate::multivariate::phase::{Cell, on_cell, plain_centres};
use crate::multivariate::state::{Scaled, State, UNIT, reduced};
use crate::multivariate::zeros;

/// The state after shifts x_i → x_i + h(other variables), if any of them lowers its number of terms.
pub fn straightened(state: &State, p: &Prime) -> Option<Scaled> {
    let mut best = shifted(state, p)?;
    while let Some(next) = shifted(&best.state, p) {
        best.state = next.state;
    }
    Some(best)
}

/// Such shifts are invertible over Z_p, so they leave each content, and the scale, as it is.
fn shifted(state: &State, p: &Prime) -> Option<Scaled> {
    const MOST_TERMS: usize = 200;
    const PAIRED_TERMS: usize = 16;
    let mut shifts: Vec<(usize, Sparse, Integer)> = Vec::new();
    for (g, _) in state.factors.iter().filter(|_| state.terms() <= MOST_TERMS) {
        for (m, c) in g.terms() {
            for i in (0..state.variables).filter(|&i| m[i] > 0) {
                // The terms that c·x^m would produce first, as x_i moves, show how far to move it.
                let lower = monomial_quotient(m, &monomial(i, 1))?;
                let partner = |(n, d): &(Monomial, Integer)| {
                    Some((monomial_quotient(n, &lower).filter(|rest| rest[i] == 0)?, -d))
                };
                let partners: Vec<_> = g.terms().iter().filter_map(partner).collect();
                let divisor = c * Integer::from(m[i]);
                if g.terms().len() <= PAIRED_TERMS && partners.len() > 1 {
                    shifts.extend(partners.iter().map(|term| (i, Sparse::from_iter([term.clone()]), divisor.clone())));
                }
                if !partners.is_empty() && (g.terms().len() <= PAIRED_TERMS || m[i] == g.degree_in(i)) {
                    shifts.push((i, partners.into_iter().collect(), divisor));
                }
            }
        }
    }
    let apply = |(i, step, divisor): (usize, Sparse, Integer)| {
        let image = step.add(&Sparse::term(monomial(i, 1), divisor)).primitive();
        let (_, denominator) = image.terms().iter().find(|(m, _)| m[i] == 1)?;
        let growth = |(g, _): &(Sparse, _)| f64::from(g.degree_in(i) + 1).powi(step.terms().len() as i32);
        (!denominator.unsigned_abs_ref().divisible_by(p.value())
            && state.factors.iter().map(growth).sum::<f64>() < 2000.0)
            .then(|| Scaled::new(State::substituted(&state.factors, i, &image, denominator), UNIT, p))
    };
    shifts
        .into_iter()
        .filter_map(apply)
        .min_by_key(|scaled| scaled.state.terms())
        .filter(|scaled| scaled.state.terms() < state.terms())
}

/// Small fractions with the cell's residues at which most of the factors and their derivatives vanish
/// over Q. A singular point that is hit exactly stays at the origin from then on. The flag tells whether
/// all that vanishes mod p does so over Q.
pub fn exact_centres(state: &State, cell: &Cell, p: &Prime) -> (Vec<(usize, Rational)>, bool) {
    const COMBINATIONS: f64 = 1000.0;
    let (Some(field), mut random) = (word_fields().next(), Random::new(0)) else {
        return (plain_centres(cell, p), false);
    };
    let each = COMBINATIONS.powf(1.0 / cell.len() as f64) as usize;
    let choices: Vec<Vec<Rational>> =
        cell.iter().map(|(_, residue)| small_lifts(residue, p).into_iter().take(each).collect()).collect();
    let value = |x: &Rational| field.reduce(&fraction_residue(x, &field.modulus()));
    let values: Vec<Vec<u64>> = choices.iter().map(|lifts| lifts.iter().map(value).collect()).collect();
    let jets = state
        .factors
        .iter()
        .flat_map(|(g, _)| (0..state.variables).map(|i| g.derivative(i)).chain([g.clone(), g.clone()]));
    let (mut floor, mut images) = (0, Vec::new());
    for h in jets.filter(|h| !h.is_constant()) {
        // What is not zero mod p is zero at no centre.
        let rest = reduced(&on_cell(&h, cell), p.value());
        if !rest.terms().iter().any(|(m, _)| *m == CONSTANT) {
            floor += usize::from(!rest.is_zero());
            images.push(zeros::image(&field, &h));
        }
    }
    let mut points = [vec![0; state.variables], (0..state.variables).map(|_| field.small(random.word())).collect()];
    let picks = |number: usize| {
        choices.iter().scan(number, |rest, lifts| Some(std::mem::replace(rest, *rest / lifts.len()) % lifts.len()))
    };
    let mut score = |number: usize| {
        let mut nonzero = 0;
        for point in &mut points {
            picks(number).enumerate().for_each(|(j, pick)| point[cell[j].0] = values[j][pick]);
            nonzero += images.iter().filter(|h| zeros::evaluate(&field, h, point) != 0).count();
        }
        (nonzero, picks(number).sum::<usize>(), number)
    };
    let (first, total) = (score(0), choices.iter().map(Vec::len).product());
    let (nonzero, _, best) = (1..total).filter(|_| first.0 > floor).map(score).fold(first, Ord::min);
    (picks(best).enumerate().map(|(j, pick)| (cell[j].0, choices[j][pick].clone())).collect(), nonzero <= floor)
}

/// The least residue, and then the fractions of small height that are congruent to it.
fn small_lifts(residue: &Natural, p: &Prime) -> Vec<Rational> {
    let (modulus, mut lifts) = (Integer::from(p.value()), Vec::new());
    for denominator in (1..=9u32).map(Natural::from).filter(|b| !b.divisible_by(p.value())) {
        let nearest = balanced(residue * &denominator % p.value(), p.value());
        let numerators =
            (-3..=3).map(|j| &nearest + &modulus * Integer::from(j)).filter(|a| *a.unsigned_abs_ref() <= 30u32);
        lifts.extend(numerators.map(|a| Rational::from_integers(a, Integer::from(&denominator))));
    }
    lifts.push(balanced(residue.clone(), p.value()).into());
    let first = lifts.last().cloned();
    lifts.sort_by_cached_key(|x| {
        (Some(x) != first.as_ref(), x.numerator_ref() + x.denominator_ref() * Natural::from(2u32), x.clone())
    });
    lifts.dedup();
    lifts
}

/// The least degree of g in some of the variables.
fn order(g: &Sparse, variables: &[usize]) -> u64 {
    g.terms().iter().map(|(m, _)| variables.iter().map(|&i| u64::from(m[i])).sum()).min().unwrap_or(0)
}

/// Whether a blow-up of the origin separates off one variable.
pub fn is_homogeneous(state: &State) -> bool {
    state.variables > 1
        && state.factors.iter().all(|(g, _)| g.terms().iter().all(|(m, _)| total_degree(m) == g.total_degree()))
}

/// The largest coordinate subspace along which the factors other than variables are most singular.
pub fn singular_subspace(state: &State) -> Option<Vec<usize>> {
    let subsets = (0u32..1 << state.variables.min(8))
        .map(|mask| (0..state.variables).filter(|i| mask >> i & 1 == 1).collect::<Vec<_>>());
    let multiplicity = |subset: &[usize]| {
        state.factors.iter().filter(|(g, _)| g.terms().len() > 1).map(|(g, _)| order(g, subset)).sum::<u64>()
    };
    subsets
        .max_by_key(|subset| (multiplicity(subset), std::cmp::Reverse(subset.len())))
        .filter(|subset| multiplicity(subset) > 1)
}
