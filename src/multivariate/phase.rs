//! One step of the stationary phase formula: the residues that are closed at once, and boxes that cover the rest.

use super::state::{State, compressed, over_p, reduced, variables_of};
use super::zeros::census::{self, Region};
use crate::algebra::sparse::Sparse;
use crate::arith::integer::balanced;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::Result;
use crate::limits;
use crate::series::Terms;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// The residues of the coordinates that are constrained. The others are free and keep their scale.
pub type Cell = Vec<(usize, Natural)>;

/// A step with more singular residues than this keeps only their cells, and so has no finer partition.
const KEPT_POINTS: usize = 20_000;

/// g with the cell's residues put in.
pub fn on_cell(g: &Sparse, cell: &Cell) -> Sparse {
    cell.iter().fold(g.clone(), |g, (i, residue)| g.specialise(*i, &residue.into()))
}

/// The cell's residues of least absolute value.
pub fn plain_centres(cell: &Cell, p: &Prime) -> Vec<(usize, Rational)> {
    cell.iter().map(|(i, residue)| (*i, balanced(residue.clone(), p.value()).into())).collect()
}

pub struct Step {
    /// The number of variables that matter mod p.
    variables: usize,
    regular: BTreeMap<Vec<usize>, Natural>,
    /// A partition of the singular residues.
    pub cells: Vec<Cell>,
    /// Those residues one by one, unless they are more than [`KEPT_POINTS`].
    points: Vec<Cell>,
}

/// Steps by the factors mod p, which is all that they depend on.
#[derive(Default)]
pub struct Steps {
    known: HashMap<Vec<Sparse>, Arc<Step>>,
    size: usize,
}

impl Steps {
    pub fn get(&mut self, state: &State, p: &Prime) -> Result<Arc<Step>> {
        let reductions: Vec<Sparse> = state.factors.iter().map(|(g, _)| reduced(g, p.value())).collect();
        if let Some(step) = self.known.get(&reductions) {
            return Ok(Arc::clone(step));
        }
        let used = variables_of(&reductions);
        let polynomials: Vec<Sparse> = reductions.iter().map(|g| compressed(g, &used)).collect();
        let census = census::census(&polynomials, Region { p, variables: used.len() })?;
        let points: Vec<Cell> =
            census.singular.into_iter().map(|point| used.iter().copied().zip(point).collect()).collect();
        let kept = if points.len() <= KEPT_POINTS { points.clone() } else { Vec::new() };
        let step =
            Arc::new(Step { variables: used.len(), regular: census.regular, cells: merged(points, p), points: kept });
        self.size += state.terms() + step.cells.len() + step.points.len();
        if self.size > limits::SEARCH_TERMS {
            *self = Self::default();
        }
        self.known.insert(reductions, Arc::clone(&step));
        Ok(step)
    }
}

/// Joins each full line of cells into one. A cell keeps at least one constraint, or it would be no step.
pub fn merged(mut cells: Vec<Cell>, p: &Prime) -> Vec<Cell> {
    for (variable, _) in cells.first().cloned().unwrap_or_default() {
        let mut lines: BTreeMap<Cell, Vec<Cell>> = BTreeMap::new();
        for cell in cells {
            lines.entry(cell.iter().filter(|(i, _)| *i != variable).cloned().collect()).or_default().push(cell);
        }
        let join = |(line, members): (Cell, Vec<Cell>)| {
            if *p.value() == members.len() && !line.is_empty() { vec![line] } else { members }
        };
        cells = lines.into_iter().flat_map(join).collect();
    }
    cells
}

impl Step {
    /// A finer partition, in which the same factors vanish throughout each cell. The coarse one may
    /// leave a coordinate free for ever where two singular loci meet.
    pub fn fine_cells(&self, state: &State, p: &Prime) -> Vec<Cell> {
        if self.points.is_empty() {
            return self.cells.clone();
        }
        let mut kinds: BTreeMap<Vec<bool>, Vec<Cell>> = BTreeMap::new();
        for point in &self.points {
            let vanishes = |(g, _): &(Sparse, _)| reduced(&on_cell(g, point), p.value()).is_zero();
            kinds.entry(state.factors.iter().map(vanishes).collect()).or_default().push(point.clone());
        }
        kinds.into_values().flat_map(|points| merged(points, p)).collect()
    }

    /// The integral over the residues that are not singular.
    pub fn closed(&self, state: &State) -> Terms {
        let mut sum = Terms::zero();
        for (vanishing, count) in &self.regular {
            sum.add_assign(
                &Terms::monomial(over_p(self.variables))
                    .times(&count.clone().into())
                    .crossed(vanishing.iter().map(|&i| state.factors[i].1)),
            );
        }
        sum
    }
}
