use super::*;
use crate::arith::random::Random;
use crate::arith::zpoly;
use std::collections::BTreeMap;

/// Z of a monomial in two variables.
fn monomial(exponents: [u64; 2]) -> Terms {
    let axis = |degree: u64| {
        let units = Terms::one().sub(&Terms::monomial(Binomial { degree: 0, power: 1 }));
        units.over([Binomial { degree, power: 1 }])
    };
    axis(exponents[0]).mul(&axis(exponents[1]))
}

fn prime(p: u32) -> Prime {
    Prime::test(p.into()).unwrap()
}

#[test]
fn counts_from_the_terms_match_the_dense_series() {
    let mut random = Random::new(1);
    for round in 0..30 {
        let domain = Domain::new(prime([2, 3, 101][round % 3]), 2, round % 2 == 1);
        let exponents = [random.below(7), 1 + random.below(7)];
        let scale = Binomial { degree: exponents[0] + exponents[1], power: 2 };
        let whole = monomial(exponents);
        let zeta = Zeta::new(&domain, &if domain.local { whole.scaled(scale) } else { whole }).unwrap();
        let dense = zeta.dense().unwrap();
        let expected: Vec<Natural> =
            dense.poincare.clone().unwrap().expand(61).unwrap().into_iter().map(Rational::into_numerator).collect();
        assert_eq!(zeta.counts(60).unwrap(), expected);
        assert!((0..=60).all(|t| zeta.count(t).unwrap() == expected[t as usize]));
        let poincare = zeta.poincare().unwrap();
        assert!((0..=60).all(|t| zeta.count_from_poincare(&poincare, t) == expected[t as usize]));
        let in_t = dense.poincare.clone().unwrap().scale_variable(&Natural::ONE, &domain.residues());
        assert_eq!(poincare.fraction(&domain.prime).unwrap(), in_t);
        assert_eq!(
            Zeta::from_poincare(&domain, &dense.poincare.clone().unwrap()).unwrap().first_difference(&zeta).unwrap(),
            None
        );
    }
}

#[test]
fn poles_from_the_terms_match_those_of_the_reduced_fraction() {
    let mut random = Random::new(2);
    for round in 0..200 {
        let p = prime([2, 3, 5][round % 3]);
        let binomial = |random: &mut Random| {
            let multiple = 1 + random.below(4);
            Binomial { degree: multiple * (1 + random.below(2)), power: multiple * (1 + random.below(2)) }
        };
        let over: Vec<Binomial> = (0..4).map(|_| binomial(&mut random)).collect();
        let mut numerator = Laurent::term(Power::new(0, 0), Integer::ONE);
        for _ in 0..3 {
            numerator = numerator.times_binomial(binomial(&mut random), if random.below(2) == 0 { 1 } else { -1 });
        }
        let terms = Terms::from(numerator).over(over);
        let quotient = terms.quotient(Some(&p)).unwrap();
        let mut orders = BTreeMap::new();
        for part in zpoly::squarefree(quotient.fraction(&p).unwrap().denominator()) {
            orders.extend(dense::slopes(&part.polynomial, &p).into_iter().map(|(slope, _)| (slope, part.multiplicity)));
        }
        let expected: Vec<Pole> = orders.into_iter().map(|(slope, order)| Pole { real_part: -slope, order }).collect();
        assert_eq!(quotient.poles(Some(&p)), expected);
        assert_eq!(terms.quotient(None).unwrap().poles(None), expected);
    }
}

#[test]
fn a_function_too_long_to_multiply_out_has_counts_and_poles() {
    let domain = Domain::new(prime(3), 2, false);
    let zeta = Zeta::new(&domain, &monomial([0, 4_000_000_000])).unwrap();
    assert!(zeta.dense().is_err());
    assert_eq!(zeta.poles()[0].real_part, Rational::from_signeds(-1, 4_000_000_000i64));
    assert_eq!(zeta.count(1000).unwrap(), domain.prime.power(1999));
    assert_eq!(zeta.counts(2).unwrap(), [1u32, 3, 27]);
}
