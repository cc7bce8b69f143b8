//! The integral closure of F_p[x] in the function ring of a reduced curve, by Zassenhaus's Round 2.
//!
//! Let the curve have degree n < p in y, and let q(x) be squarefree. The radical I of q in an order O is the
//! kernel of the trace form mod q. The ring {u : u·I ⊆ I} contains O, and equals it just when O is maximal at q.
//! Both are kernels over F_p[x]/(q), which is treated as a field until a zero divisor splits q. A round takes
//! O(n⁴) products in F_p[x], and divides the discriminant by q² at least.

use crate::algebra::plane::{self, Plane};
use crate::arith::poly::{self, Poly};
use crate::arith::ring::{Residues, Ring};
use crate::work;

/// Coordinates over F_p[x].
type Vector<R> = Vec<Poly<R>>;

/// A basis over F_p[x] of a ring of functions on the curve.
pub struct Basis<R: Ring> {
    /// The coefficients of 1, y, …, y^(n−1) in each function's numerator.
    pub numerators: Vec<Vector<R>>,
    pub denominator: Poly<R>,
}

/// A basis of the integral closure, for a reduced f with no vertical line. It is reduced: the degree in x of a
/// combination of its numerators is the greatest degree of a summand.
pub fn integral_basis<R: Residues>(field: &R, f: &[Poly<R>]) -> Basis<R> {
    let n = f.len() - 1;
    // Dedekind's order has the basis 1 and f_n·y^k + … + f_(n−k+1)·y, and the discriminant of f.
    let numerator = |k: usize| -> Vector<R> {
        let entry = |j: usize| if (1..=k).contains(&j) { f[n - k + j].clone() } else { Vec::new() };
        (0..n).map(|j| if k + j == 0 { vec![field.one()] } else { entry(j) }).collect()
    };
    let mut basis = Basis { numerators: (0..n).map(numerator).collect(), denominator: vec![field.one()] };
    let discriminant = poly::div_rem(field, &plane::resultant(field, f, &plane::derivative_in_y(field, f)), &f[n]).0;
    let repeated = poly::squarefree_parts(field, &discriminant).into_iter().filter(|(_, e)| *e > 1);
    let mut pending: Vec<Poly<R>> = repeated.map(|(q, _)| q).collect();
    let mut table = Table::dedekind(field, f);
    while let Some(q) = pending.pop() {
        match table.multipliers(&q) {
            Err(factor) => pending.extend([poly::div_rem(field, &q, &factor).0, factor]),
            Ok(lattice) if lattice.is_trivial() => {}
            Ok(lattice) => {
                table = table.enlarged(&lattice);
                basis.numerators = lattice.basis().iter().map(|b| combination(field, b, &basis.numerators)).collect();
                basis.denominator = poly::mul(field, &basis.denominator, &q);
                pending.push(q);
            }
        }
    }
    reduce_degrees(field, &mut basis.numerators);
    basis
}

/// Σ weights[i]·vectors[i].
fn combination<R: Ring>(ring: &R, weights: &[Poly<R>], vectors: &[Vector<R>]) -> Vector<R> {
    let mut sum = vec![Vec::new(); vectors[0].len()];
    for (weight, vector) in weights.iter().zip(vectors) {
        plane::subtract_multiple(ring, &mut sum, vector, &poly::sub(ring, &[], weight), 0);
    }
    sum
}

/// Mulders and Storjohann's reduction: row operations until the rows reach their degrees in distinct last places.
fn reduce_degrees<R: Residues>(field: &R, rows: &mut [Vector<R>]) {
    let pivot = |row: &Vector<R>| (0..row.len()).max_by_key(|&j| row[j].len()).unwrap_or(0);
    for i in 1..rows.len() {
        while let Some(other) = (0..i).find(|&k| pivot(&rows[k]) == pivot(&rows[i])) {
            work::checkpoint();
            let column = pivot(&rows[i]);
            if rows[i][column].len() < rows[other][column].len() {
                rows.swap(i, other);
            }
            let (factor, _) = poly::div_rem(field, &rows[i][column], &rows[other][column]);
            let (earlier, later) = rows.split_at_mut(i);
            plane::subtract_multiple(field, &mut later[0], &earlier[other], &factor, 0);
        }
    }
}

/// The multiplication table of an order: the coordinates of each product of two basis elements.
struct Table<'a, R: Ring> {
    field: &'a R,
    products: Vec<Vec<Vector<R>>>,
}

impl<'a, R: Residues> Table<'a, R> {
    /// The table of Birch and Merriman, in which the element after the last is the constant −f_0.
    fn dedekind(field: &'a R, f: &[Poly<R>]) -> Self {
        let n = f.len() - 1;
        let product = |i: usize, j: usize| {
            let mut sum: Vector<R> = vec![Vec::new(); n + 1];
            if i == 0 {
                sum[j] = vec![field.one()];
            }
            for k in (i + j).saturating_sub(n).max(1)..=i {
                sum[k] = poly::sub(field, &[], &f[n + k - i - j]);
            }
            for k in j + 1..=n.min(i + j) {
                sum[k] = f[n + k - i - j].clone();
            }
            let last = sum.pop().unwrap_or_default();
            sum[0] = poly::sub(field, &sum[0], &poly::mul(field, &last, &f[0]));
            sum
        };
        Self { field, products: (0..n).map(|i| (0..n).map(|j| product(i.min(j), i.max(j))).collect()).collect() }
    }

    /// The products of each basis element with `u`.
    fn multiples(&self, u: &[Poly<R>]) -> Vec<Vector<R>> {
        work::checkpoint();
        self.products.iter().map(|row| combination(self.field, u, row)).collect()
    }

    /// The elements u with u·I ⊆ q·I, for the radical I of q; or a proper factor of q.
    fn multipliers(&self, q: &[R::Elem]) -> Result<Lattice<'a, R>, Poly<R>> {
        let (field, n) = (self.field, self.products.len());
        // Radical and multipliers depend only on the table mod q².
        let square = poly::mul(field, q, q);
        let shorten = |row: &Vec<Vector<R>>| row.iter().map(|v| remainders(field, v, &square)).collect();
        let table = Self { field, products: self.products.iter().map(shorten).collect() };
        let trace = |row: &Vec<Vector<R>>| vec![(0..n).fold(Vec::new(), |sum, j| poly::add(field, &sum, &row[j][j]))];
        let traces: Vec<Vector<R>> = table.products.iter().map(trace).collect();
        let form = |row: &Vec<Vector<R>>| row.iter().flat_map(|product| combination(field, product, &traces)).collect();
        let radical = Lattice::kernel(field, table.products.iter().map(form).collect(), q)?;
        let mut actions = vec![Vec::new(); n];
        for generator in radical.basis() {
            for (action, product) in actions.iter_mut().zip(table.multiples(&generator)) {
                action.extend(radical.coordinates(product));
            }
        }
        Lattice::kernel(field, actions, q)
    }

    /// The table of the order lattice/q.
    fn enlarged(&self, lattice: &Lattice<R>) -> Self {
        let (field, basis) = (self.field, lattice.basis());
        let row = |u: &Vector<R>| {
            let multiples = self.multiples(u);
            let product = |v: &Vector<R>| lattice.coordinates(combination(field, v, &multiples));
            basis.iter().map(|v| plane::unscale(field, &product(v), &lattice.q)).collect()
        };
        Self { field, products: basis.iter().map(row).collect() }
    }
}

fn remainders<R: Ring>(ring: &R, vector: &[Poly<R>], monic: &[R::Elem]) -> Vector<R> {
    vector.iter().map(|c| poly::div_rem_monic(ring, c, monic).1).collect()
}

/// A module between q·O and O. Basis element i is `relations[i]`, or q·e_i where there is none. Relation i is e_i
/// plus a combination of the e_j that have no relation.
struct Lattice<'a, R: Ring> {
    field: &'a R,
    q: Poly<R>,
    relations: Vec<Option<Vector<R>>>,
}

impl<'a, R: Residues> Lattice<'a, R> {
    /// The combinations of the rows that vanish mod q; or a proper factor of q.
    fn kernel(field: &'a R, rows: Vec<Vector<R>>, q: &[R::Elem]) -> Result<Self, Poly<R>> {
        let (n, width) = (rows.len(), rows[0].len());
        let (mut echelon, mut relations): (Vec<(usize, Plane<R>)>, _) = (Vec::new(), Vec::new());
        for (i, mut row) in rows.into_iter().enumerate() {
            work::checkpoint();
            // The last n places record the combination that a row has become.
            row.resize(width + n, Vec::new());
            row[width + i] = vec![field.one()];
            for (column, earlier) in &echelon {
                let factor = poly::div_rem_monic(field, &row[*column], q).1;
                plane::subtract_multiple(field, &mut row, earlier, &factor, 0);
            }
            row = remainders(field, &row, q);
            let pivot = row[..width].iter().position(|c| !c.is_empty());
            relations.push(pivot.is_none().then(|| row[width..].to_vec()));
            if let Some(column) = pivot {
                let scaled = plane::scale(field, &row, &poly::inverse_mod(field, &row[column], q)?);
                echelon.push((column, remainders(field, &scaled, q)));
            }
        }
        Ok(Self { field, q: q.to_vec(), relations })
    }

    fn is_trivial(&self) -> bool {
        self.relations.iter().all(Option::is_none)
    }

    fn basis(&self) -> Vec<Vector<R>> {
        let n = self.relations.len();
        let multiple = |i: usize| (0..n).map(|j| if i == j { self.q.clone() } else { Vec::new() }).collect();
        (0..n).map(|i| self.relations[i].clone().unwrap_or_else(|| multiple(i))).collect()
    }

    /// The coordinates in that basis of an element of the lattice.
    fn coordinates(&self, element: Vector<R>) -> Vector<R> {
        let mut rest = element.clone();
        for (relation, weight) in self.relations.iter().zip(&element) {
            relation.iter().for_each(|relation| plane::subtract_multiple(self.field, &mut rest, relation, weight, 0));
        }
        let coordinate = |(i, weight): (usize, Poly<R>)| match self.relations[i] {
            Some(_) => weight,
            None => poly::div_rem_monic(self.field, &rest[i], &self.q).0,
        };
        element.into_iter().enumerate().map(coordinate).collect()
    }
}
