//! The zeros of c + Σ a_i·x_i^d_i, and of quadrics, which a change of variables makes diagonal.
//!
//! How often a summand takes a value depends only on the value's class modulo d-th powers. So the convolution of
//! the summands is short: for squares it has a formula, and otherwise it needs the cyclotomic numbers of p.

use super::{Counter, Locus};
use crate::algebra::sparse::{Monomial, total_degree};
use crate::arith::factor::factor_word;
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::multivariate::base::Base;
use crate::multivariate::sums;
use crate::series::Count;
use crate::{limits, work};
use std::collections::HashMap;

/// Products of counts that one convolution by classes may take.
const MOST_PRODUCTS: u64 = 20_000_000;

struct Power {
    coefficient: Integer,
    degree: u64,
    is_of_unit: bool,
}

pub fn count(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let ([f], base) = (&locus.equations[..], counter.base) else { return Ok(None) };
    let is_diagonal = f.terms().iter().all(|(m, _)| m.variables().count() <= 1)
        && f.terms().iter().filter(|(m, _)| !m.is_constant()).count() == locus.variables();
    if !is_diagonal {
        let is_quadric = f.total_degree() == 2 && !locus.units.contains(&true) && !base.divides(&2.into());
        let diagonal = || Locus::affine(vec![sums::diagonal_mod_p(f, base)], locus.variables());
        return is_quadric.then(|| counter.count(&diagonal())).transpose();
    }
    let power = |(m, c): &(Monomial, Integer)| {
        let variable = m.variables().next()?;
        let degree = total_degree(m);
        let degree =
            base.prime().map_or(degree, |p| u64::exact_from(&(p.value() - Natural::ONE).gcd(Natural::from(degree))));
        Some(Power { coefficient: c.clone(), degree, is_of_unit: locus.units[variable] })
    };
    let (mut powers, constant): (Vec<Power>, _) = (f.terms().iter().filter_map(power).collect(), f.constant_term());
    if base.is_topological() {
        return Ok(Some(euler_characteristic(&powers, &constant)));
    }
    if constant == 0 {
        lower_degrees(&mut powers);
    }
    if powers.iter().all(|power| power.degree <= 2) {
        // A symbolic prime must divide no coefficient, and this excludes those that do.
        base.reduce(f);
        return Ok(Some(by_squares(&powers, &constant, base)));
    }
    Ok(by_classes(&powers, &constant, counter).map(Count::from))
}

/// With no constant, the other summands can be scaled together by any power whose exponent is the lcm of their
/// degrees. So only the gcd of a degree with that lcm matters (Sun and Wan).
fn lower_degrees(powers: &mut [Power]) {
    for i in 0..powers.len() {
        let others = powers.iter().enumerate().filter(|(j, _)| *j != i);
        powers[i].degree = others.fold(1, |lcm: u64, (_, other)| lcm.lcm(other.degree.gcd(powers[i].degree)));
    }
}

/// Over C, the part of the hypersurface in a torus of dimension k counts (−1)^(k−1)·Π d. With no constant it is a
/// bundle of tori p − 1 over a base that counts (−1)^k·Π d/lcm(d), for k > 1.
fn euler_characteristic(powers: &[Power], constant: &Integer) -> Count {
    // The sums of Π (−d) over the sets of variables that are not 0, by the lcm of their degrees.
    let mut sums = HashMap::from([(Natural::ONE, Integer::ONE)]);
    for power in powers {
        work::checkpoint();
        let mut longer = if power.is_of_unit { HashMap::new() } else { sums.clone() };
        for (lcm, sum) in sums {
            let lcm = if *constant == 0 { lcm.lcm(Natural::from(power.degree)) } else { lcm };
            *longer.entry(lcm).or_default() -= sum * Integer::from(power.degree);
        }
        sums = longer;
    }
    let units = powers.iter().filter(|power| power.is_of_unit).count();
    let origin = Integer::from(u8::from(units == 0));
    let total = sums.into_iter().map(|(lcm, sum)| sum.div_exact(Integer::from(lcm))).sum::<Integer>() - &origin;
    // Each axis has counted −1, and holds no point.
    let axes = Integer::from([powers.len(), 1].get(units).copied().unwrap_or(0));
    if *constant == 0 { Count::torus(1).mul(&(total + axes).into()).add(&origin.into()) } else { (-total).into() }
}

/// A sum takes the value c exactly `point`·[c = 0] + `flat` + `sign`·χ(c) times, where χ is Legendre's symbol,
/// and χ convolved with itself is χ(−1)·(p·[c = 0] − 1).
fn by_squares(powers: &[Power], constant: &Integer, base: &Base) -> Count {
    let (mut point, mut flat, mut sign) = (Count::one(), Count::zero(), Count::zero());
    let character = |n: &Integer, is_needed: bool| if is_needed { base.kronecker(n) } else { Count::zero() };
    for power in powers {
        let (own_point, own_sign) =
            (Count::from(-i8::from(power.is_of_unit)), character(&power.coefficient, power.degree == 2));
        let signs = sign.mul(&own_sign);
        let signs = signs.mul(&character(&Integer::NEGATIVE_ONE, !signs.is_zero()));
        (point, flat, sign) = (
            point.mul(&own_point).add(&signs.mul(&Count::p())),
            point.add(&flat.mul(&own_point.add(&Count::p()))).sub(&signs),
            point.mul(&own_sign).add(&sign.mul(&own_point)),
        );
    }
    if *constant == 0 { flat.add(&point) } else { flat.add(&sign.mul(&character(&-constant, !sign.is_zero()))) }
}

/// The classes of the units mod p modulo the powers with one exponent, which divides p − 1.
pub struct Cyclotomy {
    /// The logarithm of each unit, modulo that exponent.
    class: Vec<u16>,
    /// For classes i and j, the number of x in i with 1 − x in j.
    numbers: Vec<((usize, usize), Natural)>,
}

impl Cyclotomy {
    fn new(p: u64, order: u64) -> Self {
        let generates = |g: &u64| factor_word(p - 1).all(|(q, _)| g.mod_pow((p - 1) / q, p) != 1u64);
        let (generator, mut class, mut x) = ((2..p).find(generates).unwrap_or(1), vec![0u16; p as usize], 1u64);
        for logarithm in 0..p - 1 {
            class[x as usize] = (logarithm % order) as u16;
            x = x * generator % p;
        }
        work::checkpoint();
        let mut numbers: HashMap<(usize, usize), u64> = HashMap::new();
        (2..p as usize)
            .for_each(|x| *numbers.entry((class[x].into(), class[p as usize + 1 - x].into())).or_default() += 1);
        Self { class, numbers: numbers.into_iter().map(|(classes, n)| (classes, n.into())).collect() }
    }
}

/// At a given prime, in O(p) steps for the cyclotomic numbers. Two variables are a curve, which is quicker.
fn by_classes(powers: &[Power], constant: &Integer, counter: &mut Counter) -> Option<Natural> {
    let p = counter.base.prime()?.word().filter(|&p| p <= limits::FIBRES && powers.len() > 2)?;
    let order = powers.iter().fold(1, |lcm: u64, power| lcm.lcm(power.degree));
    if order > u64::from(u16::MAX) || order * (order * order).min(p) > MOST_PRODUCTS {
        return None;
    }
    let cyclotomy = counter.cyclotomy.entry(order).or_insert_with(|| Cyclotomy::new(p, order));
    let class = |n: &Integer| usize::from(cyclotomy.class[usize::exact_from(&residue(n, &p.into()))]);
    let (order, class_size) = (order as usize, Natural::from((p - 1) / order));
    // How often the sum so far takes the value 0, and one value in each class.
    let (mut at_zero, mut at_class) = (Natural::ONE, vec![Natural::ZERO; order]);
    for Power { coefficient, degree, is_of_unit } in powers {
        work::checkpoint();
        let (own_class, own_zero) = (class(coefficient) % *degree as usize, Natural::from(!is_of_unit));
        let is_taken = |k: usize| k % *degree as usize == own_class;
        let at = |k: usize| {
            let pairs = cyclotomy.numbers.iter().filter(|((_, j), _)| is_taken(j + k));
            let units: Natural = pairs.map(|((i, _), n)| n * &at_class[(i + k) % order]).sum();
            (units + &at_zero * Natural::from(is_taken(k))) * Natural::from(*degree) + &at_class[k] * &own_zero
        };
        let minus_one = class(&Integer::NEGATIVE_ONE);
        let opposite: Natural = (0..order).filter(|i| is_taken(i + minus_one)).map(|i| &at_class[i]).sum();
        (at_zero, at_class) =
            (&at_zero * &own_zero + opposite * &class_size * Natural::from(*degree), (0..order).map(at).collect());
    }
    Some(if *constant == 0 { at_zero } else { at_class.swap_remove(class(&-constant)) })
}
