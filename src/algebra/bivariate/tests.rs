use super::gcd::{gcd, squarefree};
use super::*;
use crate::arith::numbers::*;
use crate::arith::random::Random;
use crate::arith::zpoly;

/// The polynomial with the terms c·x^i·y^j, each given as (c, i, j).
pub fn curve(terms: &[(i64, u32, u32)]) -> Sparse {
    from_terms(terms.iter().map(|&(c, i, j)| ([i, j], c.into())))
}

/// A dense polynomial with non-zero coefficients of at most `size`.
pub fn random_curve(degree: u32, size: u64, random: &mut Random) -> Sparse {
    let exponents = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j]));
    let mut coefficient = || Integer::from_sign_and_abs(random.below(2) == 0, (1 + random.below(size)).into());
    from_terms(exponents.map(|exponents| (exponents, coefficient())))
}

fn multiplied(factors: &[(Sparse, u64)]) -> Sparse {
    factors.iter().fold(Sparse::constant(1), |product, (g, e)| product.mul(&g.pow(*e)))
}

#[test]
fn planted_factors_are_recovered() {
    let mut random = Random::new(4);
    for size in [9, 1 << 20, 1 << 60] {
        let mut planted: Vec<(Sparse, u64)> =
            [(1, 1), (2, 2), (3, 1), (4, 1)].map(|(d, e)| (random_curve(d, size, &mut random).primitive(), e)).into();
        planted.extend([(curve(&[(1, 2, 0), (-2, 0, 0)]), 3), (curve(&[(1, 0, 1)]), 2)]);
        planted.push((curve(&[(3, 0, 2), (1, 0, 0)]), 1));
        let f = multiplied(&planted).scale(&Integer::from(-6));
        let mut found = factor(&f);
        found.sort();
        let common = planted[2].0.mul(&planted[4].0);
        assert_eq!(gcd(&f, &common.mul(&random_curve(3, size, &mut random))), common);
        planted.sort();
        assert_eq!(found, planted);
        let parts = squarefree(&f);
        assert_eq!(parts.iter().map(|(_, e)| *e).collect::<Vec<_>>(), [1, 2, 3]);
        assert_eq!(multiplied(&parts), f.primitive());
    }
}

#[test]
fn sparse_polynomials_of_high_degree_are_factored() {
    for (terms, count) in [
        (&[(1, 1000, 0), (1, 0, 999)][..], 1),
        (&[(1, 600, 0), (-1, 0, 900)], 18),
        (&[(1, 40, 60), (-4, 0, 0)], 2),
        (&[(1, 1000, 0), (1, 0, 1000), (-1, 0, 0)], 1),
        (&[(1, 150, 0), (1, 0, 151), (1, 50, 50)], 1),
    ] {
        let factors = factor(&curve(terms));
        assert_eq!((factors.len(), multiplied(&factors)), (count, curve(terms).primitive()));
    }
}

#[test]
fn a_resultant_is_the_product_of_the_values_at_the_roots() {
    let mut random = Random::new(5);
    for (degree, count) in [(2, 2), (3, 3), (5, 3), (1, 3), (4, 1)] {
        let f = random_curve(degree, 1000, &mut random);
        let roots: Vec<Sparse> =
            (0..count).map(|_| random_curve(2, 1000, &mut random).specialise(1, &Integer::ONE)).collect();
        let graphs: Vec<_> = roots.iter().map(|r| (Sparse::variable(1).add(&r.scale(&(-1).into())), 1)).collect();
        let values = zpoly::product(roots.iter().map(|r| f.substitute(1, r, &Integer::ONE).into_dense(0)).collect());
        let (f, g) = (Rows::new(&f), Rows::new(&multiplied(&graphs)));
        assert_eq!(resultant(&g, &f).unwrap(), values);
        let sign = Integer::from(-1).pow(u64::from(degree * count));
        assert_eq!(resultant(&f, &g).unwrap(), zpoly::scale(&values, &sign));
    }
}
