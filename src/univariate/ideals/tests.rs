//! The paper's own procedures, and the digit tree, as oracles for the general code.

use super::*;
use crate::arith::random::Random;
use crate::arith::zpoly::{self, ZPoly};

type Matrix = Vec<Vec<Element>>;

const LIFTS: [Lift; 2] = [Lift::Teichmuller, Lift::Hensel];

fn domain(p: u64) -> Domain {
    Domain::new(Prime::known(p), 1, false)
}

fn small(coefficients: &[i64]) -> ZPoly {
    coefficients.iter().map(|&c| c.into()).collect()
}

/// The matrix of multiplication by `a` modulo the monic m. For a = x it is m's companion matrix M, and in general a(M).
fn multiplication(ring: &Algebra, a: &[Element], m: &[Element]) -> Matrix {
    let row = |i: usize| {
        let mut row = poly::div_rem_monic(ring, &[&vec![ZERO; i], a].concat(), m).1;
        row.resize(m.len() - 1, ZERO);
        row
    };
    (0..m.len() - 1).map(row).collect()
}

/// The determinant of Σ matrices[j]·y^j, by Laplace's expansion.
fn determinant(ring: &Algebra, matrices: &[Matrix], row: usize, columns: &[usize]) -> Vec<Element> {
    let term = |(i, &column): (usize, &usize)| {
        let entry: Vec<Element> = matrices.iter().map(|matrix| matrix[row][column].clone()).collect();
        poly::mul(ring, &entry, &determinant(ring, matrices, row + 1, &[&columns[..i], &columns[i + 1..]].concat()))
    };
    columns
        .iter()
        .enumerate()
        .map(term)
        .rev()
        .reduce(|rest, term| poly::sub(ring, &term, &rest))
        .unwrap_or_else(|| vec![ONE])
}

/// det(x − M^(p^t)).
fn teichmuller_by_determinant(ring: &Algebra, m: &[Element], exponent: &Natural) -> Vec<Element> {
    let mul = |a: &Matrix, b: &Matrix| -> Matrix {
        a.iter()
            .map(|row| (0..b.len()).map(|j| ring.dot(row.iter().zip(b.iter().map(|other| &other[j])))).collect())
            .collect()
    };
    let (identity, companion) = (multiplication(ring, &[ONE], m), multiplication(ring, &[ZERO, ONE], m));
    let power = (0..exponent.significant_bits()).rev().fold(identity.clone(), |power, bit| {
        let square = mul(&power, &power);
        if exponent.get_bit(bit) { mul(&square, &companion) } else { square }
    });
    let negated = power.iter().map(|row| row.iter().map(|c| ring.neg(c)).collect()).collect();
    determinant(ring, &[negated, identity], 0, &(0..m.len() - 1).collect::<Vec<_>>())
}

#[test]
fn newton_lifts_match_the_determinant_formula() {
    let mut random = Random::new(11);
    for p in [3, 5, 13, 1_000_003].map(Prime::known) {
        let (mut ideal, mut previous) = (Ideal::default(), ONE);
        for (digit, degree) in [(0, 3), (1, 2), (2, 2)] {
            // The roots are consecutive, from a point that depends on the variable before.
            let field = ideal.algebra(&p, 1);
            let start = field.add(&field.mul(&previous, &previous), &field.small(random.word()));
            let polynomial =
                poly::product(&field, (0..degree).map(|i| vec![field.add(&start, &field.small(i)), ONE]).collect());
            ideal.0.push(Generator::new(digit, polynomial));
            previous = Element::new(digit, vec![ZERO, ONE]);
        }
        let (t, mut lifted) = (7, ideal.clone());
        Lift::Teichmuller.settle(&mut lifted, &p, t + 2);
        let mut ring = Algebra::new(p.power(t));
        for (given, lifted) in ideal.0.iter().zip(&lifted.0) {
            let expected = teichmuller_by_determinant(&ring, &given.polynomial, &p.power(t));
            assert_eq!(ring.import_all(&lifted.polynomial), expected);
            ring = ring.extend(given.digit, &expected);
        }
    }
}

/// The paper's Algorithm 1, for f that p does not divide.
fn count_mod_cube(f: &[Integer], p: &Prime) -> Natural {
    let prime_field = Algebra::new(p.power(1));
    let by_multiplicity = |g: &[Element]| {
        let g = splitting::monic(&prime_field, g).ok().unwrap();
        components(&prime_field, &[g])
            .ok()
            .unwrap()
            .into_iter()
            .map(|c| (c.roots.len() as u64 - 1, c.multiplicities[0], c.roots))
    };
    let image = poly::trimmed(&prime_field, taylor::coefficients(&prime_field, f, &ZERO, 0..f.len()));
    let (simple, multiple): (Vec<_>, Vec<_>) = by_multiplicity(&image).partition(|(_, e, _)| *e == 1);
    let mut count = Natural::from(simple.iter().map(|(degree, ..)| degree).sum::<u64>());
    let mut stack: Vec<Vec<Element>> = multiple.into_iter().map(|(.., m)| m).collect();
    while let Some(m) = stack.pop() {
        let (ring, field) = (Algebra::new(p.power(3)).extend(0, &m), Algebra::new(p.power(1)).extend(0, &m));
        let head = taylor::coefficients(&ring, f, &Element::new(0, vec![ZERO, ONE]), 0..3);
        let shifted: Vec<Element> = (0..).zip(&head).map(|(j, c)| ring.import(&c.map(&|n| n * p.power(j)))).collect();
        let Some(s) = p.least_valuation(shifted.iter().flat_map(Element::scalars)) else {
            count += p.power(2) * Natural::from(m.len() - 1);
            continue;
        };
        let g = field.import_all(&shifted.iter().map(|c| c.map(&|n| n / p.power(s))).collect::<Vec<_>>());
        let points = match splitting::monic(&field, &g).as_deref() {
            Err(split) => {
                stack.extend(split.factors.clone());
                0
            }
            Ok([_, _]) => m.len() as u64 - 1,
            Ok(g @ [c, b, _]) => {
                let matrices: Vec<Matrix> =
                    g.iter().map(|c| multiplication(&prime_field, c.coefficients(0), &m)).collect();
                let d = determinant(&prime_field, &matrices, 0, &(0..m.len() - 1).collect::<Vec<_>>());
                let x = field.sub(&field.mul(b, b), &field.mul(&field.small(4), c));
                let double = match x.coefficients(0) {
                    [] => m.len() - 1,
                    _ => splitting::inverse(&field, &x).err().map_or(0, |split| split.factors[1].len() - 1),
                };
                by_multiplicity(&d).map(|(degree, e, _)| degree * e).sum::<u64>() - double as u64
            }
            Ok(_) => 0,
        };
        count += p.value() * Natural::from(points);
    }
    count
}

#[test]
fn the_procedure_for_cubes_matches_the_general_code() {
    let mut random = Random::new(12);
    for round in 0..400 {
        let p = [2, 3, 5, 7, 101][round % 5];
        let mut factor = || {
            let base = zpoly::pow(&small(&[random.below(p * p) as i64, 1]), 1 + random.below(3));
            zpoly::add(base, &small(&[(p.pow(1 + random.below(3) as u32) * random.below(p)) as i64]))
        };
        let f = zpoly::product((0..4).map(|_| factor()).collect());
        let domain = domain(p);
        assert_eq!(
            count_mod_cube(&f, &domain.prime),
            tree(&f, &domain, Plan { reach: 3, decompose: false }, Lift::Teichmuller).count(3).value(&domain.prime),
            "{f:?} at {p}"
        );
    }
    assert_eq!(count_mod_cube(&small(&[-9, 0, 1]), &Prime::known(3)), 6u32);
}

#[test]
fn conjugate_looking_roots_stay_in_one_node() {
    let prime = Prime::new((Natural::ONE << 255u32) - Natural::from(19u32)).unwrap();
    let tree = tree(
        &zpoly::pow(&small(&[-4, 0, 1]), 2),
        &Domain::new(prime.clone(), 1, false),
        Plan { reach: 9, decompose: false },
        Lift::Hensel,
    );
    assert_eq!(tree.nodes.iter().map(|node| node.points).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(tree.count(9).value(&prime), prime.power(4) << 1u32);
}

#[test]
fn towers_of_two_and_three_generators_count_rightly() {
    for (p, lift) in [7u64, 1_000_000_007].into_iter().flat_map(|p| LIFTS.map(|lift| (p, lift))) {
        let domain = domain(p);
        let square_less = |f: &[Integer], exponent: u64| {
            zpoly::add(zpoly::pow(f, 2), &[-Integer::from(domain.prime.power(exponent))])
        };
        let mut f = square_less(&small(&[0, 1]), 0);
        for (storeys, exponent) in [(2, 2), (3, 6)] {
            f = square_less(&f, exponent);
            let g = square_less(&f, 40);
            let built = tree(&g, &domain, Plan::CLOSED, lift);
            let tallest = built.nodes.iter().filter_map(|node| match &node.label {
                Label::Ideal { generators, .. } => Some((generators.len(), node.points)),
                Label::Ball(_) => None,
            });
            assert_eq!(tallest.max(), Some((storeys, 1 << storeys)));
            let by_digits = crate::univariate::digits::tree(&g, &domain, Plan::CLOSED).zeta().unwrap();
            assert_eq!(built.zeta().unwrap().first_difference(&by_digits).unwrap(), None);
        }
    }
}

/// Each root has a few close to it, level after level, so ideals grow into towers. Then the roots are given
/// different fates far down, so the towers split there.
#[test]
fn towers_that_split_deep_down_count_as_the_digit_tree_does() {
    let mut random = Random::new(13);
    for round in 0..60 {
        let domain = domain([2, 3, 5, 101, 1_000_000_007][round % 5]);
        let p = &domain.prime;
        let (mut roots, mut depth) = (vec![Integer::ZERO], 0);
        for _ in 0..2 + round % 2 {
            let mut two_near = |root: &Integer| {
                let offset = random.natural_below(&p.power(30));
                [0u32, 1].map(|digit| root + Integer::from((&offset + Natural::from(digit)) * p.power(depth)))
            };
            roots = roots.iter().flat_map(&mut two_near).collect();
            depth += 1 + random.below(4);
        }
        let pair = |root: &Integer| {
            let gap = p.power(2 * depth + 10 + random.below(6)) * Natural::from(1 + random.below(4));
            zpoly::add(zpoly::pow(&[-root, Integer::ONE], 2), &[-Integer::from(gap)])
        };
        let f = zpoly::product(roots.iter().map(pair).collect());
        let by_digits = crate::univariate::digits::tree(&f, &domain, Plan::CLOSED).zeta().unwrap();
        for lift in LIFTS {
            let by_ideals = tree(&f, &domain, Plan::CLOSED, lift).zeta().unwrap();
            assert_eq!(by_ideals.first_difference(&by_digits).unwrap(), None, "{f:?} at {}, {lift:?}", p.value());
        }
    }
}

/// Euclid's algorithm may meet a zero divisor of the storey below, even when it inverts a unit.
#[test]
fn a_split_that_meets_a_zero_divisor_still_shares_out_the_points() {
    let p = Prime::known(7);
    let mut random = Random::new(14);
    let mut split_earlier = 0;
    for _ in 0..40 {
        // x is 0 or 1, and at each the five roots in y are distinct, but otherwise unrelated.
        let first = Generator::new(0, vec![ZERO, Element::Scalar(6u32.into()), ONE]);
        let field = Ideal(vec![first.clone()]).algebra(&p, 1);
        let mut at_one: Vec<u64> = (0..7).collect();
        at_one.sort_by_cached_key(|_| random.word());
        let linear =
            |i: u64| vec![Element::new(0, [i, at_one[i as usize] + 7 - i].map(|c| field.small(c)).into()), ONE];
        let factors = [0..3, 3..5].map(|roots| poly::product(&field, roots.map(linear).collect()));
        let ideal = Ideal(vec![first, Generator::new(1, poly::mul(&field, &factors[0], &factors[1]))]);
        let centre = Element::new(1, vec![Element::new(0, vec![ZERO, ONE]), Element::Scalar(7u32.into())]);
        let halves = Lift::Hensel.halves(&ideal, &Split { digit: 1, factors }, &centre, &p, 9);
        split_earlier += usize::from(halves[0].0.points() == 5);
        let product = halves.iter().map(|(half, centre)| polynomial_of_values(half, centre, &p, 9)).collect();
        assert_eq!(poly::product(&Algebra::new(p.power(9)), product), polynomial_of_values(&ideal, &centre, &p, 9));
    }
    assert!((1..40).contains(&split_earlier));
}

/// Π (z − a) mod p^precision over the values a of an element at the points of an ideal, by a norm from each storey.
fn polynomial_of_values(ideal: &Ideal, element: &Element, p: &Prime, precision: u64) -> Vec<Element> {
    let mut values = vec![ideal.algebra(p, precision).neg(element), ONE];
    for (i, generator) in ideal.0.iter().enumerate().rev() {
        let base = ideal::algebra(&ideal.0[..i], p, precision);
        let m = base.import_all(&generator.polynomial);
        let matrices: Vec<Matrix> =
            values.iter().map(|c| multiplication(&base, c.coefficients(generator.digit), &m)).collect();
        values = determinant(&base, &matrices, 0, &(0..m.len() - 1).collect::<Vec<_>>());
    }
    values
}
