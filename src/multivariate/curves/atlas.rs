//! A partition of Z_p² into charts, in each of which some given curves are at most the two axes.
//!
//! It is the [descent](super::descent), with every closed residue class listed and not only counted. The equations
//! of the curves through such a class, over p, are analytic coordinates u and v that take it onto Z_p². There the
//! equation of each given curve is c·u^a·v^b·(1 + p·h), for a constant c and an h in the Tate algebra Z_p⟨u, v⟩.

use super::approximate::{Polynomial, Stop};
use super::cell::Cell;
use super::centres::{self, Centres};
use super::orders::Orders;
use super::residues::{self, Picture, Point};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::{Big, Residues, Ring};
use crate::error::Result;
use crate::geometry::resolution::Resolution;
use crate::multivariate::ideal::Ideal;
use crate::multivariate::state::{UNIT, Weight, over_p};
use crate::work;
use std::sync::Arc;

/// Work is reckoned in units of a few microseconds. A residue class of a cell takes at least this many.
pub const CLASS_COST: u64 = 16;
/// The equations of a cell take one unit for this many bits.
const BITS_PER_UNIT: f64 = 1000.0;
/// A coefficient takes as much time and memory as this many more bits would.
const COEFFICIENT_BITS: f64 = 500.0;

/// Some curves with their resolution.
pub struct Atlas {
    curves: Vec<Sparse>,
    resolution: Resolution,
}

/// A function on a cell, with its partial derivatives.
struct Jet {
    value: Polynomial,
    gradient: [Polynomial; 2],
}

/// What the charts of one cell share.
struct Frame {
    /// The equations of its curves, and then its own two coordinates.
    functions: Vec<Jet>,
    /// The coordinates of the plane.
    plane: Vec<Polynomial>,
}

/// An analytic map from Z_p² to the plane, which is one to one off the axes.
pub struct Chart {
    /// The absolute value of its Jacobian is this times the weights of the axes.
    pub scale: Weight,
    /// The weight of u and of v; `None` for a coordinate that divides the equation of no curve.
    pub axes: [Option<Weight>; 2],
    frame: Arc<Frame>,
    class: Point,
    /// u and v, each as (function − residue)/p for a function of the frame.
    coordinates: [(usize, Natural); 2],
}

impl Atlas {
    /// For distinct irreducible curves.
    pub fn new(curves: Vec<Sparse>, p: &Prime) -> Result<Self> {
        Ok(Self { resolution: centres::resolve(&curves, p)?, curves })
    }

    /// The charts, from equations of so many digits; `None` if they take more than the allowance of work.
    pub fn charts(&self, digits: u64, allowance: u64, p: &Prime) -> Result<Option<Vec<Chart>>, Stop> {
        let centres = Centres::new(&self.resolution, digits, p)?;
        let (mut waiting, mut charts, mut spent) = (vec![self.plane(&centres, digits, p)?], Vec::new(), 0.0);
        let coefficient_cost = (digits as f64 * p.log2() + COEFFICIENT_BITS) / BITS_PER_UNIT;
        let classes_cost = (2.0 * p.log2()).exp2() * CLASS_COST as f64;
        while let Some(cell) = waiting.pop() {
            work::check()?;
            let cost = classes_cost + cell.size() as f64 * coefficient_cost;
            spent += cost;
            if spent + cost * waiting.len() as f64 > allowance as f64 {
                return Ok(None);
            }
            let Some((cell, reductions)) = cell.normalised(u64::MAX, p)? else { continue };
            match cell.opened(&reductions, &centres, p)? {
                Some(parts) => waiting.extend(parts),
                None => waiting.extend(divide(&cell, &reductions, digits, &mut charts, p)?),
            }
        }
        Ok(Some(charts))
    }

    fn plane(&self, centres: &Centres, digits: u64, p: &Prime) -> Result<Cell, Stop> {
        let weightless = Orders::of(UNIT, &Ideal::default());
        let curves = self.curves.iter().map(|g| (g, &weightless));
        let plane = Cell::plane(curves, weightless.clone(), centres.in_plane()?, digits, p)?;
        Ok(Cell { carried: coordinates(digits, p)?, ..plane })
    }
}

fn coordinates(digits: u64, p: &Prime) -> Result<Vec<Polynomial>> {
    (0..2).map(|i| Polynomial::new(&Sparse::variable(i), digits, p)).collect()
}

/// Adds a chart for each class of a cell on which the curves cross normally, and gives the cells that cover the rest.
fn divide(
    cell: &Cell,
    reductions: &[Sparse],
    digits: u64,
    charts: &mut Vec<Chart>,
    p: &Prime,
) -> Result<Vec<Cell>, Stop> {
    let marked = cell.marked_classes(p)?;
    let picture = Picture::new(reductions, p)?;
    let mut partition = picture.partition(&cell.holes, &marked, p)?;
    for stretch in &partition.stretches {
        partition.points.extend(stretch.walk(p)?);
    }
    let functions = cell.factors.iter().map(|factor| factor.equation.clone()).chain(coordinates(digits, p)?);
    let functions = functions.map(|value| Jet { gradient: value.gradient(), value }).collect();
    let frame = Arc::new(Frame { functions, plane: cell.carried.clone() });
    let digits = || (0u64..).map(Natural::from).take_while(|digit| digit < p.value());
    for class in digits().filter(|x| !cell.holes.contains(x)).flat_map(|x| digits().map(move |y| [x.clone(), y])) {
        if !partition.points.contains(&class) && !picture.is_repeated_at(&class, p) {
            charts.push(Chart::new(cell, reductions, Arc::clone(&frame), class, p));
        }
    }
    cell.squares_and_tubes(&partition.points, partition.tubes, p)
}

impl Chart {
    /// For a class on which the curves cross normally.
    fn new(cell: &Cell, reductions: &[Sparse], frame: Arc<Frame>, class: Point, p: &Prime) -> Self {
        let vanishes = |g: &Sparse| residues::value(g, &class, p) == 0u32;
        let through: Vec<usize> = (0..reductions.len()).filter(|&i| vanishes(&reductions[i])).collect();
        let own = |k: usize| (reductions.len() + k, class[k].clone());
        let coordinates = match through[..] {
            [] => [own(0), own(1)],
            [i] => [(i, Natural::ZERO), own(usize::from(vanishes(&reductions[i].derivative(1))))],
            [i, j, ..] => [(i, Natural::ZERO), (j, Natural::ZERO)],
        };
        let axes = [0, 1].map(|k| through.get(k).map(|&i| cell.factors[i].orders.weight));
        let scale = axes.iter().flatten().fold(cell.scale.weight.times(over_p(2), 1), |all, axis| all.times(*axis, 1));
        Self { scale, axes, frame, class, coordinates }
    }

    /// The digits to which the map is known.
    pub fn digits(&self) -> u64 {
        let equations = self.coordinates.iter().map(|(i, _)| &self.frame.functions[*i].value);
        equations.chain(&self.frame.plane).map(Polynomial::digits).min().unwrap_or(0)
    }

    /// The image of (u, v) mod p^digits, by Newton's iteration in the class.
    pub fn image(&self, at: &[Natural; 2], digits: u64, p: &Prime) -> Result<[Natural; 2], Stop> {
        if !(1..=self.digits()).contains(&digits) {
            return Err(Stop::Imprecise);
        }
        let jets = self.coordinates.each_ref().map(|(i, _)| &self.frame.functions[*i]);
        let wanted = [0, 1].map(|k| &self.coordinates[k].1 + &at[k] * p.value());
        let (mut point, mut half) = (self.class.clone(), Big::new(p.value().clone()));
        for halvings in (0..digits.next_power_of_two().ilog2()).rev() {
            let ring = Big::new(p.power(digits.div_ceil(1 << halvings)));
            let [f, g] = [0, 1].map(|k| ring.sub(&jets[k].value.value(&ring, &point), &ring.reduce(&wanted[k])));
            if f != 0u32 || g != 0u32 {
                // The errors vanish to half of the digits, so the Jacobian is needed to that half only.
                let [[a, b], [c, d]] = jets.map(|jet| jet.gradient.each_ref().map(|h| h.value(&half, &point)));
                let cross = |ring: &Big, [a, b, c, d]: [&Natural; 4]| ring.sub(&ring.mul(a, d), &ring.mul(b, c));
                let inverse = half.inverse(&cross(&half, [&a, &b, &c, &d]));
                let steps = [cross(&ring, [&f, &b, &g, &d]), cross(&ring, [&a, &f, &c, &g])];
                point = [0, 1].map(|k| ring.sub(&point[k], &ring.mul(&steps[k], &inverse)));
            }
            half = ring;
        }
        Ok([0, 1].map(|k| self.frame.plane[k].value(&half, &point)))
    }
}
