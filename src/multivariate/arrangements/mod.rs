//! Hyperplane arrangements: products of affine forms over Q, with any weights.
//!
//! At a prime that keeps the lattice of flats, Z is a sum over it ([`good`]). A symbolic prime is such a
//! prime, and those that change the lattice are excluded. At one of those, [`descent`] writes Z in terms of
//! other arrangements until the lattices hold. The cost is about linear in the number of flats, and the
//! product of the forms is never multiplied out.

mod descent;
mod good;
mod linear_factors;

use super::base::Base;
use super::integral::Integral;
use super::state::{UNIT, Weight, separated};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::{Error, Result};
use crate::geometry::flats::{Echelon, Form, Lattice, echelon, symmetries};
use crate::limits;
use crate::series::Terms;
use good::Kinds;
use linear_factors::linear_factors;
use std::collections::HashMap;

/// A hyperplane's form, with its weight.
type Plane = (Form, Weight);

pub fn integral(integral: &Integral, base: &Base) -> Result<Option<Terms>> {
    if !integral.is_plain() {
        return Ok(None);
    }
    let mut planes = Vec::new();
    for (g, weight) in &integral.factors {
        let Some(factors) = linear_factors(g) else { return Ok(None) };
        planes.extend(factors.iter().map(|(l, times)| (form(l, integral.variables), UNIT.times(*weight, *times))));
    }
    let mut scale = UNIT;
    if integral.is_local() {
        scale.power = integral.variables as u64;
        // On (pZ_p)^n a form is a unit, or it is p times the form with its constant divided by p.
        planes.retain(|(form, _)| base.divides(&form.constant));
        for (form, weight) in &mut planes {
            scale = scale.times(*weight, 1);
            base.prime().inspect(|p| form.constant.div_exact_assign(Integer::from(p.value())));
        }
    }
    let mut solver = Solver { base, kinds: Kinds::new(base), known: HashMap::new(), held: 0 };
    Ok(Some(solver.integral(planes)?.scaled(scale)))
}

fn form(l: &Sparse, variables: usize) -> Form {
    let mut form = Form { linear: vec![Integer::ZERO; variables], constant: Integer::ZERO };
    for (m, c) in l.terms() {
        *m.variables().next().map_or(&mut form.constant, |i| &mut form.linear[i]) = c.clone();
    }
    form
}

/// An arrangement in Hermite's form.
type Key = (Vec<Form>, Vec<Weight>);

struct Solver<'a> {
    base: &'a Base,
    kinds: Kinds<'a>,
    known: HashMap<Key, Terms>,
    /// The terms that the descent has stored.
    held: usize,
}

/// An arrangement's integral, or what the descent makes of it.
enum Step {
    Closed(Terms),
    /// The integral is `others` plus a piece with as many hyperplanes.
    Open {
        key: Key,
        others: Terms,
        piece: descent::Piece,
    },
}

impl Solver<'_> {
    /// The pieces with all the hyperplanes may be a long chain, which is followed in a loop.
    fn integral(&mut self, mut planes: Vec<Plane>) -> Result<Terms> {
        let mut chain = Vec::new();
        let mut value = loop {
            let (scale, simple) = self.simplified(planes);
            match self.step(simple)? {
                Step::Closed(value) => break value.scaled(scale),
                Step::Open { key, others, piece } => {
                    self.hold(&others)?;
                    chain.push((scale, key, others, piece.factor));
                    planes = piece.planes;
                }
            }
        };
        for (scale, key, mut sum, factor) in chain.into_iter().rev() {
            sum.add_product(&factor, &value);
            value = self.remember(key, sum)?.scaled(scale);
        }
        Ok(value)
    }

    /// Takes out the powers of p, drops the units, and merges proportional forms.
    fn simplified(&self, planes: Vec<Plane>) -> (Weight, Vec<Plane>) {
        let (mut scale, mut simple, mut places) = (UNIT, Vec::<Plane>::new(), HashMap::new());
        for (form, weight) in planes {
            scale = scale.times(weight, self.base.valuation(&form.content().into()).unwrap_or(0));
            let form = form.primitive();
            if !self.base.divides(&form.linear_content().into()) {
                let place = *places.entry(form).or_insert_with_key(|form| {
                    simple.push((form.clone(), UNIT));
                    simple.len() - 1
                });
                simple[place].1 = simple[place].1.times(weight, 1);
            }
        }
        (scale, simple)
    }

    fn step(&mut self, planes: Vec<Plane>) -> Result<Step> {
        let base = self.base;
        let is_unit = |n: &Natural| !base.divides(&n.into());
        let (given, weights): (Vec<Form>, Vec<Weight>) = planes.iter().cloned().unzip();
        let Echelon { forms, is_unimodular } = echelon(given.clone(), is_unit);
        let groups = separated(0..forms.len(), |&i| forms[i].variables());
        if groups.len() != 1 {
            let mut product = Terms::one();
            for mut group in groups {
                group.sort_unstable();
                let part = self.integral(group.into_iter().map(|i| planes[i].clone()).collect())?;
                product = product.mul(&part).settled(base.prime());
            }
            return Ok(Step::Closed(product));
        }

        let key = (forms, weights);
        if let Some(known) = self.known.get(&key) {
            return Ok(Step::Closed(known.clone()));
        }
        let (forms, weights) = &key;
        let symmetries = symmetries(&given, weights);
        if let Some(lattice) = Lattice::over_rationals(forms, &symmetries, &is_unit)? {
            let value = self.kinds.integral(&lattice, weights);
            return self.remember(key, value).map(Step::Closed);
        }

        let p = base.prime().expect("a symbolic prime keeps the lattice");
        let (mut others, mut whole) = (Terms::zero(), None);
        for piece in descent::pieces(forms, weights, &symmetries, p)? {
            if piece.planes.len() == planes.len() {
                whole = Some(piece);
            } else {
                others.add_product(&piece.factor, &self.integral(piece.planes)?);
            }
        }
        let others = others.settled(Some(p));
        if is_unimodular && forms.iter().all(|form| form.constant == 0) {
            let origin = Weight { degree: 0, power: forms[0].linear.len() as u64 };
            let value = others.over([weights.iter().fold(origin, |total, weight| total.times(*weight, 1))]);
            return self.remember(key, value).map(Step::Closed);
        }
        match whole {
            Some(piece) => Ok(Step::Open { key, others, piece }),
            None => self.remember(key, others).map(Step::Closed),
        }
    }

    fn remember(&mut self, key: Key, value: Terms) -> Result<Terms> {
        let value = value.settled(self.base.prime());
        self.hold(&value)?;
        self.known.insert(key, value.clone());
        Ok(value)
    }

    fn hold(&mut self, value: &Terms) -> Result<()> {
        self.held += value.size();
        if self.held > limits::SEARCH_TERMS {
            let most = limits::SEARCH_TERMS;
            return Err(Error::limit(format!("the arrangement's integrals have more than {most} terms, the limit")));
        }
        Ok(())
    }
}
