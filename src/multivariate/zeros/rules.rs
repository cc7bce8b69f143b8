//! Identities between counts. Each holds over every field, unless it asks the base about a number.

use super::{Counter, Locus, diagonal, line, torus, walk};
use crate::algebra::bivariate;
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::Result;
use crate::geometry::curve_points;
use crate::multivariate::factors::factorise;
use crate::multivariate::shifts;
use crate::series::Count;

/// The count of a tidy, connected locus, or `None` where the rule does not apply.
type Rule = fn(&Locus, &mut Counter) -> Result<Option<Count>>;

pub const RULES: &[Rule] = &[
    few_points,
    torus_factors,
    solved_variable,
    inequation,
    line::count,
    monomial_factor,
    diagonal::count,
    torus::fewer_variables,
    plane_curve,
    shift,
    reducible_equation,
    cone,
    linear_variable,
    coordinate_hyperplane,
];

/// Up to this many points, visiting them is quicker than any rule.
const FEW_POINTS: f64 = 400.0;
/// A substitution is not made if it may leave more terms than this.
const MOST_TERMS: f64 = 3000.0;
/// Splitting off coordinate hyperplanes doubles the work for each variable.
const MOST_SPLIT_VARIABLES: usize = 8;

fn few_points(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let small = counter.base.prime().filter(|p| p.log2() * locus.variables() as f64 <= FEW_POINTS.log2());
    small.map(|p| Ok(walk::count(locus, p)?.into())).transpose()
}

/// Where p tends to 1 the factors p − 1 cancel poles, so they come out before anything becomes an Euler characteristic.
fn torus_factors(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    if counter.base.is_topological() && locus.nonzero.is_empty() {
        torus::fewer_variables(locus, counter)
    } else {
        Ok(None)
    }
}

/// An equation a·x + b, with its number and that of x.
struct Linear {
    equation: usize,
    variable: usize,
    a: Sparse,
    b: Sparse,
}

impl Linear {
    /// Those whose substitution is affordable, the simplest first.
    fn all(locus: &Locus) -> Vec<Self> {
        let mut all = Vec::new();
        for (equation, g) in locus.equations.iter().enumerate() {
            let degrees = g.degrees();
            for variable in degrees.variables().filter(|&i| degrees[i] == 1) {
                all.push(Self { equation, variable, a: g.coefficient(variable, 1), b: g.coefficient(variable, 0) });
            }
        }
        all.retain(|linear| linear.size(locus) <= MOST_TERMS);
        all.sort_by_cached_key(|linear| (linear.a.terms().len(), linear.size(locus) as u64, linear.a.height()));
        all
    }

    /// A bound on the terms that the substitution adds.
    fn size(&self, locus: &Locus) -> f64 {
        let spread = self.a.terms().len().max(self.b.terms().len()) as f64;
        let others = locus.polynomials().enumerate().filter(|(number, _)| *number != self.equation);
        let size = |g: &Sparse| match g.degree_in(self.variable) {
            0 => 0.0,
            _ if !g.has_room_for(self.variable, &locus.equations[self.equation]) => f64::INFINITY,
            degree => g.terms().len() as f64 * spread.powi(degree as i32) + f64::from(degree),
        };
        others.map(|(_, g)| size(g)).sum()
    }

    /// The points with a ≠ 0, at which x = −b/a, without the coordinate x.
    fn solved(&self, locus: &Locus) -> Locus {
        let mut rest = locus.clone();
        rest.equations.remove(self.equation);
        let above = self.b.scale(&Integer::NEGATIVE_ONE);
        let mut rest = rest.map(|g| g.substitute_quotient(self.variable, &above, &self.a)).with_nonzero(self.a.clone());
        rest.nonzero.extend(locus.units[self.variable].then_some(above));
        rest.without(self.variable)
    }
}

/// a·x + b, where a is a unit throughout.
fn solved_variable(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let is_unit = |a: &Sparse| matches!(a.terms(), [(m, _)] if m.variables().all(|i| locus.units[i]));
    let linear = Linear::all(locus).into_iter().find(|linear| is_unit(&linear.a));
    linear.map(|linear| counter.count(&linear.solved(locus))).transpose()
}

/// a·x + b has one zero where a ≠ 0, and where a = 0 it is b.
fn linear_variable(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let Some(linear) = Linear::all(locus).into_iter().next() else { return Ok(None) };
    let mut degenerate = locus.clone().with_equation(linear.a.clone());
    degenerate.equations[linear.equation] = linear.b.clone();
    Ok(Some(counter.count(&linear.solved(locus))?.add(&counter.count(&degenerate)?)))
}

/// The points with g ≠ 0 are all, less those with g = 0.
fn inequation(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let mut rest = locus.clone();
    let Some(g) = rest.nonzero.pop() else { return Ok(None) };
    Ok(Some(counter.count(&rest)?.sub(&counter.count(&rest.with_equation(g))?)))
}

/// The points with x = 0, and the others.
fn split_at(variable: usize, locus: &Locus, counter: &mut Counter) -> Result<Count> {
    Ok(counter.count(&locus.at(variable, 0))?.add(&counter.count(&locus.clone().with_unit(variable))?))
}

fn monomial_factor(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let variable = locus.equations.iter().find_map(|g| g.split_monomial().0.variables().next());
    variable.map(|variable| split_at(variable, locus, counter)).transpose()
}

/// Curves at a given prime have a module of their own.
fn plane_curve(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let Some(p) = counter.base.prime().filter(|_| locus.variables() == 2) else { return Ok(None) };
    let count = match (&locus.equations[..], &locus.units[..]) {
        ([f], [false, false]) => curve_points::count(f, p)?,
        ([f], [true, true]) => curve_points::count_in_torus(f, p)?,
        ([_], units) => return split_at(usize::from(units[0]), locus, counter).map(Some),
        (equations, units) => {
            let common = equations.iter().try_fold(Sparse::default(), |g, f| curve_points::gcd(f, &g, p))?;
            let rest = equations.iter().map(|f| curve_points::quotient(f, &common, p)).collect::<Result<Vec<_>>>()?;
            let off_the_curve = |point: &&[Natural; 2]| {
                let value = (0..2).fold(common.clone(), |g, i| g.specialise(i, &(&point[i]).into()));
                !counter.base.image(&value).is_zero() && (0..2).all(|i| !units[i] || point[i] != 0u32)
            };
            let isolated = Count::from(curve_points::common_zeros(&rest, p)?.iter().filter(off_the_curve).count());
            return Ok(Some(counter.count(&Locus { equations: vec![common], ..locus.clone() })?.add(&isolated)));
        }
    };
    Ok(Some(count.into()))
}

/// x → x + h(other variables), for an x that may be 0, if that leaves fewer terms.
fn shift(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let equations: Vec<&Sparse> = locus.equations.iter().collect();
    let Some(shift) = shifts::best(&equations, counter.base, |shift| !locus.units[shift.variable]) else {
        return Ok(None);
    };
    counter.count(&locus.map(|g| shift.apply(g))).map(Some)
}

/// g·h = 0 where g = 0, and where g ≠ 0 = h.
fn reducible_equation(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    for (number, f) in locus.equations.iter().enumerate() {
        let is_small_curve = locus.variables() == 2 && bivariate::check_size(f).is_ok();
        let mut factors = if is_small_curve { bivariate::factor(f) } else { factorise(f) };
        factors.retain(|(g, _)| !g.is_constant());
        if let [(_, 1)] = factors[..] {
            continue;
        }
        let (mut rest, mut sum) = (locus.clone(), Count::zero());
        rest.equations.remove(number);
        for (g, _) in factors {
            sum = sum.add(&counter.count(&rest.clone().with_equation(g.clone()))?);
            rest.nonzero.push(g);
        }
        return Ok(Some(sum));
    }
    Ok(None)
}

/// Where scaling some variables keeps the equations, the first of them that is not 0 may be taken for 1.
fn cone(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let equations: Vec<&Sparse> = locus.equations.iter().collect();
    let Some(mut scaled) = shifts::homogeneous_set(&equations, locus.variables()) else { return Ok(None) };
    scaled.sort_by_key(|&i| !locus.units[i]);
    let (mut rest, mut lines) = (locus.clone(), Count::zero());
    for variable in scaled {
        lines = lines.add(&counter.count(&rest.at(variable, 1))?);
        rest = rest.at(variable, 0);
    }
    Ok(Some(lines.mul(&Count::torus(1)).add(&counter.count(&rest)?)))
}

/// In the torus there are more changes of variable, and the Euler characteristic is a volume.
fn coordinate_hyperplane(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let equations = &locus.equations;
    let is_curve = locus.variables() == 2 && equations.len() == 1;
    let helps = torus::essential(equations, locus.variables()).is_some_and(|(_, rank)| rank < locus.variables())
        || equations.iter().any(|g| g.terms().len() == 2)
        || (is_curve && curve_points::narrowest(&equations[0]).degree_in(1) == 1)
        || (counter.base.is_topological() && !is_curve);
    let variable = (0..locus.variables()).find(|&i| !locus.units[i]);
    let variable = variable.filter(|_| helps && locus.variables() <= MOST_SPLIT_VARIABLES);
    variable.map(|variable| split_at(variable, locus, counter)).transpose()
}
