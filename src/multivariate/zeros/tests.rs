use super::*;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::random::Random;

/// A few polynomials, with the shapes that the rules look for.
fn random_locus(random: &mut Random) -> Locus {
    let (n, shape) = (1 + random.below(4) as usize, random.below(4));
    let polynomial = |random: &mut Random| -> Sparse {
        let term = |i: usize, random: &mut Random| {
            let exponent = |j: usize| match shape {
                0 => u32::from(i == j) * (1 + random.below(6) as u32),
                1 => random.below(2) as u32,
                _ => random.below(4) as u32,
            };
            ((0..n).map(exponent).collect(), Integer::from(random.below(9) as i64 - 4))
        };
        let terms = if shape == 0 { n + 1 } else { 2 + random.below(3) as usize };
        (0..terms).map(|i| term(i, random)).collect()
    };
    Locus {
        units: (0..n).map(|_| shape == 3 || random.below(3) == 0).collect(),
        equations: (0..1 + random.below(5) / 3).map(|_| polynomial(random)).collect(),
        nonzero: (0..random.below(5) / 4).map(|_| polynomial(random)).collect(),
    }
}

fn by_brute_force(locus: &Locus, p: u64) -> Natural {
    let n = locus.variables() as u32;
    let is_point = |&number: &u64| {
        let x = |i: usize| (number / p.pow(i as u32) % p) as i64;
        let value =
            |m: &crate::algebra::sparse::Monomial| (0..n as usize).fold(1, |v, i| v * x(i).pow(m[i]) % p as i64);
        let vanishes =
            |g: &Sparse| g.terms().iter().map(|(m, c)| i64::exact_from(c) * value(m)).sum::<i64>() % p as i64 == 0;
        (0..n as usize).all(|i| !locus.units[i] || x(i) != 0)
            && locus.equations.iter().all(vanishes)
            && !locus.nonzero.iter().any(vanishes)
    };
    (0..p.pow(n)).filter(is_point).count().into()
}

#[test]
fn the_rules_agree_with_brute_force_at_given_and_symbolic_primes() {
    let (mut random, mut formulas) = (Random::new(14), 0);
    for round in 0..1500 {
        let locus = random_locus(&mut random);
        let p = if locus.variables() > 3 { [2, 3, 7, 11, 13][round % 5] } else { [2, 3, 13, 29, 37][round % 5] };
        let (prime, expected) = (Prime::known(p), by_brute_force(&locus, p));
        let (given, symbolic) = (Base::given(&prime), Base::symbolic());
        assert_eq!(given.number(&count(&locus, &given).unwrap(), &prime), expected, "{locus:?} at {p}");
        let formula = count(&locus, &symbolic).unwrap();
        if symbolic.excluded().iter().all(|n| !n.divisible_by(prime.value())) {
            let value = |symbol: &Symbol| match symbol {
                Symbol::Points(variety) => Some(walk::count(&variety.as_ref().into(), &prime).unwrap().into()),
                _ => symbol.at(prime.value()),
            };
            assert_eq!(formula.evaluate(prime.value(), value).unwrap(), expected, "{locus:?} at {p}");
            formulas += 1;
        }
    }
    assert!(formulas > 700);
}

#[test]
fn regularity_on_the_torus_agrees_with_a_census() {
    let (mut random, mut singular) = (Random::new(15), 0);
    for round in 0..600 {
        let (locus, prime) = (random_locus(&mut random), Prime::known([2, 3, 5, 7, 19][round % 5]));
        let (given, symbolic, n) = (Base::given(&prime), Base::symbolic(), locus.variables());
        let polynomials: Vec<Sparse> = locus.equations.iter().map(|g| given.reduce(g)).collect();
        if polynomials.iter().any(Sparse::is_zero) {
            continue;
        }
        let region = census::Region { p: &prime, variables: n };
        let singular_zeros = census::census(&polynomials, region).unwrap().singular;
        let is_regular = singular_zeros.iter().all(|point| point.contains(&Natural::ZERO));
        assert_eq!(
            Counter::new(&given).are_regular_on_torus(&[], &polynomials, n).unwrap(),
            is_regular,
            "{locus:?} at {prime}"
        );
        if Counter::new(&symbolic).are_regular_on_torus(&[], &locus.equations, n).unwrap() && !is_regular {
            assert!(symbolic.excluded().iter().any(|n| n.divisible_by(prime.value())), "{locus:?} at {prime}");
        }
        singular += usize::from(!is_regular);
    }
    assert!(singular > 20);
}

#[test]
fn singular_zeros_within_the_limit_may_lie_in_a_few_fibres() {
    // The zeros of x²·y² are the two axes, and one of them is a single fibre.
    let (f, q) = (Sparse::term([2, 2].into_iter().collect(), Integer::ONE), 131_071);
    let region = census::Region { p: &Prime::known(q), variables: 2 };
    assert_eq!(census::census(&[f], region).unwrap().singular.len() as u64, 2 * q - 1);
}
