//! The centres of the exact resolution that are defined over Q_p, to as many digits as are wanted.
//!
//! A centre is a Galois orbit with a number field K, and its points over Q_p are the embeddings of K in
//! Q_p. Multiplicities are read from the resolution, where zero was tested exactly, and never from digits.

use super::approximate::{Number, Stop};
use crate::algebra::number_field::{Algebraic, NumberField};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::residue;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::arith::ring::Ring;
use crate::arith::zpoly::ZPoly;
use crate::error::Result;
use crate::geometry::resolution::{self, Centre, Position, Resolution, Scope};
use crate::univariate::roots;
use std::collections::BTreeMap;

/// A centre that lies in a cell.
#[derive(Clone, Debug)]
pub struct Mark {
    pub centre: usize,
    /// Which embedding of its field.
    pub embedding: usize,
    /// In the coordinates of the cell.
    pub position: [Number; 2],
    /// The resolution's coordinates at the centre are p^scale times those of the cell, moved there.
    pub scale: [i64; 2],
}

impl Mark {
    pub fn residue(&self, p: &Prime) -> Result<[Natural; 2], Stop> {
        Ok([self.position[0].first_digit(p)?, self.position[1].first_digit(p)?])
    }
}

/// The embeddings of Q(θ) in Q_p, as the values of p^shift·θ, which lie in Z_p.
struct Embeddings {
    shift: u64,
    roots: Vec<Natural>,
}

impl Embeddings {
    fn new(minimal: &[Integer], digits: u64, p: &Prime) -> Result<Self> {
        let shift = minimal.last().and_then(|lead| p.valuation(lead.unsigned_abs_ref())).unwrap_or(0);
        let scaled = |(above, c): (u64, &Integer)| c * Integer::from(p.power(shift * above));
        let mut integral: ZPoly = (0..).zip(minimal.iter().rev()).map(scaled).collect();
        integral.reverse();
        let roots = roots::in_p_adic_integers(&integral, p, digits)?;
        Ok(Self { shift, roots: roots.into_iter().map(|(root, _)| root).collect() })
    }
}

/// Whether an irreducible polynomial may have a root in Q_p.
fn has_embedding(minimal: &[Integer], p: &Prime) -> bool {
    Embeddings::new(minimal, 1, p).map_or(true, |embeddings| !embeddings.roots.is_empty())
}

/// The resolution of distinct irreducible curves, without the centres that have no point over Q_p.
pub fn resolve(curves: &[Sparse], p: &Prime) -> Result<Resolution> {
    resolution::resolve(curves, Scope { origin_only: false, keep: &|minimal| has_embedding(minimal, p) })
}

pub struct Centres<'a> {
    resolution: &'a Resolution,
    p: &'a Prime,
    digits: u64,
    embeddings: BTreeMap<&'a NumberField, Embeddings>,
}

impl<'a> Centres<'a> {
    pub fn new(resolution: &'a Resolution, digits: u64, p: &'a Prime) -> Result<Self> {
        let mut embeddings = BTreeMap::new();
        for Centre { field, .. } in &resolution.centres {
            if !embeddings.contains_key(field) {
                embeddings.insert(field, Embeddings::new(field.minimal_polynomial(), digits, p)?);
            }
        }
        Ok(Self { resolution, p, digits, embeddings })
    }

    pub fn centre(&self, mark: &Mark) -> &'a Centre {
        &self.resolution.centres[mark.centre]
    }

    /// The image of p^scale·a under an embedding; `None` if it is not in Z_p.
    fn value(&self, field: &NumberField, embedding: usize, a: &Algebraic, scale: i64) -> Result<Option<Number>, Stop> {
        if field.is_zero(a) {
            return Ok(Some(Number::ZERO));
        }
        let (p, Embeddings { shift, roots }) = (self.p, &self.embeddings[field]);
        let (modulus, degree) = (p.power(self.digits), a.numerator().len() as u64 - 1);
        // Horner's rule for p^(shift·degree) times the numerator at θ.
        let step = |value: Natural, (above, c): (u64, &Integer)| {
            (value * &roots[embedding] + residue(c, &modulus) * p.power(shift * above)) % &modulus
        };
        let above = (0..).zip(a.numerator().iter().rev()).fold(Natural::ZERO, step);
        let lost = p.valuation(a.denominator()).unwrap_or(0);
        let unit = a.denominator().div_exact(p.power(lost)) % &modulus;
        let value = above * unit.mod_inverse(&modulus).unwrap_or_default() % &modulus;

        let exponent = scale - (lost + shift * degree) as i64;
        let places = exponent.unsigned_abs();
        if exponent >= 0 {
            return Ok(Some(Number { value: value * p.power(places), digits: self.digits + places }));
        }
        if p.valuation(&value).is_some_and(|valuation| valuation < places) {
            return Ok(None);
        }
        let digits = self.digits.checked_sub(places).ok_or(Stop::Imprecise)?;
        Ok(Some(Number { value: value.div_exact(p.power(places)), digits }))
    }

    /// The centres in Z_p².
    pub fn in_plane(&self) -> Result<Vec<Mark>, Stop> {
        let mut marks = Vec::new();
        for (index, centre) in self.resolution.centres.iter().enumerate() {
            let Position::Point(x, y) = &centre.position else { continue };
            for embedding in 0..self.embeddings[&centre.field].roots.len() {
                let value = |a| self.value(&centre.field, embedding, a, 0);
                if let (Some(x), Some(y)) = (value(x)?, value(y)?) {
                    marks.push(Mark { centre: index, embedding, position: [x, y], scale: [0, 0] });
                }
            }
        }
        Ok(marks)
    }

    /// The embeddings of a child's field that extend that of its parent.
    fn extensions(&self, parent: &Mark, child: &Centre) -> Result<Vec<usize>, Stop> {
        let field = &self.centre(parent).field;
        if child.field == *field && child.parent_generator == field.generator() {
            return Ok(vec![parent.embedding]);
        }
        let (below, mut extensions) = (&self.embeddings[field], Vec::new());
        for embedding in 0..self.embeddings[&child.field].roots.len() {
            // The generator goes to one of the parent's roots, and enough digits tell which.
            let image = self.value(&child.field, embedding, &child.parent_generator, below.shift as i64)?;
            let image = image.ok_or(Stop::Imprecise)?;
            let modulus = self.p.power(image.digits.min(self.digits));
            let mut close = (0..below.roots.len()).filter(|&i| &below.roots[i] % &modulus == &image.value % &modulus);
            match (close.next(), close.next()) {
                (Some(only), None) => extensions.extend((only == parent.embedding).then_some(embedding)),
                _ => return Err(Stop::Imprecise),
            }
        }
        Ok(extensions)
    }

    /// The centres above a mark at the origin, in the charts (x, x·y) and (p·x·y, y) of its blow-up.
    /// It is `None` if a finite slope is not in Z_p.
    pub fn above(&self, parent: &Mark) -> Result<Option<[Vec<Mark>; 2]>, Stop> {
        let ([a, b], mut charts) = (parent.scale, [Vec::new(), Vec::new()]);
        for &index in &self.centre(parent).children {
            let child = &self.resolution.centres[index];
            for embedding in self.extensions(parent, child)? {
                let mark = |y, scale| Mark { centre: index, embedding, position: [Number::ZERO, y], scale };
                match &child.position {
                    Position::Slope(slope) => match self.value(&child.field, embedding, slope, a - b)? {
                        Some(slope) => charts[0].push(mark(slope, [a, b - a])),
                        None => return Ok(None),
                    },
                    _ => charts[1].push(mark(Number::ZERO, [a - b + 1, b])),
                }
            }
        }
        Ok(Some(charts))
    }
}
