//! The counts N_t from the terms of Z, with nothing multiplied out past the degree t.
//!
//! The coefficient z_j of T^j is the mass on which v(f) = j, so N_t = p^(nt)·(m − z_0 − … − z_(t−1)).

use super::laurent::{Laurent, Power};
use super::{Binomial, Quotient, Zeta};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::{limits, work};
use std::collections::VecDeque;

/// While p^(nt) has no more bits than this, a count is quicker to take from Z than P is to find.
const SHORT_BITS: f64 = 1e6;

/// The division of a power series by 1 − ratio·T^lag, one coefficient at a time.
struct GeometricSeries {
    ratio: Integer,
    lag: usize,
    latest: VecDeque<Integer>,
}

impl GeometricSeries {
    fn next(&mut self, mut coefficient: Integer) -> Integer {
        if self.latest.len() == self.lag {
            coefficient.add_mul_assign(&self.ratio, self.latest.pop_front().unwrap_or_default());
        }
        self.latest.push_back(coefficient.clone());
        coefficient
    }
}

impl Quotient {
    /// The binomials of the denominator that involve T and show below the degree t, with repetition.
    fn binomials_below(&self, t: u64) -> Vec<Binomial> {
        let repeated = |(binomial, &times): (&Binomial, &u64)| std::iter::repeat_n(*binomial, times as usize);
        self.denominator.iter().filter(|(b, _)| (1..t).contains(&b.degree)).flat_map(repeated).collect()
    }

    /// The binomials without T, as (Π (p^a − 1), Σ a).
    fn constant_denominator(&self, p: &Prime) -> (Integer, i64) {
        let constants = self.denominator.iter().filter(|(binomial, _)| binomial.degree == 0);
        constants.fold((Integer::ONE, 0), |(product, power), (binomial, &times)| {
            let factor = Integer::from(p.power(binomial.power) - Natural::ONE);
            (product * factor.pow(times), power + (binomial.power * times) as i64)
        })
    }
}

impl Zeta {
    /// The least whole σ ≥ n for which T → p^σ·T leaves no fraction in these binomials.
    fn slope(&self, binomials: &[Binomial]) -> u64 {
        binomials.iter().map(|b| b.power.div_ceil(b.degree)).fold(self.domain.variables, u64::max)
    }

    /// c·p^exponent, which must be a whole number.
    fn times_power(&self, c: Integer, exponent: i64) -> Integer {
        if c == 0 {
            return c;
        }
        let power = Integer::from(self.domain.prime.power(exponent.unsigned_abs()));
        if exponent < 0 { c.div_exact(power) } else { c * power }
    }

    /// N_0, …, N_last.
    pub fn counts(&self, last: u64) -> Result<Vec<Natural>> {
        self.domain.check_counts()?;
        let (binomials, n) = (self.quotient.binomials_below(last), self.domain.variables as i64);
        let (slope, (divisor, divisor_power)) =
            (self.slope(&binomials) as i64, self.quotient.constant_denominator(&self.domain.prime));
        let mut terms = self.quotient.numerator.terms().take_while(|(power, _)| power.degree < last).peekable();
        // The series that is expanded is p^offset·Z(p^slope·T), which has whole coefficients.
        let offset = terms.clone().map(|(power, _)| power.power - slope * power.degree as i64).fold(0, i64::max);
        let remedy = "ask for fewer terms";
        limits::check_bits(offset as f64 * self.domain.prime.log2(), limits::RESULT_BITS, "the counts", remedy)?;
        let series = |b: &Binomial| GeometricSeries {
            ratio: self.times_power(Integer::ONE, slope * b.degree as i64 - b.power as i64),
            lag: b.degree as usize,
            latest: VecDeque::new(),
        };
        let mut divisions: Vec<GeometricSeries> = binomials.iter().map(series).collect();

        let (residues, mut counts, mut bits) = (Integer::from(self.domain.residues()), vec![Natural::ONE], 0);
        let mut lifts = Integer::from(self.domain.points(1));
        for j in 0..last as i64 {
            work::checkpoint();
            let mut coefficient = Integer::ZERO;
            while let Some((power, c)) = terms.next_if(|(power, _)| power.degree as i64 == j) {
                coefficient += self.times_power(c.clone(), offset + slope * j - power.power);
            }
            let coefficient = divisions.iter_mut().fold(coefficient, |c, division| division.next(c));
            // Of the lifts mod p^(j+1) of the roots mod p^j, these are no roots.
            let lost = self.times_power(coefficient, divisor_power + n * (j + 1) - offset - slope * j);
            let count = lifts - lost.div_exact(&divisor);
            bits += count.significant_bits();
            limits::check_bits(bits as f64, limits::RESULT_BITS, "the counts", remedy)?;
            lifts = &count * &residues;
            counts.push(count.unsigned_abs());
        }
        Ok(counts)
    }

    /// N_t alone. The sum z_0 + … + z_(t−1) is one coefficient of Z/(1 − T).
    pub fn count(&self, t: u64) -> Result<Natural> {
        self.domain.check_counts()?;
        let (p, n, numerator) = (&self.domain.prime, self.domain.variables, &self.quotient.numerator);
        let is_polynomial = self.quotient.denominator.keys().all(|binomial| binomial.degree == 0);
        if t == 0 {
            return Ok(Natural::ONE);
        }
        if is_polynomial && t > numerator.degree() + 1 && self.count(numerator.degree() + 1)? == 0u32 {
            return Ok(Natural::ZERO);
        }
        let mut binomials = self.quotient.binomials_below(t);
        let bits = t as f64 * self.slope(&binomials) as f64 * p.log2();
        if bits > SHORT_BITS
            && let Ok(poincare) = self.poincare()
        {
            check_count(bits.min(self.working_bits(&poincare, t)))?;
            return Ok(self.count_from_poincare(&poincare, t));
        }
        check_count(bits)?;
        binomials.push(Binomial { degree: 1, power: 0 });
        let lost = self.coefficient(numerator, binomials, t - 1, n * t, self.quotient.constant_denominator(p));
        Ok((Integer::from(self.domain.points(t)) - lost).unsigned_abs())
    }

    /// About the bits of the longest number in [`count_from_poincare`](Self::count_from_poincare).
    ///
    /// A binomial 1 − T^b/p^a makes the counts grow by p^(n − a/b) at each step, and the numbers on the way
    /// span all these rates.
    fn working_bits(&self, poincare: &Quotient, t: u64) -> f64 {
        let (n, digit_bits) = (self.domain.variables as f64, self.domain.prime.log2());
        let slopes = poincare.binomials_below(t + 1).into_iter().map(|b| b.power as f64 / b.degree as f64);
        let (least, most) = slopes.fold((n, n), |(least, most), slope| (least.min(slope), most.max(slope)));
        let reached = |(power, c): (&Power, &Integer)| {
            let digits = n * power.degree as f64 - power.power as f64 + (n - least) * (t - power.degree) as f64;
            c.significant_bits() as f64 + digits * digit_bits
        };
        let terms = poincare.numerator.terms().take_while(|(power, _)| power.degree <= t);
        let count_bits = terms.map(reached).fold(0.0, f64::max);
        count_bits.max((most - least) * t as f64 * digit_bits)
    }

    /// N_t as p^(nt) times a coefficient of P(T/p^n). Where 1 − T has cancelled in that, a short count is not
    /// the difference of two long numbers.
    pub(super) fn count_from_poincare(&self, poincare: &Quotient, t: u64) -> Natural {
        let (n, mut binomials) = (self.domain.variables, poincare.binomials_below(t + 1));
        // T → p^shift·T keeps the exponents within a word, which n·t need not be.
        let shift = binomials.iter().map(|b| b.power / b.degree).fold(n, u64::min);
        binomials.iter_mut().for_each(|b| b.power -= shift * b.degree);
        let shifted = |(power, c): (&Power, &Integer)| {
            (Power::new(power.degree, power.power - (shift * power.degree) as i64), c.clone())
        };
        let numerator = poincare.numerator.terms().take_while(|(power, _)| power.degree <= t).map(shifted).collect();
        let constant = poincare.constant_denominator(&self.domain.prime);
        self.coefficient(&numerator, binomials, t, (n - shift) * t, constant).unsigned_abs()
    }

    /// p^exponent times the coefficient of T^degree in a quotient, which must make a whole number. Bostan and Mori
    /// find it by halving the degree. Their step keeps a product of binomials as one.
    fn coefficient(
        &self,
        numerator: &Laurent,
        mut binomials: Vec<Binomial>,
        mut degree: u64,
        exponent: u64,
        (divisor, divisor_power): (Integer, i64),
    ) -> Integer {
        let p = &self.domain.prime;
        let up_to = |f: &Laurent, most: u64| -> Laurent {
            f.terms().take_while(|(power, _)| power.degree <= most).map(|(m, c)| (m.clone(), c.clone())).collect()
        };
        let mut above = up_to(numerator, degree);
        while degree > 0 {
            for binomial in &mut binomials {
                if binomial.degree % 2 == 1 {
                    above = up_to(&above.times_binomial(*binomial, 1), degree).settled(Some(p));
                    binomial.power *= 2;
                } else {
                    binomial.degree /= 2;
                }
            }
            let kept = above.terms().filter(|(power, _)| power.degree % 2 == degree % 2);
            above = kept.map(|(power, c)| (Power::new(power.degree / 2, power.power), c.clone())).collect();
            degree /= 2;
            binomials.retain(|binomial| binomial.degree <= degree);
        }

        let common = above.terms().map(|(power, _)| power.power).max().unwrap_or(0);
        let sum = above.terms().map(|(power, c)| self.times_power(c.clone(), common - power.power)).sum();
        self.times_power(sum, exponent as i64 + divisor_power - common).div_exact(divisor)
    }
}

fn check_count(bits: f64) -> Result<()> {
    let what = "the count, or a number on the way to it,";
    limits::check_bits(bits, limits::INTEGER_BITS, what, "use a smaller t, or `series` for the formula")
}
