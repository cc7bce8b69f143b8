//! The lattice of flats of an affine hyperplane arrangement, over Q or mod p.
//!
//! A flat is a non-empty intersection, and is named by the hyperplanes that contain it. The flats that cover
//! it are the distinct hyperplanes of the arrangement restricted to it, so a walk that restricts finds them all.
//! Only one flat of each orbit under the symmetries is restricted to. The others cost a permutation each.
//!
//! Over Q the restrictions are made in unimodular coordinates. A restricted form is then zero or constant
//! mod p exactly if p divides its content, and two that become proportional mod p show as such a content
//! one step later. So the primes in the contents are those at which the lattice changes.

mod forms;
mod set;
mod symmetry;

pub use forms::{Echelon, Form, echelon, narrow};
pub use set::Set;
pub use symmetry::{Permutation, symmetries};

use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, Result};
use crate::{limits, work};
use std::collections::HashMap;

/// So few flats are tested one by one, in a search for those below a flat.
const SCANNED: usize = 16;

/// Flats that the symmetries exchange.
pub struct Orbit {
    pub flat: Set,
    /// The codimension.
    pub rank: usize,
    pub size: u64,
    /// A flat that `flat` covers, whose orbit it stands for. The whole space has none.
    pub parent: Option<usize>,
}

pub struct Lattice {
    /// The whole space is the first.
    pub orbits: Vec<Orbit>,
    /// Every flat with the number of its orbit, in the order of the sets.
    flats: Vec<(Set, usize)>,
}

impl Lattice {
    /// The lattice over Q, or `None` as soon as `is_unit` refuses a number. If it accepts them all, this is
    /// also the lattice mod every prime that divides none of them.
    pub fn over_rationals(
        forms: &[Form],
        symmetries: &[Permutation],
        is_unit: &dyn Fn(&Natural) -> bool,
    ) -> Result<Option<Self>> {
        Walk::new(forms.len(), symmetries, Field::Rationals { is_unit }).lattice(forms)
    }

    /// The lattice mod p, of forms that are not constant mod p.
    pub fn modulo(forms: &[Form], symmetries: &[Permutation], p: &Prime) -> Result<Self> {
        let lattice = Walk::new(forms.len(), symmetries, Field::Residues(p)).lattice(forms)?;
        Ok(lattice.expect("only a walk over Q refuses numbers"))
    }

    /// The number of the orbit, if these hyperplanes are those of a flat.
    pub fn orbit_of(&self, hyperplanes: &Set) -> Option<usize> {
        self.flats.binary_search_by(|(flat, _)| flat.cmp(hyperplanes)).ok().map(|place| self.flats[place].1)
    }

    /// The numbers of the orbits, by ascending rank.
    pub fn ascending(&self) -> Vec<usize> {
        let mut numbers: Vec<usize> = (0..self.orbits.len()).collect();
        numbers.sort_by_key(|&number| self.orbits[number].rank);
        numbers
    }

    /// The flats that lie on all the hyperplanes of `flat` and on more, with their orbits. Each comes after
    /// those that contain it.
    pub fn above<'a>(&'a self, flat: &'a Set) -> impl Iterator<Item = &'a (Set, usize)> {
        let later = self.flats.partition_point(|(other, _)| other <= flat);
        self.flats[later..].iter().filter(|(other, _)| flat.is_subset(other))
    }

    /// The orbit of each flat that lies on only some of the hyperplanes of `flat`.
    pub fn orbits_below(&self, flat: &Set) -> Vec<usize> {
        let earlier = self.flats.partition_point(|(other, _)| other < flat);
        let (mut found, mut runs) = (Vec::new(), vec![&self.flats[..earlier]]);
        while let Some(run) = runs.pop() {
            if run.len() <= SCANNED {
                found.extend(run.iter().filter(|(other, _)| other.is_subset(flat)).map(|(_, orbit)| *orbit));
                continue;
            }
            // The sets of a run agree on the hyperplanes before `fork`, and those that hold it come last.
            let (first, last) = (&run[0].0, &run[run.len() - 1].0);
            let fork = last.first_outside(first).expect("the flats are distinct");
            if first.first_outside(flat).is_none_or(|stray| stray > fork) {
                let (without, with) = run.split_at(run.partition_point(|(other, _)| !other.contains(fork)));
                runs.push(without);
                runs.extend(flat.contains(fork).then_some(with));
            }
        }
        found
    }
}

#[derive(Clone, Copy)]
enum Field<'a> {
    Rationals { is_unit: &'a dyn Fn(&Natural) -> bool },
    Residues(&'a Prime),
}

/// An arrangement on a flat: its distinct hyperplanes, and the original ones that each comes from.
#[derive(Default)]
struct Restriction {
    forms: Vec<Form>,
    origins: Vec<Set>,
}

struct Walk<'a> {
    field: Field<'a>,
    symmetries: &'a [Permutation],
    hyperplanes: usize,
    orbits: Vec<Orbit>,
    flats: HashMap<Set, usize>,
}

impl<'a> Walk<'a> {
    fn new(hyperplanes: usize, symmetries: &'a [Permutation], field: Field<'a>) -> Self {
        Self { field, symmetries, hyperplanes, orbits: Vec::new(), flats: HashMap::new() }
    }

    fn lattice(mut self, forms: &[Form]) -> Result<Option<Lattice>> {
        let none = Set::empty(self.hyperplanes);
        let origins: Vec<Set> = (0..self.hyperplanes).map(|number| none.clone().with(number)).collect();
        let Some(whole) = self.simplified(forms.iter().cloned().zip(&origins)) else { return Ok(None) };
        let mut path = vec![(self.add_orbit(none, None)?, whole, 0)];
        while let Some((orbit, restriction, next)) = path.last_mut() {
            let Some(origin) = restriction.origins.get(*next) else {
                path.pop();
                continue;
            };
            let (row, cover) = (*next, self.orbits[*orbit].flat.union(origin));
            *next += 1;
            if self.flats.contains_key(&cover) {
                continue;
            }
            let mut forms = restriction.forms.clone();
            forms::restrict(&mut forms, row);
            let others = forms.into_iter().zip(&restriction.origins).enumerate().filter(|(i, _)| *i != row);
            let Some(smaller) = self.simplified(others.map(|(_, other)| other)) else { return Ok(None) };
            let number = self.add_orbit(cover, Some(*orbit))?;
            path.push((number, smaller, 0));
        }
        let mut flats: Vec<_> = self.flats.into_iter().collect();
        flats.sort_unstable();
        Ok(Some(Lattice { orbits: self.orbits, flats }))
    }

    /// Drops the constants and merges proportional forms. None of them is zero.
    fn simplified<'s>(&self, forms: impl Iterator<Item = (Form, &'s Set)>) -> Option<Restriction> {
        let mut normal = Vec::new();
        for (form, origin) in forms {
            match self.field {
                Field::Residues(p) => normal.extend(form.monic(p).map(|form| (form, origin))),
                Field::Rationals { is_unit } => match form.linear_content() {
                    content if content == 0u32 => is_unit(form.constant.unsigned_abs_ref()).then_some(())?,
                    content if content == 1u32 || is_unit(&content) => normal.push((form.primitive(), origin)),
                    _ => return None,
                },
            }
        }
        normal.sort_unstable();
        let mut restriction = Restriction::default();
        for (form, origin) in normal {
            match restriction.origins.last_mut() {
                Some(last) if restriction.forms.last() == Some(&form) => *last = last.union(origin),
                _ => {
                    restriction.forms.push(form);
                    restriction.origins.push(origin.clone());
                }
            }
        }
        Some(restriction)
    }

    fn add_orbit(&mut self, flat: Set, parent: Option<usize>) -> Result<usize> {
        let (number, before) = (self.orbits.len(), self.flats.len());
        let rank = parent.map_or(0, |parent| self.orbits[parent].rank + 1);
        let most = limits::FLATS / self.hyperplanes.div_ceil(128).max(1);
        let mut pending = vec![flat.clone()];
        self.flats.insert(flat.clone(), number);
        while let Some(member) = pending.pop() {
            work::checkpoint();
            // Each subset of a basis spans a flat of its own.
            if self.flats.len() > most || rank > most.ilog2() as usize {
                return Err(Error::limit(format!("the arrangement has more than {most} flats, which is the limit")));
            }
            for images in self.symmetries {
                self.flats.entry(member.permuted(images)).or_insert_with_key(|image| {
                    pending.push(image.clone());
                    number
                });
            }
        }
        self.orbits.push(Orbit { flat, rank, size: (self.flats.len() - before) as u64, parent });
        Ok(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    fn sets(lattice: &Lattice) -> Vec<(Set, usize)> {
        lattice.flats.iter().map(|(flat, orbit)| (flat.clone(), lattice.orbits[*orbit].rank)).collect()
    }

    #[test]
    fn the_braid_arrangement_has_a_flat_to_each_set_partition() {
        let difference = |i: usize, j: usize| Form {
            linear: (0..7).map(|k| Integer::from(i32::from(k == i) - i32::from(k == j))).collect(),
            constant: Integer::ZERO,
        };
        let forms: Vec<Form> = (0..7).flat_map(|j| (0..j).map(move |i| difference(i, j))).collect();
        let [plain, shared] = [Vec::new(), symmetries(&forms, &[(); 21])]
            .map(|group| Lattice::over_rationals(&forms, &group, &|n| *n == 1u32).unwrap().unwrap());
        assert_eq!((plain.orbits.len(), shared.orbits.len()), (877, 15));
        assert_eq!(sets(&plain), sets(&shared));
        for (flat, _) in &plain.flats {
            let below = plain.flats.iter().filter(|(other, _)| other != flat && other.is_subset(flat));
            assert_eq!(plain.orbits_below(flat).len(), below.count());
        }
    }

    #[test]
    fn a_prime_is_refused_exactly_if_it_changes_the_lattice() {
        let mut random = Random::new(3);
        for _ in 0..60 {
            let mut entry = || Integer::from(random.below(9) as i64 - 4);
            let mut forms: Vec<Form> =
                (0..5).map(|_| Form { linear: vec![entry(), entry(), entry()], constant: entry() }).collect();
            forms.retain(|form| form.linear_content() == 1u32);
            let rational = Lattice::over_rationals(&forms, &[], &|_| true).unwrap().unwrap();
            for p in [2, 3, 7, 13, 31].map(Prime::known) {
                let kept = Lattice::over_rationals(&forms, &[], &|n| !n.divisible_by(p.value())).unwrap();
                assert_eq!(kept.is_some(), sets(&Lattice::modulo(&forms, &[], &p).unwrap()) == sets(&rational));
            }
        }
    }
}
