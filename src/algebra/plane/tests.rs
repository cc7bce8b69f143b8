use super::*;
use crate::algebra::bivariate::tests::curve;
use crate::arith::random::Random;
use crate::arith::ring::Word;

/// A polynomial with small coefficients and at most these degrees in x and in y.
pub fn of_degrees(random: &mut Random, m: u64, n: u64) -> Sparse {
    let exponents = (0..=m as u32).flat_map(|i| (0..=n as u32).map(move |j| (i, j)));
    curve(&exponents.map(|(i, j)| (random.below(19) as i64 - 9, i, j)).collect::<Vec<_>>())
}

/// The same, with random degrees up to `most`.
pub fn small_curve(random: &mut Random, most: u64) -> Sparse {
    let (m, n) = (random.below(most + 1), random.below(most + 1));
    of_degrees(random, m, n)
}

#[test]
fn squarefree_parts_are_coprime_and_multiply_back() {
    let mut random = Random::new(1);
    for p in [2, 3, 5, 101, (1 << 61) - 1].repeat(12) {
        let field = &Word::new(p);
        let f = (0..3).fold(Sparse::constant(1), |f, _| f.mul(&small_curve(&mut random, 2).pow(1 + random.below(4))));
        let f = reduce(field, &f).unwrap();
        if f.is_empty() {
            continue;
        }
        let parts = squarefree_parts(field, &f);
        let product = parts.iter().fold(Sparse::constant(1), |product, (g, e)| product.mul(&lift(field, g).pow(*e)));
        assert_eq!(reduce(field, &product).unwrap(), normalised(field, &f));
        let reduced = radical(field, &f);
        let repeated = gcd(field, &reduced, &derivative_in_x(field, &reduced));
        assert!(is_constant(&gcd(field, &repeated, &derivative_in_y(field, &reduced))));
    }
}

#[test]
fn the_resultant_with_a_product_of_graphs_is_a_product_of_values() {
    let (mut random, field) = (Random::new(2), &Word::new(1_000_003));
    for _ in 0..40 {
        // Powers of y² give gaps in the sequence.
        let f = small_curve(&mut random, 3).substitute(1, &curve(&[(1, 0, 2)]), &Integer::ONE);
        let graphs: Vec<Sparse> = (0..=random.below(2)).map(|_| of_degrees(&mut random, 2, 0)).collect();
        let (mut g, mut values) = (Sparse::constant(1), Sparse::constant(1));
        for graph in graphs.iter().flat_map(|graph| [graph.clone(), graph.scale(&(-1).into())]) {
            g = g.mul(&curve(&[(-1, 0, 1)]).add(&graph));
            values = values.mul(&f.substitute(1, &graph, &Integer::ONE));
        }
        let [f, g, values] = [f, g, values].map(|h| reduce(field, &h).unwrap());
        if !f.is_empty() {
            assert_eq!(normalised(field, &trimmed(vec![resultant(field, &f, &g)])), normalised(field, &values));
        }
    }
}
