//! The roots themselves, in one variable.

use super::{Format, Modulus, Options, Polynomial, Prime};
use crate::arith::integer::to_biguint;
use crate::arith::numbers::*;
use crate::arith::prime;
use crate::error::{Error, Result};
use crate::questions::roots;
use crate::render;
use crate::univariate::roots::{self as found, Class};
use num_bigint::BigUint;

/// The integers that are congruent to `residue` modulo `modulus`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ResidueClass {
    /// The least non-negative member.
    pub residue: BigUint,
    /// The distance between members.
    pub modulus: BigUint,
}

fn residue_classes(classes: &[Class]) -> Vec<ResidueClass> {
    let class =
        |class: &Class| ResidueClass { residue: to_biguint(&class.residue), modulus: to_biguint(&class.modulus) };
    classes.iter().map(class).collect()
}

/// The roots modulo one number.
#[derive(Clone, Debug)]
pub struct Roots {
    f: Polynomial,
    pub(crate) found: found::Roots,
}

impl Polynomial {
    /// The roots mod p^t, as the fewest disjoint residue classes, by ascending residue.
    ///
    /// ```
    /// let classes = "x^2".parse::<igusa::Polynomial>()?.roots(&"2".parse()?, 400)?;
    /// assert_eq!((classes.len(), classes[0].modulus.bits()), (1, 201));
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are several variables or a form, p divides a denominator, or p^t is past the limit.
    pub fn roots(&self, p: &Prime, t: u64) -> Result<Vec<ResidueClass>, Error> {
        Ok(self.roots_at(p, t, &Options::new())?.classes().unwrap_or_default())
    }

    /// The roots mod p^t, with all the ways to look at them.
    ///
    /// # Errors
    /// As for [`roots`](Self::roots); and if the options are local, or their time limit passes.
    pub fn roots_at(&self, p: &Prime, t: u64, options: &Options) -> Result<Roots, Error> {
        let found = options
            .watched(|| roots::modulo_prime_power(&*self.at(Some(&p.0), options)?, &p.0, t, &options.setting))?;
        Ok(Roots { f: self.clone(), found })
    }

    /// The roots modulo any positive integer.
    ///
    /// ```
    /// let roots = "x^2 - 1, x^3 - 1".parse::<igusa::Polynomial>()?.roots_modulo(&24u32.into(), &igusa::Options::new())?;
    /// assert_eq!(roots.list()?.collect::<Vec<_>>(), [1u32.into()]);
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`roots_at`](Self::roots_at); and if the modulus is 0 or is not factored in time, or the text uses `p`.
    pub fn roots_modulo(&self, modulus: &Modulus, options: &Options) -> Result<Roots, Error> {
        let found = options.watched(|| roots::modulo(&*self.at(None, options)?, &modulus.0, &options.setting))?;
        Ok(Roots { f: self.clone(), found })
    }

    /// The roots in Z_p, each mod p^precision and with its multiplicity, ascending.
    ///
    /// # Errors
    /// As for [`roots_at`](Self::roots_at), and for the zero polynomial.
    pub fn p_adic_roots(&self, p: &Prime, precision: u64, options: &Options) -> Result<Vec<(BigUint, u64)>, Error> {
        let found = self.lifted_roots(&p.0, precision, options)?;
        Ok(found.iter().map(|(root, multiplicity)| (to_biguint(root), *multiplicity)).collect())
    }

    pub(crate) fn lifted_roots(
        &self,
        p: &prime::Prime,
        precision: u64,
        options: &Options,
    ) -> Result<Vec<(Natural, u64)>> {
        options.watched(|| roots::p_adic(&*self.at(Some(p), options)?, p, precision, &options.setting))
    }
}

impl Roots {
    /// The modulus.
    pub fn modulus(&self) -> BigUint {
        to_biguint(&self.found.modulus())
    }

    /// The number of roots.
    pub fn count(&self) -> BigUint {
        to_biguint(&self.found.count())
    }

    /// Disjoint classes by ascending residue; `None` if the prime powers of the modulus combine to more than 10,000.
    pub fn classes(&self) -> Option<Vec<ResidueClass>> {
        self.found.classes().map(|classes| residue_classes(&classes))
    }

    /// Each prime of the modulus, its exponent, and the fewest classes modulo that power.
    pub fn prime_powers(&self) -> Vec<(Prime, u64, Vec<ResidueClass>)> {
        self.found.0.iter().map(|(p, t, part)| (Prime(p.clone()), *t, residue_classes(&part.classes))).collect()
    }

    /// Every root in ascending order, in memory that does not grow with their number.
    ///
    /// # Errors
    /// If they fall into too many classes to be put in order.
    pub fn list(&self) -> Result<impl Iterator<Item = BigUint> + Send + use<>, Error> {
        Ok(self.found.list()?.map(|root| to_biguint(&root)))
    }

    /// The classes as `igusa roots` writes them.
    ///
    /// # Errors
    /// For the formats of pictures.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        Ok(self.written(format.of_formulas("a set of roots")?))
    }

    pub(crate) fn written(&self, format: render::Format) -> String {
        render::roots::classes(&self.found, &self.f.to_string(), &self.f.variables()[0], format)
    }
}
