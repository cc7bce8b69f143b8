//! Z of a plane curve at a given prime, by cutting Z_p² into cells until the factors cross normally mod p.
//!
//! A cell's residue classes are closed at once, or gathered in tubes, or taken one by one. A point where
//! the curve itself does not cross normally is *marked*. It is blown up once it is alone in its cell and
//! the cell is so small that the curves mod p are cones at it. `docs/curves.md` shows that this ends.
//!
//! The polynomials are known to finitely many digits, so equal ones are never taken for one state. Only
//! their pictures mod p are shared.

use super::approximate::Stop;
use super::cell::Cell;
use super::centres::{self, Centres, Mark};
use super::orders::{self, Orders};
use super::residues::{Picture, Point, Stretch};
use super::whole::{self, Integrand, Outcome};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::geometry::resolution::Resolution;
use crate::multivariate::base::Base;
use crate::multivariate::integral::Integral;
use crate::multivariate::state::over_p;
use crate::series::Terms;
use crate::{limits, work};
use std::collections::HashMap;
use std::rc::Rc;

/// The first attempt has this many digits more than the longest coefficient. Most curves need no second.
const SPARE_DIGITS: u64 = 24;
/// Up to this reach it is quicker to follow a singular point digit by digit than to resolve it.
const UNRESOLVED_REACH: u64 = 8;
/// A repeated component with no more points than this is followed point by point.
const FEW_POINTS: u32 = 20;
/// The pictures that are remembered at once.
const KEPT_PICTURES: usize = 10_000;

/// What the attempts at each precision share.
struct Descent<'a> {
    integral: &'a Integral,
    curves: Vec<(Sparse, Orders)>,
    contents: Orders,
    p: &'a Prime,
    reach: u64,
    pictures: HashMap<Vec<Sparse>, Rc<Picture>>,
    resolution: Option<Rc<Resolution>>,
}

/// The integral in at most two variables from its irreducible factors, up to a multiple of T^reach.
pub fn integral(
    integral: &Integral,
    curves: Vec<(Sparse, Orders)>,
    contents: Orders,
    reach: u64,
    p: &Prime,
) -> Result<Terms> {
    let height = curves.iter().map(|(g, _)| g.height()).max().unwrap_or(0);
    let mut digits = (p.digits_in(height) + SPARE_DIGITS).min(reach.max(1));
    let mut descent = Descent { integral, curves, contents, p, reach, pictures: HashMap::new(), resolution: None };
    loop {
        match descent.attempt(digits) {
            Ok(terms) => return Ok(terms),
            Err(Stop::Imprecise) => digits *= 2,
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
}

impl Descent<'_> {
    fn attempt(&mut self, digits: u64) -> Result<Terms, Stop> {
        let unmarked = self.whole_domain(digits, Vec::new())?.normalised(self.reach, self.p)?;
        let Some((_, reductions)) = unmarked else { return Ok(Terms::zero()) };
        let needs_marks = self.reach > UNRESOLVED_REACH && !self.picture(reductions)?.is_regular();
        let resolution = if needs_marks { self.resolution()? } else { Rc::default() };
        let centres = Centres::new(&resolution, digits, self.p)?;

        let (mut waiting, mut sum, mut done) =
            (vec![self.whole_domain(digits, centres.in_plane()?)?], Terms::zero(), 0);
        while let Some(cell) = waiting.pop() {
            work::check()?;
            work::report(|| format!("descending with {digits} digits: {done} cells done, {} waiting", waiting.len()));
            let bits = (cell.size() * (waiting.len() + 1)) as f64 * digits as f64 * self.p.log2();
            limits::check_bits(bits, limits::CELL_BITS, "the curve near its singular zeros", "use a lower degree")?;
            if let Some((cell, reductions)) = cell.normalised(self.reach, self.p)? {
                waiting.extend(self.children(&cell, reductions, &centres, &mut sum)?);
            }
            done += 1;
        }
        Ok(sum.settled(Some(self.p)))
    }

    fn whole_domain(&self, digits: u64, marks: Vec<Mark>) -> Result<Cell, Stop> {
        let curves = self.curves.iter().map(|(g, orders)| (g, orders));
        let plane = Cell::plane(curves, self.contents.clone(), marks, digits, self.p)?;
        if !self.integral.is_local() {
            return Ok(plane);
        }
        let scale = Orders::of(over_p(self.integral.variables), &self.integral.ideal).times(&self.contents, 1);
        Ok(Cell { scale, ..plane.square(&[Natural::ZERO, Natural::ZERO], self.p)? })
    }

    fn resolution(&mut self) -> Result<Rc<Resolution>> {
        if let Some(known) = &self.resolution {
            return Ok(Rc::clone(known));
        }
        let curves: Vec<Sparse> = self.curves.iter().map(|(g, _)| g.clone()).collect();
        let found = Rc::new(centres::resolve(&curves, self.p)?);
        Ok(Rc::clone(self.resolution.insert(found)))
    }

    fn picture(&mut self, reductions: Vec<Sparse>) -> Result<Rc<Picture>> {
        if let Some(known) = self.pictures.get(&reductions) {
            return Ok(Rc::clone(known));
        }
        if self.pictures.len() == KEPT_PICTURES {
            self.pictures.clear();
        }
        let picture = Rc::new(Picture::new(&reductions, self.p)?);
        self.pictures.insert(reductions, Rc::clone(&picture));
        Ok(picture)
    }

    /// Adds the integral over the part of a cell that closes at once, and gives the cells that cover the rest.
    fn children(
        &mut self,
        cell: &Cell,
        reductions: Vec<Sparse>,
        centres: &Centres,
        sum: &mut Terms,
    ) -> Result<Vec<Cell>, Stop> {
        let p = self.p;
        if let Some(parts) = cell.opened(&reductions, centres, p)? {
            return Ok(parts.into());
        }
        let marked = cell.marked_classes(p)?;
        let picture = self.picture(reductions)?;
        let mut partition = picture.partition(&cell.holes, &marked, p)?;
        for (vanishing, classes) in partition.regular {
            let curves: Vec<&Orders> = vanishing.iter().map(|&i| &cell.factors[i].orders).collect();
            let mean = orders::mean(&cell.scale, &curves, &self.integral.ideal, &Base::given(p))?;
            sum.add_product(&mean, &Terms::monomial(over_p(2)).times(&classes.into()));
        }
        for stretch in partition.stretches {
            partition.points.extend(self.along(&stretch, cell, sum)?);
        }
        cell.squares_and_tubes(&partition.points, partition.tubes, p)
    }

    /// Adds the integral along a repeated component, if it is taken whole, and gives the points that are left.
    fn along(&self, stretch: &Stretch, cell: &Cell, sum: &mut Terms) -> Result<Vec<Point>, Stop> {
        if stretch.points > FEW_POINTS && self.integral.ideal.is_absent() {
            let factors: Vec<_> =
                cell.factors.iter().map(|factor| (factor.equation.lift(), factor.orders.weight)).collect();
            let digits = cell.factors.iter().map(|factor| factor.equation.digits()).min().unwrap_or(0);
            let integrand = Integrand { factors: &factors, digits, reach: self.reach - cell.scale.weight.degree };
            match whole::integral(integrand, stretch.curve, &stretch.omitted, self.p)? {
                Outcome::Whole { terms, left } => {
                    sum.add_assign(&terms.scaled(cell.scale.weight));
                    return Ok(left);
                }
                Outcome::NeedsMoreDigits => return Err(Stop::Imprecise),
                Outcome::Declined => {}
            }
        }
        Ok(stretch.walk(self.p)?)
    }
}
