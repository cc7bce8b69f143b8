//! Factoring over F_p, for any p: squarefree parts, then distinct degrees, then Cantor–Zassenhaus.
//!
//! The irreducible factors of degree d divide x^(p^d) − x, which separates the degrees. Modulo each
//! factor of degree d, the trace a + a^p + … + a^(p^(d−1)) of a random a is a random element of F_p,
//! which separates factors of one degree. The cost is O(n³ + M(n) log p) operations in F_p.

use super::{Modulus, Poly, add, derivative, div_rem_monic, gcd, monic, sub, trimmed, x_power};
use crate::arith::numbers::*;
use crate::arith::random::Random;
use crate::arith::ring::Residues;
use crate::work;

/// Up to this degree for each bit of p, a matrix applies Frobenius faster than repeated squaring.
const TABULATED_DEGREE_PER_BIT: u64 = 40;

/// The monic product of the factors of each multiplicity in a non-zero f.
pub fn squarefree_parts<R: Residues>(field: &R, f: &[R::Elem]) -> Vec<(Poly<R>, u64)> {
    let quotient = |a: &[R::Elem], b: &[R::Elem]| div_rem_monic(field, a, b).0;
    let (mut parts, mut f, mut scale) = (Vec::new(), monic(field, f), 1);
    while f.len() > 1 {
        let mut repeated = gcd(field, &f, &derivative(field, &f));
        let (mut distinct, mut multiplicity) = (quotient(&f, &repeated), scale);
        while distinct.len() > 1 {
            let staying = gcd(field, &distinct, &repeated);
            if staying.len() < distinct.len() {
                parts.push((quotient(&distinct, &staying), multiplicity));
            }
            (repeated, distinct, multiplicity) = (quotient(&repeated, &staying), staying, multiplicity + scale);
        }
        // What is left is a p-th power, so it is constant unless p is at most its degree.
        let Some(p) = usize::try_from(&field.modulus()).ok().filter(|&p| p < repeated.len()) else { break };
        (f, scale) = (repeated.into_iter().step_by(p).collect(), scale * p as u64);
    }
    parts
}

/// For a monic squarefree f, the product of its irreducible factors of each degree, and that degree.
pub fn distinct_degrees<R: Residues>(field: &R, f: &[R::Elem]) -> Vec<(Poly<R>, usize)> {
    let (mut products, mut rest) = (Vec::new(), f.to_vec());
    if f.len() > 2 {
        let frobenius = Frobenius::new(field, f);
        let x = vec![field.zero(), field.one()];
        let (mut power, mut degree) = (x.clone(), 1);
        while 2 * degree < rest.len() {
            power = frobenius.apply(&power);
            let product = gcd(field, &rest, &sub(field, &power, &x));
            if product.len() > 1 {
                rest = div_rem_monic(field, &rest, &product).0;
                products.push((product, degree));
            }
            degree += 1;
        }
    }
    if rest.len() > 1 {
        let degree = rest.len() - 1;
        products.push((rest, degree));
    }
    products
}

/// The factors of a monic product of distinct irreducible polynomials of one degree, in no set order.
pub fn equal_degree<R: Residues>(field: &R, f: Poly<R>, degree: usize) -> Vec<Poly<R>> {
    let (p, mut random) = (field.modulus(), Random::new(0));
    let (mut factors, mut pending) = (Vec::new(), vec![f]);
    while let Some(f) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        let frobenius = Frobenius::new(field, &f);
        let part = loop {
            let a = trimmed(field, (1..f.len()).map(|_| field.reduce(&random.natural_below(&p))).collect());
            let trace = (1..degree).fold(a.clone(), |sum, _| add(field, &frobenius.apply(&sum), &a));
            let half_vanishing =
                if p == 2u32 { trace } else { sub(field, &frobenius.power(&trace, &(&p >> 1u32)), &[field.one()]) };
            let part = gcd(field, &f, &half_vanishing);
            if part.len() > 1 && part.len() < f.len() {
                break part;
            }
        };
        pending.extend([div_rem_monic(field, &f, &part).0, part]);
    }
    factors
}

/// The map a ↦ a^p on F_p[x]/(f).
struct Frobenius<'a, R: Residues> {
    field: &'a R,
    modulus: Modulus<R>,
    /// Entry (i, j) is the coefficient of x^i in x^(jp). Empty where squaring is faster.
    matrix: Vec<Vec<R::Elem>>,
}

impl<'a, R: Residues> Frobenius<'a, R> {
    fn new(field: &'a R, f: &[R::Elem]) -> Self {
        let (modulus, p) = (Modulus::new(field, f.to_vec()), field.modulus());
        let mut matrix = Vec::new();
        if modulus.degree() as u64 <= TABULATED_DEGREE_PER_BIT * p.significant_bits() {
            matrix = vec![vec![field.zero(); modulus.degree()]; modulus.degree()];
            let (image_of_x, mut column) = (x_power(field, f, &p), vec![field.one()]);
            for j in 0..modulus.degree() {
                work::checkpoint();
                matrix.iter_mut().zip(&column).for_each(|(row, c)| row[j] = c.clone());
                column = modulus.mul(field, &column, &image_of_x);
            }
        }
        Self { field, modulus, matrix }
    }

    fn apply(&self, a: &[R::Elem]) -> Poly<R> {
        work::checkpoint();
        if self.matrix.is_empty() {
            return self.power(a, &self.field.modulus());
        }
        trimmed(self.field, self.matrix.iter().map(|row| self.field.dot(row.iter().zip(a))).collect())
    }

    fn power(&self, a: &[R::Elem], exponent: &Natural) -> Poly<R> {
        (0..exponent.significant_bits()).rev().fold(vec![self.field.one()], |power, bit| {
            work::checkpoint();
            let square = self.modulus.mul(self.field, &power, &power);
            if exponent.get_bit(bit) { self.modulus.mul(self.field, &square, a) } else { square }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::poly::{lift, product};
    use crate::arith::ring::{Ring, Word, with_ring};

    /// The monic irreducible factors of a non-zero f with their multiplicities, by ascending degree.
    fn factor<R: Residues>(field: &R, f: &[R::Elem]) -> Vec<(Poly<R>, u64)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in squarefree_parts(field, f) {
            for (product, degree) in distinct_degrees(field, &part) {
                factors.extend(equal_degree(field, product, degree).into_iter().map(|g| (g, multiplicity)));
            }
        }
        factors.sort_by_cached_key(|(g, _)| (g.len(), lift(field, g)));
        factors
    }

    #[test]
    fn the_field_polynomial_has_every_irreducible_factor_once() {
        // Gauss's counts of the monic irreducible polynomials of each degree that divides n.
        for (p, n, counts) in [(2u64, 8, vec![(1, 2), (2, 1), (4, 3), (8, 30)]), (5, 3, vec![(1, 5), (3, 40)])] {
            let field = Word::new(p);
            let mut f = vec![field.zero(); p.pow(n) as usize + 1];
            (f[1], f[p.pow(n) as usize]) = (field.neg(&field.one()), field.one());
            let factors = factor(&field, &f);
            let runs = factors.chunk_by(|a, b| a.0.len() == b.0.len());
            assert_eq!(runs.map(|run| (run[0].0.len() - 1, run.len())).collect::<Vec<_>>(), counts);
            assert_eq!(product(&field, factors.into_iter().map(|(g, _)| g).collect()), f);
        }
    }

    #[test]
    fn factors_multiply_back_with_their_multiplicities() {
        let mut random = Random::new(1);
        for p in [2u128, 3, 7, 1_000_003, (1 << 64) + 13].map(Natural::from) {
            with_ring!(&p, |field| {
                let mut planted = Vec::new();
                for (degree, multiplicity) in [(1, 7), (2, 6), (2, 6), (3, 4), (5, 1), (4, 9)] {
                    let lower = (0..degree).map(|_| field.reduce(&random.natural_below(&p)));
                    planted.extend(vec![lower.chain([field.one()]).collect::<Vec<_>>(); multiplicity]);
                }
                let f = product(field, planted);
                let factors = factor(field, &f);
                assert!(factors.windows(2).all(|pair| pair[0].0 != pair[1].0));
                assert!(factors.iter().all(|(g, _)| g.len() <= 6 && factor(field, g) == [(g.clone(), 1)]));
                assert_eq!(product(field, factors.into_iter().flat_map(|(g, e)| vec![g; e as usize]).collect()), f);
            });
        }
    }
}
