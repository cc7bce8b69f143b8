//! A set of points mod p, and its normal form.

use crate::algebra::sparse::Sparse;
use crate::arith::integer::content;
use crate::arith::numbers::*;
use crate::multivariate::base::Base;
use crate::multivariate::state::{compressed, separated, variables_of};
use crate::series::{Count, Variety};

/// The points at which all the equations vanish, and no polynomial of `nonzero` does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Locus {
    /// For each variable, whether it must not be 0.
    pub units: Vec<bool>,
    pub equations: Vec<Sparse>,
    pub nonzero: Vec<Sparse>,
}

impl From<&Variety> for Locus {
    fn from(variety: &Variety) -> Self {
        Self { nonzero: variety.nonzero.clone(), ..Self::affine(variety.equations.clone(), variety.variables) }
    }
}

impl Locus {
    pub fn affine(equations: Vec<Sparse>, variables: usize) -> Self {
        Self { units: vec![false; variables], equations, nonzero: Vec::new() }
    }

    pub fn in_torus(equations: Vec<Sparse>, variables: usize) -> Self {
        Self { units: vec![true; variables], equations, nonzero: Vec::new() }
    }

    pub fn variables(&self) -> usize {
        self.units.len()
    }

    pub fn polynomials(&self) -> impl Iterator<Item = &Sparse> + Clone {
        self.equations.iter().chain(&self.nonzero)
    }

    pub fn variety(&self) -> Variety {
        let axes = (0..self.variables()).filter(|&i| self.units[i]).map(Sparse::variable);
        let nonzero = axes.chain(self.nonzero.iter().cloned()).collect();
        Variety { variables: self.variables(), equations: self.equations.clone(), nonzero }
    }

    pub fn map(&self, change: impl Fn(&Sparse) -> Sparse) -> Self {
        let [equations, nonzero] = [&self.equations, &self.nonzero].map(|all| all.iter().map(&change).collect());
        Self { units: self.units.clone(), equations, nonzero }
    }

    /// The locus without a variable that occurs in none of its polynomials.
    pub fn without(&self, variable: usize) -> Self {
        let others: Vec<usize> = (0..self.variables()).filter(|&i| i != variable).collect();
        Self { units: others.iter().map(|&i| self.units[i]).collect(), ..self.map(|g| compressed(g, &others)) }
    }

    /// The points with one coordinate given. The others keep their numbers, and this one is tied to 1.
    pub fn at(&self, variable: usize, value: i64) -> Self {
        let mut slice = self.map(|g| g.specialise(variable, &value.into()));
        slice.equations.push(Sparse::variable(variable).sub(&Sparse::constant(1)));
        slice.equations.extend((value == 0 && self.units[variable]).then(|| Sparse::constant(1)));
        slice
    }

    pub fn with_unit(mut self, variable: usize) -> Self {
        self.units[variable] = true;
        self
    }

    pub fn with_equation(mut self, g: Sparse) -> Self {
        self.equations.push(g);
        self
    }

    pub fn with_nonzero(mut self, g: Sparse) -> Self {
        self.nonzero.push(g);
        self
    }

    /// The same points, by polynomials that are primitive, not constant and not divisible by a unit variable.
    /// `None` if there are plainly none.
    pub fn tidied(&self, base: &Base) -> Option<Self> {
        let primitive = |g: &Sparse| {
            let g = base.image(g);
            (!base.divides(&content(g.coefficients()).into())).then(|| g.primitive())
        };
        let mut tidy = Self::affine(Vec::new(), self.variables());
        tidy.units.clone_from(&self.units);
        for g in &self.nonzero {
            let (monomial, rest) = primitive(g)?.split_monomial();
            monomial.variables().for_each(|i| tidy.units[i] = true);
            tidy.nonzero.extend((!rest.is_constant()).then_some(rest));
        }
        for g in self.equations.iter().filter_map(primitive) {
            let (monomial, rest) = g.split_monomial();
            let radical = (0..self.variables()).map(|i| u32::from(monomial[i] > 0 && !tidy.units[i])).collect();
            let g = rest.mul(&Sparse::term(radical, Integer::ONE));
            if g.is_constant() || tidy.nonzero.contains(&g) {
                return None;
            }
            tidy.equations.push(g);
        }
        for polynomials in [&mut tidy.equations, &mut tidy.nonzero] {
            polynomials.sort_unstable_by(|g, h| (g.terms().len(), g).cmp(&(h.terms().len(), h)));
            polynomials.dedup();
        }
        Some(tidy)
    }

    /// The count of the free variables, and tidy loci in disjoint variables whose product is the rest.
    pub fn separated(&self, base: &Base) -> Option<(Count, Vec<Self>)> {
        let tidy = self.tidied(base)?;
        let used = variables_of(tidy.polynomials());
        let free =
            |is_unit: bool| (0..self.variables()).filter(|i| !used.contains(i) && tidy.units[*i] == is_unit).count();
        let part = |group: Vec<(usize, &Sparse)>| {
            let used = variables_of(group.iter().map(|(_, g)| *g));
            let members = |are_equations: bool| {
                let chosen = group.iter().filter(|(number, _)| (*number < tidy.equations.len()) == are_equations);
                chosen.map(|(_, g)| compressed(g, &used)).collect()
            };
            let units = used.iter().map(|&i| tidy.units[i]).collect();
            Self { units, equations: members(true), nonzero: members(false) }
        };
        let groups = separated(tidy.polynomials().enumerate(), |(_, g)| g.variables());
        Some((Count::affine_space(free(false)).mul(&Count::torus(free(true))), groups.into_iter().map(part).collect()))
    }
}
