//! Choosing good coordinates. Every choice is a valid change of variables; a poor one only costs time.

use crate::arith::integer::{balanced, fraction_residue};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::random::Random;
use crate::arith::ring::{Residues, Ring, Word};
use crate::arith::zpoly::word_fields;
use crate::multivariate::base::Base;
use crate::multivariate::phase::{Cell, on_cell, plain_centres};
use crate::multivariate::shifts;
use crate::multivariate::state::{Scaled, State, UNIT, reduced};
use crate::multivariate::zeros::images::{Image, evaluate, image};

/// The centres of a cell that are tried, at most.
const COMBINATIONS: f64 = 1000.0;
/// A centre's coordinate is a fraction with at most this numerator and denominator, or the least residue.
const MOST_NUMERATOR: u32 = 30;
const MOST_DENOMINATOR: u32 = 9;
/// Its numerator is within this many multiples of p of the least one.
const MOST_MULTIPLES: i32 = 3;

/// The state after shifts x_i → x_i + h(other variables), if any of them lowers its number of terms.
pub fn straightened(state: &State, p: &Prime) -> Option<Scaled> {
    let shifted = |from: &Scaled| {
        let shift = shifts::best(&from.state.polynomials().collect::<Vec<_>>(), &Base::given(p), |_| true)?;
        let next = from.state.changed(|g| shift.apply(g), from.scale, None, p);
        (next.state.terms() < from.state.terms()).then_some(next)
    };
    std::iter::successors(shifted(&Scaled { scale: UNIT, state: state.clone() }), shifted).last()
}

/// Small fractions with the cell's residues at which most of the polynomials and their derivatives vanish
/// over Q. A singular point that is hit exactly stays at the origin from then on. The flag tells whether
/// all that vanishes mod p does so over Q.
pub fn exact_centres(state: &State, cell: &Cell, p: &Prime) -> (Vec<(usize, Rational)>, bool) {
    let Some(mut judge) = Judge::new(state, cell, p) else { return (plain_centres(cell, p), false) };
    let each = COMBINATIONS.powf(1.0 / cell.len() as f64) as usize;
    let choices: Vec<Vec<Rational>> =
        cell.iter().map(|(_, residue)| small_lifts(residue, p).into_iter().take(each).collect()).collect();
    let values: Vec<Vec<u64>> = choices.iter().map(|lifts| lifts.iter().map(|x| judge.value(x)).collect()).collect();
    // The digits of a number, in mixed radix, pick one lift for each coordinate.
    let picks = |number: usize| {
        choices.iter().scan(number, |rest, lifts| Some(std::mem::replace(rest, *rest / lifts.len()) % lifts.len()))
    };
    let least_misses = judge.least_misses;
    let mut score = |number: usize| {
        let centre = picks(number).enumerate().map(|(j, pick)| (cell[j].0, values[j][pick]));
        (judge.misses(centre), picks(number).sum::<usize>(), number)
    };
    let (plain, total) = (score(0), choices.iter().map(Vec::len).product());
    let (misses, _, best) = (1..total).filter(|_| plain.0 > least_misses).map(score).fold(plain, Ord::min);
    (picks(best).enumerate().map(|(j, pick)| (cell[j].0, choices[j][pick].clone())).collect(), misses <= least_misses)
}

/// Counts the polynomials and derivatives that do not vanish at a centre, modulo a large prime. The free coordinates
/// are once 0 and once random.
struct Judge {
    field: Word,
    tests: Vec<Image>,
    points: [Vec<u64>; 2],
    /// Those that do not vanish along the cell even mod p.
    least_misses: usize,
}

impl Judge {
    fn new(state: &State, cell: &Cell, p: &Prime) -> Option<Self> {
        let (field, mut random, n) = (word_fields().next()?, Random::new(0), state.variables);
        // A polynomial counts twice as much as a derivative.
        let jets = state.polynomials().flat_map(|g| (0..n).map(|i| g.derivative(i)).chain([g.clone(), g.clone()]));
        let (mut least_misses, mut tests) = (0, Vec::new());
        for h in jets.filter(|h| !h.is_constant()) {
            // What is not zero mod p is zero at no centre.
            let rest = reduced(&on_cell(&h, cell), p.value());
            if rest.constant_term() == 0 {
                least_misses += usize::from(!rest.is_zero());
                tests.push(image(&field, &h));
            }
        }
        let points = [vec![0; n], (0..n).map(|_| field.small(random.word())).collect()];
        Some(Self { field, tests, points, least_misses })
    }

    fn value(&self, x: &Rational) -> u64 {
        self.field.reduce(&fraction_residue(x, &self.field.modulus()))
    }

    fn misses(&mut self, centre: impl Iterator<Item = (usize, u64)>) -> usize {
        centre.for_each(|(i, x)| self.points.iter_mut().for_each(|point| point[i] = x));
        let at = |point: &Vec<u64>| self.tests.iter().filter(|h| evaluate(&self.field, h, point) != 0).count();
        self.points.iter().map(at).sum()
    }
}

/// The least residue, and then the fractions of small height that are congruent to it.
fn small_lifts(residue: &Natural, p: &Prime) -> Vec<Rational> {
    let (modulus, mut lifts) = (Integer::from(p.value()), Vec::new());
    for denominator in (1..=MOST_DENOMINATOR).map(Natural::from).filter(|b| !b.divisible_by(p.value())) {
        let nearest = balanced(residue * &denominator % p.value(), p.value());
        let numerators = (-MOST_MULTIPLES..=MOST_MULTIPLES).map(|j| &nearest + &modulus * Integer::from(j));
        let numerators = numerators.filter(|a| *a.unsigned_abs_ref() <= MOST_NUMERATOR);
        lifts.extend(numerators.map(|a| Rational::from_integers(a, Integer::from(&denominator))));
    }
    let least = Rational::from(balanced(residue.clone(), p.value()));
    lifts.push(least.clone());
    lifts.sort_by_cached_key(|x| {
        (*x != least, x.numerator_ref() + x.denominator_ref() * Natural::from(2u32), x.clone())
    });
    lifts.dedup();
    lifts
}

/// Whether a blow-up of the origin separates off one variable.
pub fn is_homogeneous(state: &State) -> bool {
    let all: Vec<usize> = (0..state.variables).collect();
    state.variables > 1 && state.polynomials().all(|g| g.is_homogeneous_in(&all))
}
