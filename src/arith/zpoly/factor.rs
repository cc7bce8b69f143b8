//! Factoring over Z, by Zassenhaus's algorithm.
//!
//! A squarefree f is factored modulo a few primes. The degree of a true factor is a sum of degrees
//! at each of them, which often shows at once that f is irreducible. Otherwise the shortest
//! factorisation is lifted past Mignotte's bound, and products of its factors are tried, the smallest
//! sets first. That takes up to 2^(r−1) quick tests for r factors mod p. The worst common case,
//! x^n ± 1, is split into cyclotomic polynomials directly.

use super::hensel::lift_factors;
use super::{ZPoly, add, divide, height, monomial, primitive, squarefree};
use crate::arith::integer::{balanced, residue};
use crate::arith::numbers::*;
use crate::arith::poly;
use crate::arith::prime::{Prime, is_word_prime};
use crate::arith::ring::{Residues, Word, with_ring};
use crate::work;

/// Primes that are always compared, unless f is seen to be irreducible sooner.
const PRIMES_COMPARED: usize = 4;
/// With more factors than this at every prime so far, the search for a better prime goes on.
const FEW_FACTORS: usize = 16;
const MOST_PRIMES_COMPARED: usize = 24;
/// Smaller primes often divide the discriminant.
const FIRST_PRIME: u64 = 101;

/// The primitive irreducible factors of a non-zero f with their multiplicities, by ascending degree.
pub fn factor(f: &[Integer]) -> Vec<(ZPoly, u64)> {
    let mut factors = Vec::new();
    for part in squarefree(f) {
        factors.extend(irreducible_factors(part.polynomial).into_iter().map(|g| (g, part.multiplicity)));
    }
    factors.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    factors
}

/// The factors of a primitive squarefree polynomial of positive degree.
fn irreducible_factors(f: ZPoly) -> Vec<ZPoly> {
    match &f[..] {
        [_, _] => vec![f],
        [constant, rest @ ..] if *constant == 0 => {
            [vec![monomial(Integer::ONE, 1)], irreducible_factors(rest.to_vec())].concat()
        }
        [constant, middle @ .., lead]
            if *lead == 1 && *constant.unsigned_abs_ref() == 1u32 && middle.iter().all(|c| *c == 0) =>
        {
            cyclotomic_factors(f.len() - 1, *constant > 0)
        }
        _ => match best_reduction(&f) {
            Some(reduction) => recombine(f, &reduction),
            None => vec![f],
        },
    }
}

/// The factors of x^n + 1 if `plus`, and otherwise of x^n − 1.
fn cyclotomic_factors(n: usize, plus: bool) -> Vec<ZPoly> {
    let order = if plus { 2 * n } else { n };
    let mut known: Vec<(usize, ZPoly)> = Vec::new();
    for d in (1..=order).filter(|d| order.is_multiple_of(*d)) {
        let lower = known.iter().filter(|(e, _)| d.is_multiple_of(*e)).map(|(_, g)| g.clone()).collect();
        let binomial = add(monomial(Integer::ONE, d), &[Integer::from(-1)]);
        known.push((d, divide(&binomial, &super::product(lower)).expect("Φ_e divides x^d − 1 if e divides d")));
    }
    known.into_iter().filter(|(d, _)| !plus || !n.is_multiple_of(*d)).map(|(_, g)| g).collect()
}

/// f modulo a prime at which it keeps its degree and stays squarefree.
struct Reduction {
    p: Prime,
    factors: Vec<Vec<Natural>>,
    /// Whether each number can be the degree of a factor over Z.
    possible_degrees: Vec<bool>,
}

/// The reduction with the fewest factors among several, or `None` if they show f to be irreducible.
fn best_reduction(f: &[Integer]) -> Option<Reduction> {
    let mut possible_degrees = vec![true; f.len()];
    let mut tried = Vec::new();
    for field in (FIRST_PRIME..).filter(|&p| is_word_prime(p)).map(Word::new) {
        work::checkpoint();
        let image = poly::monic(&field, &poly::reduce_signed(&field, f));
        if image.len() < f.len() || !poly::is_separable(&field, &image) {
            continue;
        }
        let products = poly::distinct_degrees(&field, &image);
        let degrees: Vec<usize> = products.iter().flat_map(|(g, d)| vec![*d; (g.len() - 1) / d]).collect();
        possible_degrees.iter_mut().zip(subset_sums(&degrees)).for_each(|(possible, here)| *possible &= here);
        if !possible_degrees[1..f.len() - 1].contains(&true) {
            return None;
        }
        tried.push((degrees.len(), field, products));
        let few = tried.iter().any(|(count, ..)| *count <= FEW_FACTORS);
        if tried.len() >= if few { PRIMES_COMPARED } else { MOST_PRIMES_COMPARED } {
            break;
        }
    }
    let (_, field, products) = tried.into_iter().min_by_key(|(count, ..)| *count)?;
    let factors = products.into_iter().flat_map(|(product, degree)| poly::equal_degree(&field, product, degree));
    let factors = factors.map(|g| poly::lift(&field, &g)).collect();
    Some(Reduction { p: Prime::known(field.size()), factors, possible_degrees })
}

/// Whether each number up to the sum of all is the sum of some of them.
fn subset_sums(numbers: &[usize]) -> Vec<bool> {
    let mut reached = vec![false; numbers.iter().sum::<usize>() + 1];
    reached[0] = true;
    for &n in numbers {
        (n..reached.len()).rev().for_each(|sum| reached[sum] |= reached[sum - n]);
    }
    reached
}

fn recombine(mut f: ZPoly, reduction: &Reduction) -> Vec<ZPoly> {
    // A factor g scaled to f's leading coefficient has coefficients below 2^deg(g)·‖f‖₂ (Mignotte).
    // The spare bits make the quick test in `Lifted::is_plausible` sharp.
    const SPARE_BITS: u64 = 32;
    let bits = height(&f) + f.len() as u64 + u64::from(f.len().ilog2()) + SPARE_BITS;
    let precision = bits.div_ceil(reduction.p.value().significant_bits() - 1);
    let modulus = reduction.p.power(precision);
    let monic = with_ring!(&modulus, |ring| monic_image(ring, &f));
    let mut lifted = Lifted { factors: lift_factors(monic, &reduction.factors, &reduction.p, precision), modulus };
    let (mut factors, mut size) = (Vec::new(), 1);
    while 2 * size <= lifted.factors.len() {
        match lifted.divisor(&f, size, &reduction.possible_degrees) {
            Some((g, quotient)) => {
                factors.push(g);
                f = quotient;
            }
            None => size += 1,
        }
    }
    factors.push(f);
    factors
}

fn monic_image<R: Residues>(ring: &R, f: &[Integer]) -> Vec<Natural> {
    poly::lift(ring, &poly::monic(ring, &poly::reduce_signed(ring, f)))
}

/// The monic p-adic factors of what is left of f.
struct Lifted {
    factors: Vec<Vec<Natural>>,
    modulus: Natural,
}

impl Lifted {
    /// A factor of f made of `size` p-adic factors, which are then removed, and the quotient.
    fn divisor(&mut self, f: &[Integer], size: usize, possible_degrees: &[bool]) -> Option<(ZPoly, ZPoly)> {
        let lead = residue(&f[f.len() - 1], &self.modulus);
        let mut chosen: Vec<usize> = (0..size).collect();
        loop {
            work::checkpoint();
            let degree: usize = chosen.iter().map(|&i| self.factors[i].len() - 1).sum();
            if possible_degrees[degree] && self.is_plausible(f, &lead, &chosen) {
                let g = self.product(&lead, &chosen);
                if let Some(quotient) = divide(f, &g) {
                    chosen.iter().rev().for_each(|&i| drop(self.factors.remove(i)));
                    return Some((g, quotient));
                }
            }
            let moved = (0..size).rfind(|&k| chosen[k] + size - k < self.factors.len())?;
            let first = chosen[moved] + 1;
            chosen[moved..].iter_mut().zip(first..).for_each(|(place, i)| *place = i);
        }
    }

    /// Whether the constant term of the scaled product divides f's, scaled alike.
    fn is_plausible(&self, f: &[Integer], lead: &Natural, chosen: &[usize]) -> bool {
        let constant = chosen.iter().fold(lead.clone(), |product, &i| product * &self.factors[i][0] % &self.modulus);
        (&f[0] * &f[f.len() - 1]).divisible_by(balanced(constant, &self.modulus))
    }

    fn product(&self, lead: &Natural, chosen: &[usize]) -> ZPoly {
        let scaled = with_ring!(&self.modulus, |ring| {
            let product = poly::product(ring, chosen.iter().map(|&i| poly::reduce(ring, &self.factors[i])).collect());
            poly::lift(ring, &poly::scale(ring, &product, &ring.reduce(lead)))
        });
        primitive(scaled.into_iter().map(|c| balanced(c, &self.modulus)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::arith::zpoly::{pow, product};

    /// Irreducible by Eisenstein's criterion at 2.
    fn eisenstein(degree: usize, bits: u64, random: &mut Random) -> ZPoly {
        let bound = Natural::ONE << bits;
        let mut any = || Integer::from_sign_and_abs(random.below(2) == 0, random.natural_below(&bound));
        let mut f: ZPoly = (0..=degree).map(|_| any() << 1u32).collect();
        f[0] = (&f[0] << 1u32) + Integer::from(2);
        f[degree] += Integer::ONE;
        primitive(f)
    }

    #[test]
    fn planted_irreducible_factors_are_recovered() {
        let mut random = Random::new(3);
        for bits in [3, 30, 200] {
            let planted = [(1, 2), (2, 1), (3, 1), (4, 3), (7, 1), (12, 1)]
                .map(|(degree, multiplicity)| (eisenstein(degree, bits, &mut random), multiplicity));
            assert_eq!(factor(&product(planted.iter().map(|(g, e)| pow(g, *e)).collect())), planted);
        }
    }

    #[test]
    fn polynomials_that_split_at_every_prime_stay_whole() {
        // The minimal polynomials of √2 + √3 and of √2 + √3 + √5.
        let planted = [&[1, 0, -10, 0, 1][..], &[576, 0, -960, 0, 352, 0, -40, 0, 1]]
            .map(|f| (f.iter().map(|&c| Integer::from(c)).collect::<ZPoly>(), 1));
        assert_eq!(factor(&product(planted.iter().map(|(g, _)| g.clone()).collect())), planted);
    }

    #[test]
    fn cyclotomic_factors_agree_with_the_general_method() {
        for (n, constant) in [(12, 1), (30, -1), (9, 1)] {
            let f = add(monomial(Integer::ONE, n), &[constant.into()]);
            let other = vec![Integer::from(5), Integer::ONE];
            let mut general = factor(&product(vec![f.clone(), other.clone()]));
            general.retain(|(g, _)| *g != other);
            assert_eq!(factor(&f), general);
        }
    }
}
