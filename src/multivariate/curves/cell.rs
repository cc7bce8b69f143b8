//! A part of the plane in coordinates of its own, and the changes of variable that lead to smaller parts.

use super::approximate::{Number, Polynomial, Stop};
use super::centres::{Centres, Mark};
use super::orders::Orders;
use super::residues::{Point, Tube};
use crate::algebra::sparse::{Sparse, total_degree};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::geometry::resolution::Centre;
use crate::multivariate::state::over_p;
use std::collections::BTreeSet;

/// Which curve of the resolution a factor is the equation of.
#[derive(Clone, Copy, Debug)]
pub enum Curve {
    /// The strict transform of a factor of f.
    Strict(usize),
    /// The exceptional curve of a centre.
    Exceptional(usize),
}

#[derive(Clone, Debug)]
pub struct Factor {
    pub curve: Curve,
    pub orders: Orders,
    pub equation: Polynomial,
}

/// `scale` times the integral of the factors over the points of Z_p² whose x is no hole mod p.
#[derive(Clone, Debug)]
pub struct Cell {
    pub scale: Orders,
    pub factors: Vec<Factor>,
    pub holes: Vec<Natural>,
    /// Every point of the cell at which the factors do not cross normally. A cell with one has no holes.
    pub marks: Vec<Mark>,
    /// Functions on the plane that are only taken along, in the coordinates of the cell.
    pub carried: Vec<Polynomial>,
}

impl Factor {
    fn with_equation(&self, equation: Polynomial) -> Self {
        Self { curve: self.curve, orders: self.orders.clone(), equation }
    }

    fn multiplicity(&self, centre: &Centre) -> u64 {
        match self.curve {
            Curve::Strict(factor) => centre.multiplicities[factor],
            Curve::Exceptional(earlier) => centre.exceptional.contains(&Some(earlier)).into(),
        }
    }
}

impl Cell {
    /// All of Z_p², with the equations of some curves to so many digits. It carries nothing.
    pub fn plane<'a>(
        curves: impl Iterator<Item = (&'a Sparse, &'a Orders)>,
        scale: Orders,
        marks: Vec<Mark>,
        digits: u64,
        p: &Prime,
    ) -> Result<Self> {
        let factor = |(i, (g, orders)): (usize, (&Sparse, &Orders))| {
            Ok(Factor { curve: Curve::Strict(i), orders: orders.clone(), equation: Polynomial::new(g, digits, p)? })
        };
        let factors = curves.enumerate().map(factor).collect::<Result<_>>()?;
        Ok(Self { scale, factors, holes: Vec::new(), marks, carried: Vec::new() })
    }

    /// The number of coefficients in its equations.
    pub fn size(&self) -> usize {
        self.factors.iter().map(|factor| factor.equation.size()).sum()
    }

    /// The residue classes that hold a mark.
    pub fn marked_classes(&self, p: &Prime) -> Result<BTreeSet<Point>, Stop> {
        self.marks.iter().map(|mark| mark.residue(p)).collect()
    }

    /// The cell after a change of variables whose Jacobian is p^shrinking.
    fn changed(&self, shrinking: usize, marks: Vec<Mark>, change: impl Fn(&Polynomial) -> Polynomial) -> Self {
        let factors = self.factors.iter().map(|factor| factor.with_equation(change(&factor.equation)));
        let scale = Orders { weight: self.scale.weight.times(over_p(shrinking), 1), ..self.scale.clone() };
        let carried = self.carried.iter().map(&change).collect();
        Self { scale, factors: factors.collect(), holes: Vec::new(), marks, carried }
    }

    /// The cell with primitive factors that are no units, and those factors mod p. It is `None` if the
    /// integrand is a multiple of T^reach.
    pub fn normalised(mut self, reach: u64, p: &Prime) -> Result<Option<(Self, Vec<Sparse>)>, Stop> {
        let (mut reductions, mut is_exhausted) = (Vec::new(), false);
        for Factor { curve, orders, equation } in std::mem::take(&mut self.factors) {
            let digits = equation.digits();
            let Some((content, equation)) = equation.split_content(p) else {
                (self.scale, is_exhausted) = (self.scale.times(&orders, digits), true);
                continue;
            };
            self.scale = self.scale.times(&orders, content);
            let reduction = equation.reduction(p);
            if !reduction.is_constant() {
                reductions.push(reduction);
                self.factors.push(Factor { curve, orders, equation });
            }
        }
        match (self.scale.weight.degree >= reach || self.scale.weight.is_zero(), is_exhausted) {
            (true, _) => Ok(None),
            (false, true) => Err(Stop::Imprecise),
            (false, false) => Ok(Some((self, reductions))),
        }
    }

    /// The mark, if there is just one and it is at the origin.
    fn central_mark(&self) -> Option<&Mark> {
        self.marks.first().filter(|mark| self.marks.len() == 1 && mark.position == [Number::ZERO, Number::ZERO])
    }

    /// The cell with its mark moved to the origin, if it has just one.
    fn centred(self, p: &Prime) -> Self {
        let ([mark], None) = (&self.marks[..], self.central_mark()) else { return self };
        let moved = Mark { position: [Number::ZERO, Number::ZERO], ..mark.clone() };
        self.changed(0, vec![moved], |g| g.translated(&mark.position, p))
    }

    /// One residue class: (x, y) → point + p·(x, y).
    pub fn square(&self, point: &Point, p: &Prime) -> Result<Self, Stop> {
        let mut marks = Vec::new();
        for mark in &self.marks {
            if mark.residue(p)? == *point {
                let position = mark.position.each_ref().map(|c| c.later_digits(p));
                marks.push(Mark { position, scale: mark.scale.map(|scale| scale + 1), ..mark.clone() });
            }
        }
        let corner = point.clone().map(Number::exact);
        Ok(self.changed(2, marks, |g| g.translated(&corner, p).scaled([1, 1], p)).centred(p))
    }

    /// The classes along a graph: y → φ(x) + p·y, with x as it is.
    fn tube(&self, Tube { graph, holes }: Tube, p: &Prime) -> Self {
        let along = |g: &Polynomial| g.sheared(&graph.coefficients).scaled([0, 1], p);
        let change = |g: &Polynomial| if graph.is_transposed { along(&g.transposed()) } else { along(g) };
        Self { holes, ..self.changed(1, Vec::new(), change) }
    }

    /// A square for each point, and then the tubes.
    pub fn squares_and_tubes(&self, points: &[Point], tubes: Vec<Tube>, p: &Prime) -> Result<Vec<Self>, Stop> {
        let tubes = tubes.into_iter().map(|tube| Ok(self.tube(tube, p)));
        points.iter().map(|point| self.square(point, p)).chain(tubes).collect()
    }

    /// The two parts of a cell whose factors mod p are cones at a central mark.
    pub fn opened(&self, reductions: &[Sparse], centres: &Centres, p: &Prime) -> Result<Option<[Self; 2]>, Stop> {
        let Some(mark) = self.central_mark().filter(|_| reductions.iter().all(is_cone)) else { return Ok(None) };
        Ok(Some(match centres.above(mark)? {
            Some(above) => self.blown_up(mark, centres.centre(mark), above, p)?,
            None => self.strip(mark, p),
        }))
    }

    /// For a cell with a central mark: the strip x → p·x, in which the slopes at the mark are p times
    /// what they were, and the rest.
    fn strip(&self, mark: &Mark, p: &Prime) -> [Self; 2] {
        let narrower = Mark { scale: [mark.scale[0] + 1, mark.scale[1]], ..mark.clone() };
        let rest = Self { holes: vec![Natural::ZERO], marks: Vec::new(), ..self.clone() };
        [self.changed(1, vec![narrower], |g| g.scaled([1, 0], p)), rest]
    }

    /// The charts (x, x·y) and (p·x·y, y) of the blow-up of a central mark, given the marks in each.
    fn blown_up(&self, mark: &Mark, centre: &Centre, above: [Vec<Mark>; 2], p: &Prime) -> Result<[Self; 2]> {
        let jacobian = Orders { weight: over_p(1), generators: vec![0; self.scale.generators.len()] };
        let orders =
            self.factors.iter().fold(jacobian, |sum, factor| sum.times(&factor.orders, factor.multiplicity(centre)));
        let digits = self.factors.iter().map(|factor| factor.equation.digits()).max().unwrap_or(1);
        let exceptional = Factor {
            curve: Curve::Exceptional(mark.centre),
            orders,
            equation: Polynomial::new(&Sparse::variable(0), digits, p)?,
        };
        let first_chart = |cell: &Self, marks| -> Result<Self> {
            let strict = |factor: &Factor| {
                Ok(factor.with_equation(factor.equation.strict_transform(factor.multiplicity(centre) as usize)?))
            };
            let factors = cell.factors.iter().map(strict).chain([Ok(exceptional.clone())]).collect::<Result<_>>()?;
            let carried = cell.carried.iter().map(|g| g.strict_transform(0)).collect::<Result<_>>()?;
            Ok(Self { scale: cell.scale.clone(), factors, holes: Vec::new(), marks, carried })
        };
        let [finite, infinite] = above;
        let steep = first_chart(&self.changed(0, Vec::new(), Polynomial::transposed), Vec::new())?;
        Ok([first_chart(self, finite)?.centred(p), steep.changed(1, infinite, |g| g.scaled([0, 1], p).transposed())])
    }
}

fn is_cone(g: &Sparse) -> bool {
    let degree = g.total_degree();
    g.terms().iter().all(|(m, _)| total_degree(m) == degree)
}
