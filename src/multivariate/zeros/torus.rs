//! Monomial changes of variable, which are bijections of the torus.

use super::{Counter, Locus};
use crate::algebra::sparse::{Monomial, Sparse};
use crate::arith::numbers::*;
use crate::error::Result;
use crate::geometry::cones::{self, Vector};
use crate::geometry::curve_points::narrowest;
use crate::limits;
use crate::series::Count;

/// The count after a change that frees a variable, or leaves a binomial in one variable, or lowers a curve's degree.
pub fn fewer_variables(locus: &Locus, counter: &mut Counter) -> Result<Option<Count>> {
    let (equations, n) = (&locus.equations, locus.variables());
    if locus.units.contains(&false) {
        return Ok(None);
    }
    let binomial = equations.iter().find(|g| g.terms().len() == 2 && g.variables().len() > 1);
    let has_root = equations.iter().any(|g| g.variables().len() == 1);
    let changed = match (essential(equations, n), binomial, &equations[..]) {
        (Some((fewer, rank)), ..) if rank < n => Some(fewer),
        (_, Some(binomial), _) if !has_root => along_binomial(binomial, equations, n),
        (.., [f]) if n == 2 => {
            Some(vec![narrowest(f)]).filter(|g| g[0].degree_in(1) < f.degree_in(0).min(f.degree_in(1)))
        }
        _ => None,
    };
    changed.map(|equations| counter.count(&Locus::in_torus(equations, n))).transpose()
}

/// The polynomials in coordinates in which one binomial has a single variable, by Euclid's algorithm on its exponents.
fn along_binomial(binomial: &Sparse, polynomials: &[Sparse], n: usize) -> Option<Vec<Sparse>> {
    let [(low, _), (high, _)] = binomial.terms() else { return None };
    let row = |i: usize| {
        let exponents = polynomials.iter().flat_map(Sparse::terms).map(|(m, _)| i64::from(m[i]));
        [i64::from(high[i]) - i64::from(low[i])].into_iter().chain(exponents).collect()
    };
    let mut rows: Vec<Vector> = (0..n).map(row).collect();
    while rows.iter().filter(|row| row[0] != 0).count() > 1 {
        let least = (0..n).filter(|&i| rows[i][0] != 0).min_by_key(|&i| rows[i][0].abs())?;
        for i in (0..n).filter(|&i| i != least) {
            rows[i] = cones::less_multiple(&rows[i], &rows[least], (rows[i][0] / rows[least][0]).into())?;
        }
    }
    with_exponents(polynomials, &rows.into_iter().map(|row| row[1..].to_vec()).collect::<Vec<_>>())
}

/// The fewest variables that an automorphism of the torus leaves.
pub fn rank(polynomials: &[Sparse], n: usize) -> Option<usize> {
    independent_exponents(polynomials, n).map(|rows| rows.len())
}

fn independent_exponents(polynomials: &[Sparse], n: usize) -> Option<Vec<Vector>> {
    // Row i holds x_i's exponent in each term, less that in the polynomial's first term.
    let row = |i: usize| {
        polynomials
            .iter()
            .flat_map(|g| g.terms().iter().map(move |(m, _)| i64::from(m[i]) - i64::from(g.terms()[0].0[i])))
            .collect()
    };
    cones::echelon((0..n).map(row).collect())
}

/// The polynomials after an automorphism of the torus that leaves as few variables as possible, and the number of those.
pub fn essential(polynomials: &[Sparse], n: usize) -> Option<(Vec<Sparse>, usize)> {
    let mut rows = independent_exponents(polynomials, n)?;
    let dot = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>();
    // Shorter rows mean lower degrees.
    let pairs: Vec<(usize, usize)> =
        (0..rows.len()).flat_map(|i| (0..rows.len()).map(move |j| (i, j))).filter(|(i, j)| i != j).collect();
    while let Some(&(i, j)) = pairs.iter().find(|&&(i, j)| 2 * dot(&rows[i], &rows[j]).abs() > dot(&rows[j], &rows[j]))
    {
        let length = dot(&rows[j], &rows[j]);
        rows[i] =
            cones::less_multiple(&rows[i], &rows[j], (2 * dot(&rows[i], &rows[j]) + length).div_euclid(2 * length))?;
    }
    Some((with_exponents(polynomials, &rows)?, rows.len()))
}

/// The polynomials in which row i gives the exponents of x_i, term by term, up to a monomial factor.
fn with_exponents(polynomials: &[Sparse], rows: &[Vector]) -> Option<Vec<Sparse>> {
    let mut start = 0;
    let rebuild = |g: &Sparse| {
        let columns = start..start + g.terms().len();
        start = columns.end;
        let term = |(column, c): (usize, &Integer)| {
            let exponent = |row: &Vector| {
                let above_least = row[column] - row[columns.clone()].iter().min()?;
                u32::try_from(above_least).ok().filter(|&e| u64::from(e) <= limits::DEGREE)
            };
            Some((rows.iter().map(exponent).collect::<Option<Monomial>>()?, c.clone()))
        };
        columns.clone().zip(g.coefficients()).map(term).collect()
    };
    polynomials.iter().map(rebuild).collect()
}
