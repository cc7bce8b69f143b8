use super::*;
use crate::arith::random::Random;

fn field(m: &[i64]) -> NumberField {
    NumberField::with_root(m.iter().map(|&c| c.into()).collect()).0
}

fn random_monic(field: &NumberField, degree: usize, random: &mut Random) -> Vec<Algebraic> {
    let mut element = || {
        let numerator = (0..field.degree()).map(|_| Integer::from(random.word() as i32)).collect();
        field.element(numerator, (1 + random.below(50)).into())
    };
    (0..degree).map(|_| element()).chain([field.one()]).collect()
}

#[test]
fn planted_factors_are_recovered() {
    let mut random = Random::new(7);
    for field in [NumberField::rationals(), field(&[1, 0, 1]), field(&[-2, 1, 0, 5])] {
        let [a, b, c] = [1, 2, 3].map(|degree| random_monic(&field, degree, &mut random));
        let (left, right) = (poly::mul(&field, &a, &b), poly::mul(&field, &b, &c));
        assert_eq!(field.gcd(&poly::scale(&field, &left, &c[0]), &right), b);
        let f = field.radical(&poly::mul(&field, &left, &right));
        let roots = field.roots(&f, &|_| true).unwrap();
        assert_eq!(roots.iter().map(|root| root.field.degree() / field.degree()).collect::<Vec<_>>(), [1, 2, 3]);
        for (Root { field: above, base_generator, value }, factor) in roots.iter().zip([a, b, c]) {
            assert!(above.is_zero(&above.evaluate(field.minimal_polynomial(), base_generator)));
            let factor: Vec<Algebraic> = factor.iter().map(|c| above.substitute(c, base_generator)).collect();
            assert!(above.is_zero(&poly::evaluate(above, &factor, value)));
        }
    }
}

#[test]
fn a_minimal_polynomial_splits_as_galois_theory_says() {
    for (m, degrees) in
        [(&[-2, 0, 0, 1][..], &[3, 6][..]), (&[1, -3, 0, 1], &[3, 3, 3]), (&[-2, 0, 0, 0, 1], &[4, 4, 8])]
    {
        let field = field(m);
        let f: Vec<Algebraic> = m.iter().map(|&c| field.integer(c.into())).collect();
        let roots = field.roots(&f, &|_| true).unwrap();
        assert_eq!(roots.iter().map(|root| root.field.degree()).collect::<Vec<_>>(), degrees);
        assert_eq!(field.root_fields(&f).unwrap(), roots.iter().map(|root| root.field.clone()).collect::<Vec<_>>());
        assert!(
            roots.iter().all(|root| root.field.is_zero(&root.field.evaluate(field.minimal_polynomial(), &root.value)))
        );
    }
}
