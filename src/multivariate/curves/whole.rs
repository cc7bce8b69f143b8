//! The tube around a whole component g = 0 of the reduction, at a prime too large to visit its points.
//!
//! At all but finitely many points of the component, x and g are coordinates on the residue class. On the part where
//! g = p^k·w, each factor is a power of p times a polynomial in w whose coefficients are functions on the component.
//! So one tree of digits of w serves all those points at once. A simple root closes as in one variable, and the simple
//! roots together are the points of a curve that covers the component. A multiple root A(x, y)/N(x) is a child, in
//! which N·g − p^k·A takes the place of g. For squarefree and coprime factors the tree is finite.
//!
//! Each function that is taken for a unit marks the abscissas of its zeros. The points above those are left to the
//! caller. A zero divisor splits the component instead. The cost is polynomial in the degree, the depth and log p,
//! apart from counting the points of the curves.

use crate::algebra::bivariate::Rows;
use crate::algebra::plane::{self, Functions, Plane, with_field};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Ring};
use crate::arith::zpoly;
use crate::error::Result;
use crate::geometry::curve_points::{self, root_count, roots};
use crate::multivariate::state::{State, UNIT, Weight, reduced};
use crate::series::{Count, Terms};
use crate::work;

/// Projections of a covering curve that are tried. At a large prime almost every one is birational.
const PROJECTIONS: u64 = 16;

type Point = [Natural; 2];

/// The factors of an integral, and how much of it is wanted.
#[derive(Clone, Copy)]
pub struct Integrand<'a> {
    /// They are not zero mod p.
    pub factors: &'a [(Sparse, Weight)],
    /// They are known modulo p^digits.
    pub digits: u64,
    /// Multiples of T^reach may be left out.
    pub reach: u64,
}

pub enum Outcome {
    /// The integral over the residue classes of all the points but those that are omitted or left. Every point that
    /// is singular on the component, or lies on another, is one of those.
    Whole {
        terms: Terms,
        left: Vec<Point>,
    },
    NeedsMoreDigits,
    /// The prime is below the degree, or the multiple roots at one digit are more than one non-zero function.
    Declined,
}

/// For a component that is squarefree mod p and not constant, and some of its points.
pub fn integral(integrand: Integrand, component: &Sparse, omitted: &[Point], p: &Prime) -> Result<Outcome> {
    let degree = integrand.factors.iter().map(|(f, _)| f.total_degree()).sum::<u64>().max(component.total_degree());
    // A shear x → x + c·y makes the component monic in y. Its form of highest degree has too few roots to stop that.
    let shear = |c: u64| Sparse::variable(0).add(&Sparse::variable(1).scale(&c.into()));
    let sheared = |c: u64| reduced(&component.substitute(0, &shear(c), &Integer::ONE), p.value());
    let is_monic = |g: &Sparse| g.coefficient(1, g.degree_in(1)).is_constant();
    let Some(c) = (0..=degree).filter(|_| *p.value() > degree).find(|&c| is_monic(&sheared(c))) else {
        return Ok(Outcome::Declined);
    };
    let factors = State::substituted(integrand.factors, 0, &shear(c), &Integer::ONE);
    let (integrand, slope) = (Integrand { factors: &factors, ..integrand }, Natural::from(c));
    let abscissas: Vec<Natural> = omitted.iter().map(|[x, y]| (x + (p.value() - &slope) * y) % p.value()).collect();
    let mut outcome = with_field!(p, |field| monic_integral(field, integrand, &sheared(c), &abscissas, p))?;
    if let Outcome::Whole { left, .. } = &mut outcome {
        left.iter_mut().for_each(|[x, y]| *x = (&*x + &slope * &*y) % p.value());
        left.retain(|point| !omitted.contains(point));
    }
    Ok(outcome)
}

/// The same for a monic g. The points above the omitted abscissas are left.
fn monic_integral<R: Residues>(
    field: &R,
    integrand: Integrand,
    g: &Sparse,
    omitted: &[Natural],
    p: &Prime,
) -> Result<Outcome> {
    let component = plane::normalised(field, &plane::reduce(field, g)?);
    let mut marked = vec![plane::resultant(field, &component, &plane::derivative_in_y(field, &component))];
    let (mut pieces, mut done) = (vec![component.clone()], Vec::new());
    while let Some(curve) = pieces.pop() {
        let ring = Functions { field, curve };
        let mut tree =
            Tree { ring, p, integrand, marked: Vec::new(), at_each_point: Terms::zero(), covers: Vec::new() };
        match tree.grow() {
            Ok(()) => done.push(tree),
            Err(Stop::Split(part)) => pieces.extend([plane::quotient(field, &tree.ring.curve, &part), part]),
            Err(Stop::With(outcome)) => return outcome,
        }
    }
    done.iter_mut().for_each(|tree| marked.append(&mut tree.marked));
    let mut abscissas: Poly<R> =
        marked.iter().flat_map(|f| roots(field, f)).chain(field.reduce_all(omitted.iter())).collect();
    abscissas.sort_by_cached_key(|x| field.lift(x));
    abscissas.dedup();

    let unmarked_points = |curve: &Plane<R>| -> Result<Natural> {
        let on_line = |x| match plane::fibre(field, curve, x) {
            fibre if fibre.is_empty() => p.value().clone(),
            fibre => root_count(field, &fibre).into(),
        };
        Ok(curve_points::count(&plane::lift(field, curve), p)? - abscissas.iter().map(on_line).sum::<Natural>())
    };
    let mut sum = Terms::zero();
    for tree in done {
        sum.add_assign(&tree.at_each_point.times(&unmarked_points(&tree.ring.curve)?.into()));
        for (cover, terms) in &tree.covers {
            sum.add_assign(&terms.times(&unmarked_points(cover)?.into()));
        }
    }
    let above =
        |x| roots(field, &plane::fibre(field, &component, x)).into_iter().map(|y| [field.lift(x), field.lift(&y)]);
    Ok(Outcome::Whole { terms: sum.settled(Some(p)), left: abscissas.iter().flat_map(above).collect() })
}

/// Why a tree was not finished.
enum Stop<R: Ring> {
    /// A proper factor of the curve.
    Split(Plane<R>),
    With(Result<Outcome>),
}

type Step<T, R> = std::result::Result<T, Stop<R>>;
/// The numerator and the denominator of a multiple root.
type MultipleRoot<R> = (Plane<R>, Poly<R>);

/// A polynomial in w over the functions on the curve.
type Digits<R> = Vec<Plane<R>>;

/// A lift g of the curve, and each factor times a unit as Σ h_i·g^i with the h_i of lower degree in y than g.
struct Expansion<R: Ring> {
    g: Sparse,
    /// For each factor and each h_i that is not zero: i, its valuation, and its first digit.
    factors: Vec<Vec<(u64, u64, Plane<R>)>>,
}

struct Tree<'a, R: Residues> {
    ring: Functions<'a, R>,
    p: &'a Prime,
    integrand: Integrand<'a>,
    /// Polynomials in x, above whose roots nothing is claimed.
    marked: Vec<Poly<R>>,
    at_each_point: Terms,
    /// What each point of a covering curve adds.
    covers: Vec<(Plane<R>, Terms)>,
}

impl<R: Residues> Tree<'_, R> {
    fn grow(&mut self) -> Step<(), R> {
        let mut pending = vec![(self.lift(&self.ring.curve), 1)];
        while let Some((g, first)) = pending.pop() {
            let expansion = self.expand(g)?;
            for k in first.. {
                work::checkpoint();
                let (goes_on, child) = self.digit(&expansion, k)?;
                pending.extend(child.map(|g| (g, k + 1)));
                if !goes_on {
                    break;
                }
            }
        }
        Ok(())
    }

    fn lift(&self, f: &[Poly<R>]) -> Sparse {
        reduced(&plane::lift(self.ring.field, f), self.p.value())
    }

    fn expand(&self, g: Sparse) -> Step<Expansion<R>, R> {
        let (divisor, mut factors) = (Rows::new(&g), Vec::new());
        for (f, _) in self.integrand.factors {
            let mut terms = Vec::new();
            for (i, h) in (0..).zip(in_powers_of(&divisor, Rows::new(f))) {
                let Some(valuation) = self.p.least_valuation(h.coefficients().map(Integer::unsigned_abs_ref)) else {
                    continue;
                };
                let power = Integer::from(self.p.power(valuation));
                let digit = plane::reduce(self.ring.field, &h.map(|m, c| (m.clone(), c.div_exact(&power))));
                terms.push((i, valuation, digit.map_err(|error| Stop::With(Err(error)))?));
            }
            factors.push(terms);
        }
        Ok(Expansion { g, factors })
    }

    /// Takes a non-zero function for a unit.
    fn mark(&mut self, function: &Plane<R>) -> Step<(), R> {
        let norm = self.ring.norm(function);
        if norm.is_empty() {
            return Err(Stop::Split(plane::gcd(self.ring.field, &self.ring.curve, function)));
        }
        if norm.len() > 1 && !self.marked.contains(&norm) {
            self.marked.push(norm);
        }
        Ok(())
    }

    /// Divides f by w as often as it goes, and gives that number.
    fn strip(&mut self, f: &mut Digits<R>) -> Step<usize, R> {
        let order = f.drain(..f.iter().take_while(|c| c.is_empty()).count()).count();
        self.mark(&f[0])?;
        self.mark(&f[f.len() - 1])?;
        Ok(order)
    }

    /// Integrates over g = p^k·w. Says whether w = 0 is a multiple root, and gives the new g of another one.
    fn digit(&mut self, expansion: &Expansion<R>, k: u64) -> Step<(bool, Option<Sparse>), R> {
        // A residue of w has the measure p^−(k + 2).
        let (mut scale, mut faces) = (Weight { power: k + 2, ..UNIT }, Vec::new());
        let (mut at_zero, mut root_at_zero) = (0, UNIT);
        for (terms, (_, weight)) in expansion.factors.iter().zip(self.integrand.factors) {
            let least = terms.iter().map(|(i, valuation, _)| valuation + k * i).min().unwrap_or(0);
            if least >= self.integrand.digits {
                return Err(Stop::With(Ok(Outcome::NeedsMoreDigits)));
            }
            let mut face = Vec::new();
            for (i, _, digit) in terms.iter().filter(|(i, valuation, _)| valuation + k * i == least) {
                face.resize(*i as usize, Vec::new());
                face.push(digit.clone());
            }
            let order = self.strip(&mut face)?;
            (at_zero, root_at_zero) = (at_zero + order, root_at_zero.times(*weight, order as u64));
            scale = scale.times(*weight, least);
            faces.push(face);
        }
        if scale.degree >= self.integrand.reach {
            return Ok((false, None));
        }
        let child = self.remove_multiple_root(&mut faces)?.map(|(above, below)| {
            let shift = self.lift(&above).scale(&-Integer::from(self.p.power(k)));
            self.lift(&[below]).mul(&expansion.g).add(&shift)
        });

        // Every residue but the children counts as no root, and each simple root then makes up the difference.
        let children = u8::from(at_zero > 1) + u8::from(child.is_some());
        self.at_each_point.add_assign(&Terms::from(Count::p().sub(&children.into())).scaled(scale));
        let simple_root = |weight: Weight| Terms::crossing(weight).sub(&Terms::one()).scaled(scale);
        if at_zero == 1 {
            self.at_each_point.add_assign(&simple_root(root_at_zero));
        }
        for (face, (_, weight)) in faces.iter().zip(self.integrand.factors) {
            self.add_roots(face, simple_root(*weight))?;
        }
        Ok((at_zero > 1, child))
    }

    /// Leaves the faces squarefree and coprime, and gives the multiple root A/N that it removed, if there was one.
    /// The faces are then in the variable N·w − A.
    fn remove_multiple_root(&mut self, faces: &mut [Digits<R>]) -> Step<Option<MultipleRoot<R>>, R> {
        let repeated = self.repeated_part(faces)?;
        let [.., next, lead] = &repeated[..] else { return Ok(None) };
        // If it has only one root, that is the mean of its roots.
        let count = self.ring.small(repeated.len() as u64 - 1);
        let (above, below) = self.ring.rationalised(&self.ring.neg(next), &self.ring.mul(lead, &count));
        let denominator = vec![below.clone()];
        self.mark(&denominator)?;
        let mut multiplicity = 0;
        for face in faces.iter_mut() {
            let mut power = self.ring.one();
            for c in face.iter_mut().rev() {
                (*c, power) = (self.ring.mul(c, &power), self.ring.mul(&power, &denominator));
            }
            *face = self.ring.taylor(face, &above, face.len());
            multiplicity += self.strip(face)?;
        }
        if multiplicity < 2 || self.repeated_part(faces)?.len() > 1 {
            return Err(Stop::With(Ok(Outcome::Declined)));
        }
        Ok(Some((above, below)))
    }

    /// A multiple by a unit of the gcd of the faces' product and its derivative, by pseudo-remainders.
    fn repeated_part(&mut self, faces: &[Digits<R>]) -> Step<Digits<R>, R> {
        let mut a = poly::product(&self.ring, faces.to_vec());
        let mut b = poly::derivative(&self.ring, &a);
        while let Some(lead) = b.last() {
            self.mark(lead)?;
            while b.len() > 1 && a.len() >= b.len() {
                let raised =
                    [vec![Vec::new(); a.len() - b.len()], poly::scale(&self.ring, &b, &a[a.len() - 1])].concat();
                a = poly::sub(&self.ring, &poly::scale(&self.ring, &a, lead), &raised);
            }
            if b.len() == 1 {
                return Ok(b);
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    /// Adds the terms once for each root of a squarefree face, at each point.
    fn add_roots(&mut self, face: &Digits<R>, terms: Terms) -> Step<(), R> {
        let field = self.ring.field;
        let roots = match face.len() {
            length @ ..=2 => length as u64 - 1,
            _ if face.iter().all(|c| plane::is_constant(c)) => {
                root_count(field, &face.iter().map(|c| c.concat().pop().unwrap_or(field.zero())).collect::<Vec<_>>())
            }
            _ => {
                let cover = self.plane_cover(face)?;
                self.covers.push((cover, terms));
                return Ok(());
            }
        };
        self.at_each_point.add_assign(&terms.times(&roots.into()));
        Ok(())
    }

    /// The curve of the roots of a face, projected to x and w − c·y. Where its fibres are squarefree, the projection
    /// is a bijection on rational points.
    fn plane_cover(&mut self, face: &Digits<R>) -> Step<Plane<R>, R> {
        let field = self.ring.field;
        let y = self.ring.element(vec![Vec::new(), vec![field.one()]]);
        for c in 0..PROJECTIONS {
            let shifted = self.ring.taylor(face, &self.ring.mul(&y, &self.ring.small(c)), face.len());
            let cover = self.ring.norm_of_polynomial(&shifted);
            let slope = plane::derivative_in_y(field, &cover);
            let discriminant = if slope.is_empty() { Vec::new() } else { plane::resultant(field, &cover, &slope) };
            if !discriminant.is_empty() {
                self.marked.push(discriminant);
                return Ok(cover);
            }
        }
        Err(Stop::With(Ok(Outcome::Declined)))
    }
}

/// The h_i with lead(g)^e·f = Σ h_i·g^i, each of lower degree in y than g. Here e makes every division exact.
fn in_powers_of(g: &Rows, f: Rows) -> Vec<Sparse> {
    let n = g.degree();
    let scale = zpoly::pow(g.lead(), f.0.len().saturating_sub(n) as u64);
    let (mut rest, mut digits): (Vec<_>, _) = (f.0.iter().map(|row| zpoly::mul(row, &scale)).collect(), Vec::new());
    while !rest.is_empty() {
        // Synthetic division, which leaves the quotient above the remainder.
        for top in (n..rest.len()).rev() {
            rest[top] = zpoly::divide(&rest[top], g.lead()).expect("f was scaled by enough leading coefficients");
            let negated = zpoly::scale(&rest[top], &Integer::from(-1));
            for (row, lower) in rest[top - n..top].iter_mut().zip(&g.0) {
                *row = zpoly::add(std::mem::take(row), &zpoly::mul(lower, &negated));
            }
        }
        digits.push(Rows(rest.drain(..n.min(rest.len())).collect()).sparse());
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::bivariate::tests::{curve, random_curve};
    use crate::algebra::product::Product;
    use crate::arith::random::Random;
    use crate::multivariate::{Integral, count};
    use crate::series::{Domain, Zeta};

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
            let factors: Vec<_> =
                f.iter().map(|(h, degree)| (h.clone(), Weight { degree: *degree, power: 0 })).collect();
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
}
