//! A ball of z over a patch of a chart, and the changes of variable that lead to smaller ones.
//!
//! Each change is analytic on Z_p², and takes a [`Term`] times a unit to another.

use crate::arith::factor::factor_word;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::{Big, Residues, Ring};
use crate::multivariate::curves::Chart;
use crate::multivariate::state::{UNIT, Weight, over_p};

/// digit·p^valuation·u^a·v^b. A function *has* this term if it is the term times 1 + p·h, for an h in Z_p⟨u, v⟩.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub valuation: u64,
    pub exponents: [u64; 2],
    pub digit: u64,
}

impl Term {
    pub const fn power_of_p(valuation: u64) -> Self {
        Self { valuation, exponents: [0, 0], digit: 1 }
    }

    /// The product with a power of another term, whose digit is ignored.
    pub fn times(self, other: Self, power: u64) -> Self {
        let exponents = [0, 1].map(|k| self.exponents[k] + other.exponents[k] * power);
        Self { valuation: self.valuation + other.valuation * power, exponents, ..self }
    }

    /// The quotient by a term that divides it, whose digit is ignored.
    pub fn over(self, other: Self) -> Self {
        let exponents = [0, 1].map(|k| self.exponents[k] - other.exponents[k]);
        Self { valuation: self.valuation - other.valuation, exponents, ..self }
    }

    pub fn is_unit(self) -> bool {
        self.valuation == 0 && self.exponents == [0, 0]
    }

    pub fn value(self, ring: &Big, at: &[Natural; 2], p: &Prime) -> Natural {
        let modulus = ring.modulus();
        let power = |base: &Natural, exponent: u64| match exponent {
            0 => Natural::ONE,
            1 => base.clone(),
            _ => ring.reduce(base).mod_pow(Natural::from(exponent), &modulus),
        };
        let constant = power(p.value(), self.valuation) * Natural::from(self.digit);
        (0..2).fold(constant, |product, k| ring.mul(&product, &power(&at[k], self.exponents[k])))
    }

    /// The term that the same function has after a change of variables.
    pub fn changed(mut self, change: &Change, p: u64) -> Self {
        let (power, image) = (std::mem::take(&mut self.exponents[change.variable]), change.term());
        let digit = self.digit * (image.digit % p).mod_pow(power, p) % p;
        Self { digit, ..self.times(image, power) }
    }
}

/// One variable is replaced by shift + image, where a shift other than 0 is a digit and p divides the image.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    variable: usize,
    shift: u64,
    image: Term,
    /// The number of points that go to one.
    sheets: u64,
}

impl Change {
    fn new(variable: usize, valuation: u64, own: u64, other: u64) -> Self {
        let exponents = if variable == 0 { [own, other] } else { [other, own] };
        Self { variable, shift: 0, image: Term { valuation, exponents, digit: 1 }, sheets: 1 }
    }

    /// The term that the old variable has.
    fn term(&self) -> Term {
        if self.shift == 0 { self.image } else { Term { digit: self.shift, ..Term::power_of_p(0) } }
    }

    fn jacobian(&self, p: u64) -> Term {
        let mut jacobian = self.image;
        jacobian.valuation += u64::from(jacobian.exponents[self.variable] == p);
        jacobian.exponents[self.variable] -= 1;
        jacobian
    }

    /// Takes a point from the new coordinates to the old ones.
    pub fn undo(&self, ring: &Big, at: &mut [Natural; 2], p: &Prime) {
        at[self.variable] = ring.add(&self.image.value(ring, at, p), &ring.small(self.shift));
    }
}

/// A way to cover a patch by others, up to a null set.
#[derive(Clone, Copy, Debug)]
pub enum Cover {
    /// By the first digit of a variable: u → digit + p·u.
    Digits(usize),
    /// The charts (u·v, v) and (u, p·u·v) of the blow-up of the origin.
    BlowUp,
    /// u → c·u^q, where q is the least prime factor of `index`, and c runs over Z_p modulo q-th powers.
    Roots { variable: usize, index: u64 },
}

impl Cover {
    pub fn changes(self, p: u64) -> Vec<Change> {
        match self {
            Self::Digits(variable) => (0..p).map(|shift| Change { shift, ..Change::new(variable, 1, 1, 0) }).collect(),
            Self::BlowUp => vec![Change::new(0, 0, 1, 1), Change::new(1, 1, 1, 1)],
            Self::Roots { variable, index } => {
                let q = factor_word(index).map(|(q, _)| q).min().unwrap_or(1);
                let (units, sheets) = units_modulo_powers(q, p);
                let change = |valuation, digit| {
                    let plain = Change::new(variable, valuation, q, 0);
                    Change { image: Term { digit, ..plain.image }, sheets, ..plain }
                };
                (0..q).flat_map(|valuation| units.iter().map(move |&unit| change(valuation, unit))).collect()
            }
        }
    }
}

/// For a prime q: one unit of Z_p from each class modulo q-th powers, and the number of q-th roots of unity.
fn units_modulo_powers(q: u64, p: u64) -> (Vec<u64>, u64) {
    match (q, p) {
        (2, 2) => (vec![1, 3, 5, 7], 2),
        _ if q == p => ((0..p).map(|digit| 1 + digit * p).collect(), 1),
        _ => {
            let (roots, mut units) = (q.gcd(p - 1), Vec::from_iter(1..p));
            let class = |unit: u64| unit.mod_pow((p - 1) / roots, p);
            units.sort_by_key(|&unit| class(unit));
            units.dedup_by_key(|unit| class(*unit));
            (units, roots)
        }
    }
}

/// A factor, differentiated so many times in z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Derivative {
    pub factor: usize,
    pub order: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Base(Change),
    /// z → radius·z.
    Scale(Term),
    /// z → digit + p·z.
    Class(u64),
    /// z → φ(u, v) + z, for the one root φ of a derivative that has a given first digit.
    Centre(Derivative, u64),
}

/// The measure scale·|u|^a·|v|^b·du·dv·dz/sheets on Z_p³, where the weights of the axes stand for a and b.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure {
    pub scale: Weight,
    pub axes: [Weight; 2],
    pub sheets: u64,
}

impl Measure {
    /// The measure times a term as a factor of some weight.
    pub fn times(self, term: Term, weight: Weight) -> Self {
        let axes = [0, 1].map(|k| self.axes[k].times(weight, term.exponents[k]));
        Self { scale: self.scale.times(weight, term.valuation), axes, ..self }
    }

    /// The measure after z → radius·z.
    pub fn within(self, radius: Term) -> Self {
        self.times(radius, over_p(1))
    }
}

/// A copy of Z_p³ with a measure, and the steps that lead to it from a chart times Z_p.
#[derive(Clone, Debug)]
pub struct Region {
    pub measure: Measure,
    /// Whether u and v may occur in a term.
    pub has_axis: [bool; 2],
    pub path: Vec<Step>,
}

impl Region {
    pub fn new(chart: &Chart) -> Self {
        let measure = Measure { scale: chart.scale, axes: chart.axes.map(|axis| axis.unwrap_or(UNIT)), sheets: 1 };
        Self { measure, has_axis: chart.axes.map(|axis| axis.is_some()), path: Vec::new() }
    }

    pub fn after(&self, step: Step, p: u64) -> Self {
        let (mut measure, mut has_axis) = (self.measure, self.has_axis);
        match step {
            Step::Base(change) => {
                let weight = std::mem::replace(&mut measure.axes[change.variable], UNIT);
                measure = measure.times(change.term(), weight).times(change.jacobian(p), over_p(1));
                measure.sheets *= change.sheets;
                has_axis[change.variable] &= change.shift == 0;
            }
            Step::Scale(radius) => measure = measure.within(radius),
            Step::Class(_) => measure = measure.within(Term::power_of_p(1)),
            Step::Centre(..) => {}
        }
        Self { measure, has_axis, path: [&self.path[..], &[step]].concat() }
    }

    /// The p² parts on which u and v have given first digits. A function on the patch is constant to one more digit
    /// on each.
    pub fn squares(&self, p: u64) -> impl Iterator<Item = (Self, [Change; 2])> {
        let square = move |changes: [Change; 2]| {
            (self.after(Step::Base(changes[0]), p).after(Step::Base(changes[1]), p), changes)
        };
        let [first, second] = [0, 1].map(|k| Cover::Digits(k).changes(p));
        first.into_iter().flat_map(move |a| second.clone().into_iter().map(move |b| square([a, b])))
    }
}
