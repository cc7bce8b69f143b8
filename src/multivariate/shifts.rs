//! Changes of variable that make polynomials simpler. Each is valid over Z_p; a poor choice only costs time.

use super::base::Base;
use super::state::variables_of;
use crate::algebra::sparse::{Monomial, Sparse, monomial, monomial_quotient};
use crate::arith::numbers::*;

/// Polynomials with more terms than this are not searched for a shift.
const MOST_TERMS: usize = 1000;
/// Up to this many terms, every single term is tried as a step.
const PAIRED_TERMS: usize = 16;
/// A shift is not tried if it may produce more terms than this for each old one.
const MOST_GROWTH: f64 = 2000.0;
/// The shifts that are tried at once, times the terms that each is applied to.
const MOST_TRIAL_TERMS: usize = 40_000;
/// The shifts that one change may have.
const MOST_TOGETHER: usize = 8;
/// The steps that the search for a homogeneous set may take.
const MOST_SET_STEPS: usize = 2000;

/// x_variable → image/denominator, where that is x_variable + h(other variables), and the denominator is a unit.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shift {
    pub variable: usize,
    pub image: Sparse,
    denominator: Integer,
}

impl Shift {
    fn apply(&self, g: &Sparse) -> Sparse {
        if g.degree_in(self.variable) == 0 {
            g.clone()
        } else {
            g.substitute(self.variable, &self.image, &self.denominator)
        }
    }

    /// x_variable → x_variable + step/divisor.
    fn new(variable: usize, step: Sparse, divisor: Integer) -> Option<Self> {
        let image = step.add(&Sparse::term(monomial(variable, 1), divisor)).primitive();
        let denominator = image.terms().iter().find(|(m, _)| m[variable] == 1)?.1.clone();
        Some(Self { variable, image, denominator })
    }
}

/// The terms that c·x^m would produce first, as x_i moves, show how far to move it.
fn candidates(g: &Sparse) -> Vec<Shift> {
    let (mut shifts, degrees, is_short) = (Vec::new(), g.degrees(), g.terms().len() <= PAIRED_TERMS);
    for (m, c) in g.terms() {
        for i in m.variables().filter(|&i| is_short || m[i] == degrees[i]) {
            let lower = m.clone().with(i, m[i] - 1);
            let partner =
                |(n, d): &(Monomial, Integer)| Some((monomial_quotient(n, &lower).filter(|rest| rest[i] == 0)?, -d));
            let (partners, divisor): (Vec<_>, _) =
                (g.terms().iter().filter_map(partner).collect(), c * Integer::from(m[i]));
            if is_short && partners.len() > 1 {
                shifts.extend(
                    partners.iter().map(|term| Shift::new(i, Sparse::from_iter([term.clone()]), divisor.clone())),
                );
            }
            if !partners.is_empty() {
                shifts.push(Shift::new(i, partners.into_iter().collect(), divisor));
            }
        }
    }
    shifts.into_iter().flatten().collect()
}

/// Some shifts, one after another.
pub struct Change(pub Vec<Shift>);

impl Change {
    /// Each shift multiplies a degree by that of its image at most.
    fn has_room(&self, polynomials: &[&Sparse]) -> bool {
        let growth: f64 = self.0.iter().map(|shift| shift.image.total_degree() as f64).product();
        polynomials.iter().all(|g| g.total_degree() as f64 * growth <= crate::limits::DEGREE as f64)
    }

    /// The changed polynomial, times a unit.
    pub fn apply(&self, g: &Sparse) -> Sparse {
        self.0.iter().fold(g.clone(), |g, shift| shift.apply(&g))
    }
}

/// The candidates that are allowed, valid over Z_p and affordable.
fn allowed(polynomials: &[&Sparse], base: &Base, is_allowed: impl Fn(&Shift) -> bool) -> Vec<Shift> {
    let terms: usize = polynomials.iter().map(|g| g.terms().len()).sum();
    let mut shifts: Vec<Shift> =
        polynomials.iter().filter(|_| terms <= MOST_TERMS).flat_map(|g| candidates(g)).collect();
    shifts.sort_unstable();
    shifts.dedup();
    shifts.retain(|shift| {
        let steps = shift.image.terms().len() as i32 - 1;
        let growth = |g: &&Sparse| match g.degree_in(shift.variable) {
            1 => f64::from(steps),
            degree => f64::from(degree + 1).powi(steps),
        };
        let is_unit = base.prime().is_none_or(|p| !shift.denominator.unsigned_abs_ref().divisible_by(p.value()));
        let has_room = || polynomials.iter().all(|g| g.has_room_for(shift.variable, &shift.image));
        is_unit && is_allowed(shift) && has_room() && polynomials.iter().map(growth).sum::<f64>() < MOST_GROWTH
    });
    shifts
}

/// Two shifts that leave fewer terms, of which the first alone need not.
pub fn best_pair(polynomials: &[&Sparse], base: &Base, is_allowed: impl Fn(&Shift) -> bool) -> Option<Change> {
    let terms: usize = polynomials.iter().map(|g| g.terms().len()).sum();
    let pair = |first: Shift| {
        let trial = base.scratch();
        let moved: Vec<Sparse> = polynomials.iter().map(|g| first.apply(g)).collect();
        let second = best(&moved.iter().collect::<Vec<_>>(), &trial, &is_allowed)?;
        let size: usize = moved.iter().map(|g| second.apply(g).terms().len()).sum();
        (size < terms).then(|| Change([vec![first], second.0].concat()))
    };
    let change =
        (terms <= PAIRED_TERMS).then(|| allowed(polynomials, base, &is_allowed).into_iter().find_map(pair))??;
    change.0.iter().for_each(|shift| base.exclude(shift.denominator.unsigned_abs_ref()));
    Some(change)
}

/// A change by allowed shifts that leaves fewer terms. It is the best single shift, or else all those together whose
/// steps are multiples of one variable, as when a row of a matrix is cleared.
pub fn best(polynomials: &[&Sparse], base: &Base, is_allowed: impl Fn(&Shift) -> bool) -> Option<Change> {
    let terms: usize = polynomials.iter().map(|g| g.terms().len()).sum();
    let shifts = allowed(polynomials, base, is_allowed);
    let size = |change: &Change| polynomials.iter().map(|g| change.apply(g).terms().len()).sum::<usize>();
    let singles = shifts.iter().take(MOST_TRIAL_TERMS / terms.max(1)).map(|shift| Change(vec![shift.clone()]));
    let single = singles
        .map(|change| ((size(&change), change.0[0].denominator.significant_bits()), change))
        .min_by_key(|(rank, _)| *rank);
    let clearing = |cleared: usize| {
        let is_part = |shift: &&Shift| {
            let step = shift.image.coefficient(shift.variable, 0);
            step.terms().len() == 1
                && step.degree_in(cleared) > 0
                && polynomials.iter().all(|g| g.degree_in(shift.variable) <= 2)
        };
        let mut together: Vec<Shift> = shifts.iter().filter(is_part).cloned().collect();
        together.dedup_by_key(|shift| shift.variable);
        Some(Change(together)).filter(|change| {
            (2..=MOST_TOGETHER).contains(&change.0.len()) && change.has_room(polynomials) && size(change) < terms
        })
    };
    let single = single.filter(|((size, _), _)| *size < terms).map(|(_, change)| change);
    let change = single.or_else(|| variables_of(polynomials.iter().copied()).into_iter().find_map(clearing))?;
    change.0.iter().for_each(|shift| base.exclude(shift.denominator.unsigned_abs_ref()));
    Some(change)
}

/// A small set of at least two variables in which every polynomial is homogeneous.
pub fn homogeneous_set(polynomials: &[&Sparse], variables: usize) -> Option<Vec<usize>> {
    let occurs = |i: &usize| polynomials.iter().any(|g| g.terms().len() > 1 && g.degree_in(*i) > 0);
    let used: Vec<usize> = (0..variables).filter(occurs).collect();
    let is_homogeneous = |set: &[usize]| set.len() > 1 && polynomials.iter().all(|g| g.is_homogeneous_in(set));
    // A term of less than the greatest degree needs one more of its variables in the set.
    let (mut pending, mut steps): (Vec<Vec<usize>>, _) = (used.iter().rev().map(|&i| vec![i]).collect(), 0);
    while let Some(set) = pending.pop().filter(|_| steps < MOST_SET_STEPS) {
        steps += 1;
        let degree = |m: &Monomial| set.iter().map(|&i| m[i]).sum::<u32>();
        let lacking = polynomials.iter().flat_map(|g| {
            let greatest = g.terms().iter().map(|(m, _)| degree(m)).max().unwrap_or(0);
            g.terms().iter().filter(move |(m, _)| degree(m) < greatest)
        });
        let choices = |m: &Monomial| m.variables().filter(|i| *i > set[0] && !set.contains(i)).collect::<Vec<_>>();
        match lacking.map(|(m, _)| choices(m)).min_by_key(Vec::len) {
            Some(choices) => pending.extend(choices.into_iter().rev().map(|i| [&set[..], &[i]].concat())),
            None if is_homogeneous(&set) => return Some(set),
            None => {}
        }
    }
    Some(used).filter(|all| is_homogeneous(all))
}
