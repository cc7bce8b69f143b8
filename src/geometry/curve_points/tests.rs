use super::*;
use crate::algebra::bivariate::tests::curve;
use crate::algebra::plane::tests::{of_degrees, small_curve};
use crate::arith::poly;
use crate::arith::random::Random;
use crate::arith::ring::{Ring, Word};

fn listed_zeros(polynomials: &[Sparse], p: u64) -> Vec<[Natural; 2]> {
    let field = &Word::new(p);
    let images: Vec<_> = polynomials.iter().map(|f| plane::reduce(field, f).unwrap()).collect();
    let is_zero = |[x, y]: &[u64; 2]| {
        images.iter().all(|f| poly::evaluate(field, &plane::fibre(field, f, &field.small(*x)), &field.small(*y)) == 0)
    };
    (0..p).flat_map(|x| (0..p).map(move |y| [x, y])).filter(is_zero).map(|point| point.map(Natural::from)).collect()
}

/// f after y → y + a(x) and x → x + b(y), of these degrees. The affine curve is the same up to isomorphism.
fn disguised(f: &Sparse, random: &mut Random, degrees: [u64; 2]) -> Sparse {
    let f = f.substitute(1, &Sparse::variable(1).add(&of_degrees(random, degrees[0], 0)), &Integer::ONE);
    f.substitute(0, &Sparse::variable(0).add(&of_degrees(random, 0, degrees[1])), &Integer::ONE)
}

#[test]
fn counts_and_singular_points_agree_with_a_list_of_all_points() {
    let mut random = Random::new(3);
    for word in [2, 3, 5, 7, 13, 31].repeat(15) {
        let f = (0..3).fold(Sparse::constant(1), |f, _| f.mul(&small_curve(&mut random, 2).pow(1 + random.below(2))));
        let p = &Prime::known(word);
        assert_eq!(count(&f, p).unwrap(), listed_zeros(std::slice::from_ref(&f), word).len());
        let g = squarefree_parts(&f, p).unwrap().iter().fold(Sparse::constant(1), |g, (part, _)| g.mul(part));
        let listed = listed_zeros(&[g.clone(), g.derivative(0), g.derivative(1)], word);
        assert_eq!(singular_points(&g, p).unwrap(), listed);
    }
}

#[test]
fn sparse_curves_of_high_degree_agree_with_a_list_of_all_points() {
    let mut random = Random::new(4);
    for terms in [1, 2, 3, 4].repeat(3) {
        let mut term = || (1 + random.below(5) as i64, random.below(90) as u32, random.below(90) as u32);
        let f = curve(&(0..terms).map(|_| term()).collect::<Vec<_>>());
        assert_eq!(count(&f, &Prime::known(241)).unwrap(), listed_zeros(&[f], 241).len());
    }
}

/// A curve of genus 0 or 1, or a union of conjugate curves, most often in a singular model.
fn low_genus(random: &mut Random) -> Sparse {
    let y = Sparse::variable(1);
    match random.below(6) {
        0 => of_degrees(random, 2, 2),
        1 => disguised(&y.pow(2).add(&of_degrees(random, 3, 0)), random, [1, 1]),
        2 => {
            let f = y.pow(2).add(&of_degrees(random, 1, 0).pow(2).mul(&of_degrees(random, 3, 0)));
            disguised(&f, random, [0, 1])
        }
        3 => small_curve(random, 2).pow(2).add(&small_curve(random, 1).pow(2).scale(&random.below(9).into())),
        4 => disguised(&curve(&[(1, 0, 3), (1 + random.below(5) as i64, 4, 0)]), random, [1, 1]),
        _ => {
            let stretched = y.mul(&of_degrees(random, 2, 0));
            disguised(&of_degrees(random, 2, 2).substitute(1, &stretched, &Integer::ONE), random, [0, 1])
        }
    }
}

#[test]
fn smooth_models_agree_with_fibres() {
    let (mut random, mut compared) = (Random::new(5), 0);
    for round in 0..48 {
        let p = [10_007, 10_009][round % 2];
        let f = low_genus(&mut random);
        let f = if round % 4 < 3 { f } else { f.mul(&low_genus(&mut random)) };
        let field = &Word::new(p);
        let f = plane::lift(field, &plane::reduce(field, &f).unwrap()).split_monomial().1;
        match count::without_walking(field, &f) {
            Ok(found) => {
                assert_eq!(found, fibres::count(&f, p), "{} mod {p}", f.text(&["x", "y"]));
                compared += 1;
            }
            // A sum of two squares may split into curves of higher genus.
            Err(error) => assert!(error.to_string().contains("genus"), "{error}"),
        }
    }
    assert!(compared > 42, "{compared}");
}

#[test]
fn elliptic_curves_agree_with_fibres_from_mestres_bound_on() {
    let mut random = Random::new(6);
    for p in (elliptic::MESTRE_BOUND + 1..700).filter(|&p| crate::arith::prime::is_word_prime(p)) {
        let (a, b) = (1 + random.below(200) as i64, 1 + random.below(200) as i64);
        for (a, b) in [(a, b), (0, b), (a, 0), (b, a)] {
            let f = curve(&[(1, 0, 2), (1, 3, 0), (a, 1, 0), (b, 0, 0)]);
            assert_eq!(count::without_walking(&Word::new(p), &f).unwrap(), fibres::count(&f, p), "{a} {b} {p}");
        }
    }
}

#[test]
fn large_primes_are_counted_or_refused() {
    let p = &Prime::known((1 << 61) - 1);
    // Isogenous curves have equally many points, and so have isomorphic ones.
    let (a, b) = (5, 3);
    let f = curve(&[(-1, 0, 2), (1, 3, 0), (a, 2, 0), (b, 1, 0)]);
    let isogenous = curve(&[(-1, 0, 2), (1, 3, 0), (-2 * a, 2, 0), (a * a - 4 * b, 1, 0)]);
    assert_eq!(count(&disguised(&f, &mut Random::new(7), [2, 2]), p).unwrap(), count(&isogenous, p).unwrap());
    let quartic = curve(&[(1, 4, 0), (1, 0, 4), (1, 0, 0)]);
    assert!(count(&quartic, p).unwrap_err().to_string().contains("genus 3"));

    // The published order of secp256k1, less the point at infinity.
    let p = Prime::new((Natural::ONE << 256u32) - Natural::from((1u64 << 32) + 977)).unwrap();
    let found = count(&curve(&[(-1, 0, 2), (1, 3, 0), (7, 0, 0)]), &p).unwrap();
    assert_eq!(format!("{found:x}"), "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364140");
}
