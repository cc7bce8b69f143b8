use super::*;
use crate::algebra::bivariate::tests::{curve, random_curve};
use crate::arith::random::Random;

fn resolved(factors: &[Sparse]) -> Resolution {
    resolve(factors, Scope::over_closure(false)).unwrap()
}

/// The sum over all the points of Q̄ that are blown up.
fn total(resolution: &Resolution, value: impl Fn(&Centre) -> u64) -> u64 {
    resolution.centres.iter().map(|centre| centre.field.degree() as u64 * value(centre)).sum()
}

fn delta(resolution: &Resolution) -> u64 {
    total(resolution, |centre| centre.multiplicities[0] * centre.multiplicities[0].saturating_sub(1) / 2)
}

fn multiplicity_sequence(f: Sparse) -> Vec<u64> {
    resolved(&[f]).centres.iter().map(|centre| centre.multiplicities[0]).collect()
}

#[test]
fn branches_have_their_known_multiplicity_sequences() {
    let cusp = curve(&[(1, 0, 2), (-1, 3, 0)]);
    assert_eq!(multiplicity_sequence(cusp.clone()), [2, 1, 1]);
    assert_eq!(multiplicity_sequence(curve(&[(1, 5, 0), (1, 0, 8)])), [5, 3, 2, 1, 1]);
    // The last centre is a node away from the origin.
    assert_eq!(multiplicity_sequence(cusp.pow(2).add(&curve(&[(-4, 5, 1), (-1, 7, 0)]))), [4, 2, 2, 1, 1, 2]);
    assert_eq!(multiplicity_sequence(curve(&[(1, 1000, 0), (1, 0, 999)])).len(), 1000);
    assert_eq!(multiplicity_sequence(curve(&[(1, 1000, 0), (1, 0, 1000), (1, 0, 0)])), [0u64; 0]);
}

#[test]
fn intersection_numbers_add_up_to_bezouts() {
    let mut random = Random::new(1);
    for round in 0..12 {
        let [a, b, c, d] = [2, 1, 1, 2].map(|degree| random_curve(degree, 30, &mut random));
        // The pairs cross, touch to the third order, and share singular points.
        let factors = match round % 3 {
            0 => [a.mul(&b).add(&d), random_curve(5, 9, &mut random)],
            1 => [a.mul(&b), a.mul(&c).add(&random_curve(1, 30, &mut random).pow(3))],
            _ => [
                a.pow(2).add(&b.pow(3).mul(&c)),
                a.pow(2).mul(&c).add(&b.pow(2).mul(&d).mul(&random_curve(1, 30, &mut random))),
            ],
        };
        let resolution = resolved(&factors);
        let crossings: usize = resolution.crossings.iter().map(|crossing| crossing.field.degree()).sum();
        let noether = total(&resolution, |centre| centre.multiplicities[0] * centre.multiplicities[1]);
        assert_eq!(noether + crossings as u64, factors[0].total_degree() * factors[1].total_degree(), "round {round}");
    }
}

#[test]
fn singular_points_in_large_fields_are_found() {
    let mut random = Random::new(2);
    let [a, b, c] = [5, 5, 2].map(|degree| random_curve(degree, 9, &mut random));
    let nodes = resolved(&[a.pow(2).add(&b.pow(2).scale(&Integer::from(-2)))]);
    assert_eq!((nodes.centres.len(), delta(&nodes)), (1, 25));
    let cusps = resolved(&[a.pow(2).add(&c.pow(3))]);
    assert_eq!((cusps.centres.len(), delta(&cusps)), (3, 10));
    assert!(resolved(&[a.pow(2).add(&b.scale(&Integer::from(13).pow(40)))]).centres.is_empty());
}

#[test]
fn towers_of_fields_are_built_and_can_be_skipped() {
    // Over x = ±√2 and y = 0 the two tangents y = ±√3·(x² − 2) are double.
    let a = curve(&[(1, 2, 0), (-2, 0, 0)]);
    let factors = [curve(&[(1, 0, 2)]).add(&a.pow(2).scale(&Integer::from(-3))).pow(2).add(&a.pow(5))];
    let degrees =
        |scope| resolve(&factors, scope).unwrap().centres.iter().map(|c| c.field.degree()).collect::<Vec<_>>();
    assert_eq!(degrees(Scope::over_closure(false)), [2, 4, 4]);
    assert_eq!(degrees(Scope { origin_only: false, keep: &|m| m.len() <= 3 }), [2]);
    assert!(degrees(Scope::over_closure(true)).is_empty());
}

#[test]
fn an_automorphism_of_the_plane_keeps_the_tree() {
    let mut random = Random::new(3);
    let shape = |factors: &[Sparse]| {
        let resolution = resolved(factors);
        let branches =
            |c: &Centre| c.branches.iter().map(|b| b.slopes.len() - 1 + usize::from(b.at_infinity)).sum::<usize>();
        let mut centres: Vec<_> =
            resolution.centres.iter().map(|c| (c.field.degree(), c.multiplicities.clone(), branches(c))).collect();
        let mut crossings: Vec<_> = resolution.crossings.iter().map(|c| (c.factors, c.field.degree())).collect();
        centres.sort();
        crossings.sort();
        (centres, crossings)
    };
    let cusp = curve(&[(1, 0, 2), (-1, 3, 0)]);
    for factors in [
        vec![curve(&[(1, 1, 0), (-1, 0, 0)]).mul(&curve(&[(1, 0, 1), (-1, 1, 0), (-1, 0, 0)]))],
        vec![cusp.clone(), curve(&[(1, 1, 0)]), curve(&[(1, 0, 1)])],
        vec![cusp.mul(&curve(&[(1, 2, 0), (-1, 0, 0)])), curve(&[(1, 1, 1), (-1, 0, 0)])],
        vec![curve(&[(1, 2, 0), (-2, 0, 0)]), curve(&[(1, 0, 2), (-2, 0, 0)]), curve(&[(1, 1, 0), (-1, 0, 1)])],
        vec![curve(&[(1, 1, 2), (1, 0, 1), (1, 0, 0)]), curve(&[(1, 1, 1), (1, 0, 0)]), curve(&[(1, 1, 0)])],
    ] {
        let mut small = || 1 + random.below(3) as i64;
        let y = curve(&[(1, 0, 1), (small(), 2, 0), (small(), 0, 0)]);
        let x = curve(&[(1, 1, 0), (small(), 0, 1), (small(), 0, 0)]);
        let moved: Vec<Sparse> =
            factors.iter().map(|f| f.substitute(1, &y, &Integer::ONE).substitute(0, &x, &Integer::ONE)).collect();
        assert_eq!(shape(&moved), shape(&factors));
    }
}
