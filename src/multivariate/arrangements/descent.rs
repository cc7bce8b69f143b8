//! One step of an arrangement at a prime that changes its lattice of flats.
//!
//! Sort the points by the flat X mod p whose hyperplanes are exactly those that they lie on mod p. The other
//! forms are units there. Write I(X, Y) for the integral of the hyperplanes of X over the points that lie on
//! the flat Y mod p. It is an arrangement again, in coordinates of that set. By inclusion and exclusion X
//! contributes Σ μ(X, Y)·I(X, Y), over the flats Y ≥ X. If its forms have the same rank over Q as mod p, all
//! residue classes on X contribute alike, and X gives I(X, X) times the share of its points that are on no Y > X.
//!
//! Every I has fewer hyperplanes, except that of a flat on all of them. There all forms are divided by p. If
//! they are central and of full rank mod p this gives the arrangement back, and a geometric series. Otherwise it
//! lowers the valuation of a non-zero minor of their coefficients, so the descent ends.

use super::Plane;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::geometry::flats::{Form, Lattice, Permutation, Set, echelon, narrow};
use crate::multivariate::state::Weight;
use crate::series::{Count, Terms};
use crate::work;

/// A multiple of the integral of an arrangement.
pub struct Piece {
    pub factor: Terms,
    pub planes: Vec<Plane>,
}

/// The integral as a sum of pieces. The forms are not constant mod p.
pub fn pieces(forms: &[Form], weights: &[Weight], symmetries: &[Permutation], p: &Prime) -> Result<Vec<Piece>> {
    let lattice = Lattice::modulo(forms, symmetries, p)?;
    let dimension = forms[0].linear.len();
    let mut points = vec![Integer::ZERO; lattice.orbits.len()];
    let mut pieces = Vec::new();
    for number in lattice.ascending().into_iter().rev() {
        work::checkpoint();
        let (orbit, flat) = (&lattice.orbits[number], &lattice.orbits[number].flat);
        let free = (dimension - orbit.rank) as u64;
        let taken: Integer = lattice.above(flat).map(|(_, higher)| &points[*higher]).sum();
        points[number] = Integer::from(p.power(free)) - taken;
        if points[number] == 0 {
            continue;
        }
        let mut add = |within: &Set, multiple: Integer, power: u64| {
            let (codimension, planes) = on_flat(forms, weights, flat, within, p);
            let scale = Terms::monomial(Weight { degree: 0, power: power + codimension });
            pieces.push(Piece { factor: scale.times(&Count::from(multiple * Integer::from(orbit.size))), planes });
        };
        let own = flat.iter().map(|i| forms[i].clone()).collect();
        if flat.len() == orbit.rank || echelon(own, |n| !n.divisible_by(p.value())).is_unimodular {
            add(flat, points[number].clone(), free);
        } else {
            mobius(&lattice, flat).into_iter().for_each(|(higher, mu)| add(higher, mu, 0));
        }
    }
    Ok(pieces)
}

/// The values μ(flat, Y) that are not zero.
fn mobius<'a>(lattice: &'a Lattice, flat: &'a Set) -> Vec<(&'a Set, Integer)> {
    let mut values = vec![(flat, Integer::ONE)];
    for (higher, _) in lattice.above(flat) {
        work::checkpoint();
        let sum: Integer = values.iter().filter(|(lower, _)| lower.is_subset(higher)).map(|(_, mu)| mu).sum();
        if sum != 0 {
            values.push((higher, -sum));
        }
    }
    values
}

/// The rank of `within`, and the hyperplanes of `flat` in coordinates of the points that lie on `within` mod p.
fn on_flat(forms: &[Form], weights: &[Weight], flat: &Set, within: &Set, p: &Prime) -> (u64, Vec<Plane>) {
    let numbers: Vec<usize> = flat.iter().chain(within.without(flat).iter()).collect();
    let mut moved: Vec<Form> = numbers.iter().map(|&i| forms[i].clone()).collect();
    let rank = (0..moved.len()).filter(|&row| narrow(&mut moved, row, p)).count();
    (rank as u64, moved.into_iter().zip(flat.iter().map(|i| weights[i])).collect())
}
