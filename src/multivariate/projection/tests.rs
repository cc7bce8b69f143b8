use super::*;
use crate::algebra::product::Product;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::multivariate::{Integral, count};
use crate::series::{Domain, Zeta};

const DEPTH: u64 = 8;
const TURNS: u32 = 16;

/// The integral along z. The first allowances are too small for anything, so the work is put aside and resumed.
fn along_z(state: &State, side: u64) -> Terms {
    let p = Prime::known(side);
    let mut direction = Direction::new(state, [0, 1, 2], &p);
    for turn in 0..TURNS {
        match direction.advance(GROWTH.pow(turn), &p, side) {
            Ok(pieces) => return pieces.sum(&p, side).unwrap(),
            Err(Halt::Spent) => {}
            Err(Halt::Failed(error)) => panic!("{error} at {side}"),
            Err(_) => panic!("the direction was given up at {side}"),
        }
    }
    panic!("the direction did not end at {side}")
}

fn assert_agrees_with_stationary_phase(factors: Vec<(Sparse, u64)>, primes: &[u64]) {
    let integral = Integral::of(&Product { constant: Integer::ONE, factors }, 3, false);
    for &side in primes {
        let p = Prime::known(side);
        let (start, domain) = (integral.state(&p).unwrap(), Domain::new(p.clone(), 3, false));
        let counts = |terms: Terms| Zeta::new(&domain, &terms).unwrap().counts(DEPTH).unwrap();
        let expected = count::below(&start, DEPTH, &p, &mut Default::default()).unwrap();
        assert_eq!(counts(along_z(&start.state, side).scaled(start.scale)), counts(expected), "at {side}");
    }
}

/// x, y and z − 1. A cluster at z = 0 would have its centre already.
fn coordinates() -> [Sparse; 3] {
    [Sparse::variable(0), Sparse::variable(1), Sparse::variable(2).sub(&Sparse::constant(1))]
}

#[test]
fn a_double_root_is_closed_by_its_discriminant() {
    let [x, y, w] = coordinates();
    assert_agrees_with_stationary_phase(vec![(w.pow(2).add(&x.mul(&w)).add(&y.pow(2)), 1)], &[2, 3]);
}

#[test]
fn roots_of_two_factors_are_parted() {
    let [x, y, w] = coordinates();
    assert_agrees_with_stationary_phase(vec![(w.sub(&x), 2), (w.pow(2).sub(&y), 1)], &[2, 3]);
}

#[test]
fn a_triple_root_is_centred_at_a_root_of_the_second_derivative() {
    let [x, y, w] = coordinates();
    assert_agrees_with_stationary_phase(vec![(w.pow(3).add(&x.mul(&w)).add(&y.pow(2)), 1)], &[2, 5]);
}

#[test]
fn a_triple_root_at_three_is_parted_on_smaller_patches() {
    let [x, y, w] = coordinates();
    assert_agrees_with_stationary_phase(vec![(w.pow(3).add(&x.mul(&w)).add(&y), 1)], &[3]);
}
