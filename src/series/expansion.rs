//! The counts N_t from the terms of Z, with nothing multiplied out past the degree t.
//!
//! The coefficient z_j of T^j is the mass on which v(f) = j, so N_t = p^(nt)·(m − z_0 − … − z_(t−1)).

use super::laurent::{Laurent, Power};
use super::{Binomial, Zeta};
use crate::arith::numbers::*;
use crate::error::Result;
use crate::{limits, work};
use std::collections::VecDeque;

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

impl Zeta {
    /// The binomials of the denominator that involve T and show below the degree t, with repetition.
    fn binomials_below(&self, t: u64) -> Vec<Binomial> {
        let repeated = |(binomial, &times): (&Binomial, &u64)| std::iter::repeat_n(*binomial, times as usize);
        self.quotient.denominator.iter().filter(|(b, _)| (1..t).contains(&b.degree)).flat_map(repeated).collect()
    }

    /// The binomials without T, as (Π (p^a − 1), Σ a).
    fn constant_denominator(&self) -> (Integer, i64) {
        let constants = self.quotient.denominator.iter().filter(|(binomial, _)| binomial.degree == 0);
        constants.fold((Integer::ONE, 0), |(product, power), (binomial, &times)| {
            let factor = Integer::from(self.domain.prime.power(binomial.power) - Natural::ONE);
            (product * factor.pow(times), power + (binomial.power * times) as i64)
        })
    }

    /// The least whole σ ≥ n for which T → p^σ·T leaves no fraction in these binomials.
    fn slope(&self, binomials: &[Binomial]) -> u64 {
        binomials.iter().map(|b| b.power.div_ceil(b.degree)).fold(self.domain.variables, u64::max)
    }

    /// c·p^exponent, which must be a whole number.
    fn times_power(&self, c: Integer, exponent: i64) -> Integer {
        let power = Integer::from(self.domain.prime.power(exponent.unsigned_abs()));
        if exponent < 0 { c.div_exact(power) } else { c * power }
    }

    /// N_0, …, N_last.
    pub fn counts(&self, last: u64) -> Result<Vec<Natural>> {
        self.domain.check_counts()?;
        let (binomials, n) = (self.binomials_below(last), self.domain.variables as i64);
        let (slope, (divisor, divisor_power)) = (self.slope(&binomials) as i64, self.constant_denominator());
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

    /// N_t alone. The sum z_0 + … + z_(t−1) is one coefficient of Z/(1 − T), which Bostan and Mori find
    /// by halving t. Their step keeps a product of binomials as one.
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
        let mut binomials = self.binomials_below(t);
        let bits = t as f64 * self.slope(&binomials) as f64 * p.log2();
        limits::check_bits(bits, limits::INTEGER_BITS, "the count", "use a smaller t, or `series` for the formula")?;
        binomials.push(Binomial { degree: 1, power: 0 });

        let up_to = |f: &Laurent, most: u64| -> Laurent {
            f.terms().take_while(|(power, _)| power.degree <= most).map(|(m, c)| (m.clone(), c.clone())).collect()
        };
        let (mut degree, mut above) = (t - 1, up_to(numerator, t - 1));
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

        let (divisor, divisor_power) = self.constant_denominator();
        let common = above.terms().map(|(power, _)| power.power).max().unwrap_or(0);
        let sum = above.terms().map(|(power, c)| self.times_power(c.clone(), common - power.power)).sum();
        let lost = self.times_power(sum, (n * t) as i64 + divisor_power - common).div_exact(divisor);
        Ok((Integer::from(self.domain.points(t)) - lost).unsigned_abs())
    }
}
