//! What the factors mod p say about each residue class of a cell: closed at once, in a tube, or on its own.
//!
//! Their curves mod p fall into components on each of which the same factors vanish to the same orders. A
//! component is *simple* if one factor vanishes on it, to order 1. A point is *special* if it is singular
//! on a component or lies on two. Such points come from resultants, and the others are only counted.

use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::geometry::curve_points::{self, Graph};
use crate::{limits, work};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

pub type Point = [Natural; 2];

enum Kind {
    /// With the factor that vanishes on it.
    Simple(usize),
    RepeatedGraph(Graph),
    Repeated,
}

struct Component {
    curve: Sparse,
    kind: Kind,
    points: OnceCell<Natural>,
}

/// The curves of some factors mod p.
pub struct Picture {
    components: Vec<Component>,
    /// Each with the two factors that cross normally there, if that is all that happens.
    special: BTreeMap<Point, Option<[usize; 2]>>,
}

/// The classes along a graph, but for those at some values of its parameter.
pub struct Tube<'a> {
    pub graph: &'a Graph,
    pub holes: Vec<Natural>,
}

/// A repeated component that is no graph, but for some of its points.
pub struct Stretch<'a> {
    pub curve: &'a Sparse,
    pub omitted: Vec<Point>,
    /// The number of the other points.
    pub points: Natural,
}

/// Each residue class of a cell belongs to just one of these.
#[derive(Default)]
pub struct Partition<'a> {
    /// The classes on which the factors cross normally, counted by the factors that vanish.
    pub regular: BTreeMap<Vec<usize>, Natural>,
    pub tubes: Vec<Tube<'a>>,
    pub stretches: Vec<Stretch<'a>>,
    pub points: Vec<Point>,
}

/// The value mod p of a polynomial whose coefficients are not negative.
pub fn value(g: &Sparse, [x, y]: &Point, p: &Prime) -> Natural {
    let power = |base: &Natural, exponent: u32| base.mod_pow(Natural::from(exponent), p.value());
    let terms = g.terms().iter().map(|(m, c)| c.unsigned_abs_ref() * power(x, m[0]) * power(y, m[1]));
    terms.sum::<Natural>() % p.value()
}

/// Coprime squarefree curves, each with its factor if it is simple.
fn coprime_curves(reductions: &[Sparse], p: &Prime) -> Result<Vec<(Sparse, Option<usize>)>> {
    let mut curves: Vec<(Sparse, Option<usize>)> = Vec::new();
    for (factor, g) in reductions.iter().enumerate() {
        let earlier = curves.len();
        for (mut part, order) in curve_points::squarefree_parts(g, p)? {
            for i in 0..earlier {
                let shared = curve_points::gcd(&curves[i].0, &part, p)?;
                if !shared.is_constant() {
                    curves[i].0 = curve_points::quotient(&curves[i].0, &shared, p)?;
                    part = curve_points::quotient(&part, &shared, p)?;
                    curves.push((shared, None));
                }
            }
            curves.push((part, (order == 1).then_some(factor)));
        }
        curves.retain(|(curve, _)| !curve.is_constant());
    }
    Ok(curves)
}

impl Component {
    fn new(curve: Sparse, kind: Kind) -> Self {
        Self { curve, kind, points: OnceCell::new() }
    }

    fn points(&self, p: &Prime) -> Result<&Natural> {
        if let Some(known) = self.points.get() {
            return Ok(known);
        }
        let is_graph = matches!(self.kind, Kind::RepeatedGraph(_)) || self.curve.total_degree() == 1;
        let count = if is_graph { p.value().clone() } else { curve_points::count(&self.curve, p)? };
        Ok(self.points.get_or_init(|| count))
    }
}

impl Picture {
    /// The coefficients of the reductions lie in [0, p).
    pub fn new(reductions: &[Sparse], p: &Prime) -> Result<Self> {
        let mut components = Vec::new();
        for (curve, factor) in coprime_curves(reductions, p)? {
            if let Some(factor) = factor {
                components.push(Component::new(curve, Kind::Simple(factor)));
                continue;
            }
            let (graphs, rest) = curve_points::graphs(&curve, p)?;
            components.extend(graphs.into_iter().map(|g| Component::new(g.equation(p), Kind::RepeatedGraph(g))));
            components.extend((!rest.is_constant()).then(|| Component::new(rest, Kind::Repeated)));
        }
        let mut picture = Self { components, special: BTreeMap::new() };
        picture.special = picture.special_points(p)?.into_iter().map(|at| picture.with_crossing(at, p)).collect();
        Ok(picture)
    }

    fn special_points(&self, p: &Prime) -> Result<BTreeSet<Point>> {
        let mut points = BTreeSet::new();
        for (i, Component { curve, kind, .. }) in self.components.iter().enumerate() {
            work::checkpoint();
            if !matches!(kind, Kind::RepeatedGraph(_)) && curve.total_degree() > 1 {
                points.extend(curve_points::singular_points(curve, p)?);
            }
            for earlier in &self.components[..i] {
                points.extend(curve_points::common_zeros(&[curve.clone(), earlier.curve.clone()], p)?);
            }
        }
        Ok(points)
    }

    fn with_crossing(&self, point: Point, p: &Prime) -> (Point, Option<[usize; 2]>) {
        let through: Vec<&Component> = self.components.iter().filter(|c| value(&c.curve, &point, p) == 0u32).collect();
        let [Component { curve: f, kind: Kind::Simple(i), .. }, Component { curve: g, kind: Kind::Simple(j), .. }] =
            through[..]
        else {
            return (point, None);
        };
        let product = |a, b| value(&f.derivative(a), &point, p) * value(&g.derivative(b), &point, p) % p.value();
        let crosses = i != j && product(0, 1) != product(1, 0);
        (point, crosses.then_some([*i, *j]))
    }

    /// Whether the factors cross normally everywhere.
    pub fn is_regular(&self) -> bool {
        self.components.iter().all(|c| matches!(c.kind, Kind::Simple(_))) && self.special.values().all(Option::is_some)
    }

    /// Whether a point lies on a repeated component.
    pub fn is_repeated_at(&self, point: &Point, p: &Prime) -> bool {
        self.components.iter().any(|c| !matches!(c.kind, Kind::Simple(_)) && value(&c.curve, point, p) == 0u32)
    }

    /// The classes whose x is no hole. The marked ones are put on their own.
    pub fn partition(&self, holes: &[Natural], marked: &BTreeSet<Point>, p: &Prime) -> Result<Partition<'_>> {
        let mut apart: BTreeMap<&Point, Option<[usize; 2]>> = self
            .special
            .iter()
            .filter(|([x, _], _)| !holes.contains(x))
            .map(|(at, crossing)| (at, *crossing))
            .collect();
        apart.extend(marked.iter().map(|point| (point, None)));
        let (mut partition, mut zeros) = (Partition::default(), Natural::from(apart.len()));
        for (&point, crossing) in &apart {
            match crossing {
                Some(factors) => *partition.regular.entry(factors.to_vec()).or_default() += Natural::ONE,
                None => partition.points.push(point.clone()),
            }
        }
        for component in &self.components {
            let curve = &component.curve;
            let mut omitted: Vec<Point> =
                apart.keys().filter(|point| value(curve, point, p) == 0u32).map(|&point| point.clone()).collect();
            let mut points = component.points(p)?.clone();
            for x in holes {
                match curve_points::ordinates(curve, x, p)? {
                    Some(ordinates) => omitted.extend(ordinates.into_iter().map(|y| [x.clone(), y])),
                    None => points -= p.value(),
                }
            }
            points -= Natural::from(omitted.len());
            zeros += &points;
            match &component.kind {
                _ if points == 0u32 => {}
                Kind::Simple(factor) => *partition.regular.entry(vec![*factor]).or_default() += points,
                Kind::RepeatedGraph(graph) => {
                    let holes = omitted.iter().map(|point| point[usize::from(graph.is_transposed)].clone()).collect();
                    partition.tubes.push(Tube { graph, holes });
                }
                Kind::Repeated => partition.stretches.push(Stretch { curve, omitted, points }),
            }
        }
        partition.regular.insert(Vec::new(), p.value() * (p.value() - Natural::from(holes.len())) - zeros);
        Ok(partition)
    }
}

impl Stretch<'_> {
    /// Its points, one by one.
    pub fn walk(&self, p: &Prime) -> Result<Vec<Point>> {
        let side = p.word().filter(|&side| side <= limits::SINGULAR_POINTS as u64).ok_or_else(|| {
            Error::limit(format!(
                "the curve has about p singular zeros mod p, past the limit of {:e}; use a smaller prime",
                limits::SINGULAR_POINTS
            ))
        })?;
        let mut points = Vec::new();
        for x in (0..side).map(Natural::from) {
            work::checkpoint();
            // A vertical line is a graph, and so no part of a stretch.
            let ordinates = curve_points::ordinates(self.curve, &x, p)?.unwrap_or_default();
            points.extend(ordinates.into_iter().map(|y| [x.clone(), y]).filter(|point| !self.omitted.contains(point)));
        }
        Ok(points)
    }
}
