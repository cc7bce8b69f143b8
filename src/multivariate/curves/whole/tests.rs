use super::*;
use crate::algebra::bivariate::tests::{curve, random_curve};
use crate::algebra::product::Product;
use crate::arith::random::Random;
use crate::multivariate::{Integral, count};
use crate::series::{Count, Domain, Zeta};

/// Factors whose reductions repeat the component g, with each kind of tree in turn.
fn tube(kind: u64, g: &Sparse, p: &Prime, random: &mut Random) -> Vec<(Sparse, u64)> {
    let mut small = |degree, valuation| random_curve(degree, 3, random).scale(&p.power(valuation).into());
    match kind {
        0 => vec![(g.pow(2).add(&small(1, 1)), 1)],
        1 => vec![(g.pow(2).add(&small(2, 2)), 1)],
        2 => vec![(g.add(&small(1, 1)).pow(2).add(&small(1, 6)), 1)],
        3 => vec![(g.clone(), 2), (g.add(&small(1, 2)), 1), (small(1, 0), 1)],
        4 => vec![(g.mul(&small(1, 0)).add(&small(1, 1)).pow(2).add(&small(0, 5)), 1)],
        _ => vec![(g.pow(3).add(&g.mul(&small(1, 2))).add(&small(0, 3)), 1)],
    }
}

#[test]
fn a_whole_component_gives_the_sum_over_its_residue_classes() {
    const DEPTH: u64 = 9;
    let (mut random, p, mut classes) = (Random::new(8), Prime::known(13), 0);
    let hyperbola = curve(&[(1, 1, 1), (-2, 0, 0)]);
    let components =
        [curve(&[(1, 2, 0), (3, 0, 2), (-1, 0, 0)]), hyperbola.mul(&curve(&[(1, 1, 0), (1, 0, 1)])), hyperbola];
    for (kind, g) in (0..6).flat_map(|kind| components.iter().map(move |g| (kind, g))) {
        let f = tube(kind, g, &p, &mut random);
        let factors: Vec<_> = f.iter().map(|(h, degree)| (h.clone(), Weight { degree: *degree, power: 0 })).collect();
        let at = |h: &Sparse, [x, y]: &Point| {
            let moved = |i, c: &Natural| Sparse::variable(i).add(&Sparse::constant(c));
            h.substitute(0, &moved(0, x), &Integer::ONE).substitute(1, &moved(1, y), &Integer::ONE)
        };
        let is_on_component = |point: &Point| !reduced(&at(g, point), p.value()).terms()[0].0.is_constant();
        let mut points: Vec<Point> =
            (0..169u32).map(|k| [k / 13, k % 13].map(Natural::from)).filter(is_on_component).collect();
        let omitted = points.split_off(points.len() - 1);
        let integrand = Integrand { factors: &factors, digits: 100, reach: u64::MAX };
        let Outcome::Whole { terms, left } = integral(integrand, g, &omitted, &p).unwrap() else {
            panic!("kind {kind}")
        };
        points.retain(|point| !left.contains(point));
        classes += points.len();

        // A constant brings the mass to that of one class, and changes no N_t with t > 0.
        let domain = Domain::new(p.clone(), 2, true);
        let in_class = |point| {
            let moved =
                Product { constant: Integer::ONE, factors: f.iter().map(|(h, e)| (at(h, point), *e)).collect() };
            let start = Integral::of(&moved, 2, true).state(&p).unwrap();
            let terms = count::below(&start, DEPTH, &p, &mut Default::default()).unwrap();
            Zeta::new(&domain, &terms).unwrap().count(DEPTH).unwrap()
        };
        let others = Terms::from(Count::from(1 - points.len() as i64)).scaled(Weight { degree: 0, power: 2 });
        let found = Zeta::new(&domain, &terms.add(&others)).unwrap().counts(DEPTH).unwrap().pop().unwrap();
        assert_eq!(found, points.iter().map(in_class).sum::<Natural>(), "kind {kind}");
    }
    assert!(classes > 100, "{classes}");
}
