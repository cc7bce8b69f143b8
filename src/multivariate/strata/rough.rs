//! Stationary phase for polynomials of which only some digits are known.
//!
//! A [`Rough`] polynomial stands for every g + p^digits·h, where h, on the residue class of a point a, is a power
//! series in x − a over Z_p. A step reads them mod p alone, and a division by p costs a digit. So a value holds for all
//! of them at once.

use crate::algebra::sparse::Sparse;
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Word};
use crate::error::Error;
use crate::multivariate::phase::{Cell, merged};
use crate::multivariate::state::{UNIT, Weight, compressed, over_p, reduced, variables_of};
use crate::multivariate::zeros::images::{Jet, are_independent, evaluate};
use crate::multivariate::zeros::{Locus, torus, walk};
use crate::series::{Count, Terms};
use crate::work;
use std::collections::{BTreeMap, HashMap};

/// A unit of work pays for this many values of a term at a point.
const VALUES_PER_UNIT: f64 = 60.0;
/// The work of a step, apart from its points and its terms.
const STEP_COST: u64 = 5;
/// A unit pays for moving this many terms in one variable.
const SHIFTS_PER_UNIT: usize = 4;

/// The work that is left, in units of a few microseconds. It is counted, so that no answer depends on the clock.
pub struct Allowance(pub u64);

impl Allowance {
    /// Whether it covers a cost. If not, nothing is left.
    pub fn spend(&mut self, cost: u64) -> bool {
        self.0 = self.0.saturating_sub(cost);
        self.0 > 0
    }

    pub(super) fn pay(&mut self, cost: u64) -> Result<(), Halt> {
        if self.spend(cost) { Ok(work::check()?) } else { Err(Halt::Spent) }
    }
}

/// A factor of an integrand, or with no weight an equation, whose δ the integrand is multiplied by.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rough {
    pub g: Sparse,
    pub digits: u64,
    pub weight: Option<Weight>,
    /// Its place in the system that was first given.
    pub number: usize,
}

pub enum Halt {
    /// More digits are needed of the polynomial with this number.
    Imprecise(usize),
    Spent,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Finds integrals of rough systems, and remembers them.
pub struct Descent<'a> {
    p: &'a Prime,
    /// The integral over Z_p^n, or the number of a polynomial that has too few digits.
    known: HashMap<Vec<Rough>, Result<Terms, usize>>,
}

impl<'a> Descent<'a> {
    pub fn new(p: &'a Prime) -> Self {
        Self { p, known: HashMap::new() }
    }

    /// The integral over the points whose n coordinates are units, for polynomials that are not zero mod p.
    pub fn on_torus(&mut self, system: &[Rough], n: usize, allowance: &mut Allowance) -> Result<Terms, Halt> {
        // The variables that an automorphism of the torus frees are left in the unknown digits alone.
        let polynomials: Vec<Sparse> = system.iter().map(|rough| rough.g.clone()).collect();
        let fewer = torus::essential(&polynomials, n).filter(|(_, rank)| (1..n).contains(rank));
        let (polynomials, rank) = fewer.unwrap_or((polynomials, n));
        let system: Vec<Rough> = system.iter().zip(polynomials).map(|(rough, g)| Rough { g, ..*rough }).collect();
        let value = self.step(&system, &(0..rank).collect::<Vec<_>>(), true, allowance)?;
        Ok(value.times(&Count::torus(n - rank)).scaled(over_p(n - rank)).settled(Some(self.p)))
    }

    /// The integral over Z_p^n.
    fn on_space(&mut self, system: Vec<Rough>, allowance: &mut Allowance) -> Result<Terms, Halt> {
        let Some((scale, system)) = primitive(system, self.p)? else { return Ok(Terms::zero()) };
        if system.is_empty() {
            return Ok(scale);
        }
        if !self.known.contains_key(&system) {
            let straight = straightened(system.clone(), self.p, allowance)?;
            let reductions: Vec<Sparse> = straight.iter().map(|rough| reduced(&rough.g, self.p.value())).collect();
            let value = match self.step(&straight, &variables_of(&reductions), false, allowance) {
                Ok(value) => Ok(value),
                Err(Halt::Imprecise(number)) => Err(number),
                Err(halt) => return Err(halt),
            };
            self.known.insert(system.clone(), value);
        }
        self.known[&system].as_ref().map(|value| value.mul(&scale)).map_err(|&number| Halt::Imprecise(number))
    }

    /// Closes the regular residues of the `used` variables, and descends into the others.
    fn step(
        &mut self,
        system: &[Rough],
        used: &[usize],
        are_units: bool,
        allowance: &mut Allowance,
    ) -> Result<Terms, Halt> {
        let (mut sum, singular) = survey(system, used, are_units, self.p, allowance)?;
        for cell in merged(singular, self.p) {
            let child: Vec<Rough> = system.iter().map(|rough| rough.on_cell(&cell, self.p)).collect();
            allowance.pay((cell.len() * terms(&child).max(terms(system))).div_ceil(SHIFTS_PER_UNIT) as u64)?;
            sum.add_assign(&self.on_space(child, allowance)?.scaled(over_p(cell.len())));
        }
        Ok(sum.settled(Some(self.p)))
    }
}

fn terms(system: &[Rough]) -> usize {
    system.iter().map(|rough| rough.g.terms().len()).sum()
}

/// The integral over the residues at which the equations and the factors that vanish have independent gradients, and
/// the other residues that solve the equations.
fn survey(
    system: &[Rough],
    used: &[usize],
    are_units: bool,
    p: &Prime,
    allowance: &mut Allowance,
) -> Result<(Terms, Vec<Cell>), Halt> {
    let (n, image) = (used.len(), |rough: &Rough| compressed(&reduced(&rough.g, p.value()), used));
    let images: Vec<Sparse> = system.iter().map(image).collect();
    let values = (p.log2() * n as f64).exp2() * images.iter().map(|g| g.terms().len()).sum::<usize>() as f64;
    allowance.pay(STEP_COST.saturating_add((values / VALUES_PER_UNIT) as u64))?;

    let field = Word::new(p.word().ok_or(Halt::Spent)?);
    let jets: Vec<Jet> = images.iter().map(|g| Jet::new(&field, g, n)).collect();
    let equations: Vec<Sparse> =
        system.iter().zip(images).filter(|(rough, _)| rough.weight.is_none()).map(|(_, g)| g).collect();
    let density = Count::affine_space(equations.len());
    let (mut regular, mut singular) = (BTreeMap::<Vec<usize>, u64>::new(), Vec::new());
    let locus = if are_units { Locus::in_torus(equations, n) } else { Locus::affine(equations, n) };
    walk::visit(&locus, p, &mut |_, point| {
        let vanishing: Vec<usize> = (0..jets.len()).filter(|&i| evaluate(&field, &jets[i].value, point) == 0).collect();
        if are_independent(&field, vanishing.iter().map(|&i| jets[i].gradient_at(&field, point)).collect()) {
            *regular.entry(vanishing).or_default() += 1;
        } else {
            singular.push(used.iter().zip(point).map(|(&i, x)| (i, field.lift(x))).collect());
        }
        Ok(())
    })?;
    let mut sum = Terms::zero();
    for (vanishing, count) in regular {
        sum.add_assign(&Terms::from(Count::from(count)).crossed(vanishing.iter().filter_map(|&i| system[i].weight)));
    }
    Ok((sum.times(&density).scaled(over_p(n)), singular))
}

/// The system over its contents and without its units, and the multiplier that this leaves. `None` if the integral is 0.
fn primitive(system: Vec<Rough>, p: &Prime) -> Result<Option<(Terms, Vec<Rough>)>, Halt> {
    let (mut scale, mut density, mut rest, mut unknown) = (UNIT, 0, Vec::new(), None);
    for rough in system {
        let content = p.least_valuation(rough.g.coefficients().map(Integer::unsigned_abs_ref)).unwrap_or(rough.digits);
        match rough.weight {
            Some(weight) => scale = scale.times(weight, content),
            None => density += content as usize,
        }
        if content >= rough.digits {
            unknown = unknown.or(Some(rough.number));
            continue;
        }
        let power = Integer::from(p.power(content));
        let g = rough.g.map(|m, c| (m.clone(), c.div_exact(&power)));
        match (reduced(&g, p.value()).is_constant(), rough.weight) {
            (true, None) => return Ok(None),
            (true, Some(_)) => {}
            (false, _) => rest.push(Rough { g, digits: rough.digits - content, ..rough }),
        }
    }
    match unknown {
        _ if scale.is_zero() => Ok(None),
        Some(number) => Err(Halt::Imprecise(number)),
        None => Ok(Some((Terms::monomial(scale).times(&Count::affine_space(density)), rest))),
    }
}

/// The system after an affine change that turns what is linear mod p into variables. Polynomials that are tangent mod p
/// then come apart, because a step scales only the variables that they share.
fn straightened(mut system: Vec<Rough>, p: &Prime, allowance: &mut Allowance) -> Result<Vec<Rough>, Halt> {
    let mut taken = Vec::new();
    for number in 0..system.len() {
        let form = reduced(&system[number].g, p.value());
        let free = form.variables().into_iter().find(|i| form.total_degree() == 1 && !taken.contains(i));
        let Some(i) = free else { continue };
        taken.push(i);
        if form.terms().len() == 1 {
            continue;
        }
        let slope = residue(&form.coefficient(i, 1).constant_term(), p.value());
        let inverse = Integer::from(slope.mod_inverse(p.value()).expect("a term that is left mod p is a unit"));
        let image = Sparse::variable(i).sub(&reduced(&form.coefficient(i, 0).scale(&inverse), p.value()));
        for rough in &mut system {
            let spread = (image.terms().len() as u64).saturating_pow(rough.g.degree_in(i));
            allowance.pay(spread.saturating_add(rough.g.terms().len() as u64))?;
            rough.g = reduced(&rough.g.substitute(i, &image, &Integer::ONE), &p.power(rough.digits));
        }
    }
    Ok(system)
}

impl Rough {
    /// With a + p·x for each x that has the residue a in the cell. Only the known digits are computed.
    fn on_cell(&self, cell: &Cell, p: &Prime) -> Self {
        let modulus = p.power(self.digits);
        let moved = |g: Sparse, (i, a): &(usize, Natural)| {
            let (mut terms, a) = (Vec::new(), a % &modulus);
            for (m, c) in g.terms() {
                let (e, mut scaled, mut binomial) = (m[*i], residue(c, &modulus), Natural::ONE);
                for j in 0..=e {
                    let coefficient = &scaled * &binomial * (&a).mod_pow(Natural::from(e - j), &modulus);
                    terms.push((m.clone().with(*i, j), Integer::from(coefficient % &modulus)));
                    scaled = scaled * p.value() % &modulus;
                    if scaled == 0u32 {
                        break;
                    }
                    binomial = (binomial * Natural::from(e - j)).div_exact(Natural::from(j + 1));
                }
            }
            terms.into_iter().collect()
        };
        Self { g: reduced(&cell.iter().fold(self.g.clone(), moved), &modulus), ..*self }
    }
}
