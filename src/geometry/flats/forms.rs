//! Affine forms over Z, and the changes of coordinates that act on a list of them.

use crate::arith::integer::{content, residue};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::work;

/// constant + Σ linear[i]·x_i.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    pub linear: Vec<Integer>,
    pub constant: Integer,
}

impl Form {
    fn coefficients_mut(&mut self) -> impl Iterator<Item = &mut Integer> {
        self.linear.iter_mut().chain([&mut self.constant])
    }

    pub fn content(&self) -> Natural {
        gcd_of(self.linear.iter().chain([&self.constant]))
    }

    /// The gcd of the coefficients of the variables. It is 0 for a constant.
    pub fn linear_content(&self) -> Natural {
        gcd_of(&self.linear)
    }

    pub fn variables(&self) -> Vec<usize> {
        (0..self.linear.len()).filter(|&i| self.linear[i] != 0).collect()
    }

    /// The form over its content, with a positive first coefficient. It must not be constant.
    pub fn primitive(mut self) -> Self {
        let is_positive = self.linear.iter().find(|c| **c != 0).is_none_or(|c| *c > 0);
        let divisor = Integer::from_sign_and_abs(is_positive, self.content());
        if divisor != 1 {
            self.coefficients_mut().for_each(|c| c.div_exact_assign(&divisor));
        }
        self
    }

    /// The form mod p with first coefficient 1, unless it is constant mod p.
    pub fn monic(mut self, p: &Prime) -> Option<Self> {
        let first = self.linear.iter().map(|c| residue(c, p.value())).find(|c| *c != 0u32)?;
        let inverse = Integer::from(first.mod_inverse(p.value())?);
        self.coefficients_mut().for_each(|c| *c = residue(&(&*c * &inverse), p.value()).into());
        Some(self)
    }

    /// With a = other.linear[j]: a times this form, in the coordinates where `other` replaces x_j.
    fn in_terms_of(&mut self, other: &Self, j: usize) {
        let own = self.linear[j].clone();
        if own == 0 {
            return;
        }
        for (c, d) in self.coefficients_mut().zip(other.linear.iter().chain([&other.constant])) {
            *c *= &other.linear[j];
            c.sub_mul_assign(&own, d);
        }
        self.linear[j] = own;
    }
}

/// As `content`, but quick on the small numbers of which most forms consist.
fn gcd_of<'a>(numbers: impl IntoIterator<Item = &'a Integer> + Clone) -> Natural {
    if numbers.clone().into_iter().any(is_sign) { Natural::ONE } else { content(numbers) }
}

fn is_sign(c: &Integer) -> bool {
    *c.unsigned_abs_ref() == 1u32
}

/// Substitutes x_j − multiple·x_i for x_j, or x_j − multiple if there is no i.
fn shear(forms: &mut [Form], j: usize, i: Option<usize>, multiple: &Integer) {
    for form in forms.iter_mut().filter(|form| form.linear[j] != 0) {
        let step = &form.linear[j] * multiple;
        *i.map_or(&mut form.constant, |i| &mut form.linear[i]) -= step;
    }
}

/// Changes the coordinates from `first` on, unimodularly, until forms[row] has only one of them, and gives it.
///
/// This is Brun's form of Euclid's algorithm, which reduces the largest coefficient by the next largest, and
/// so keeps the other forms short.
fn isolate(forms: &mut [Form], row: usize, first: usize) -> Option<usize> {
    let mut occurring: Vec<usize> = (first..forms[row].linear.len()).filter(|&i| forms[row].linear[i] != 0).collect();
    while occurring.len() > 1 {
        let linear = &forms[row].linear;
        occurring.sort_by_key(|&i| linear[i].unsigned_abs_ref());
        let largest = occurring[occurring.len() - 1];
        let divisor = if is_sign(&linear[occurring[0]]) { occurring[0] } else { occurring[occurring.len() - 2] };
        let multiple = &linear[largest] / &linear[divisor];
        shear(forms, divisor, Some(largest), &multiple);
        if forms[row].linear[largest] == 0 {
            occurring.pop();
        }
    }
    occurring.pop()
}

/// Restricts the forms to the hyperplane of forms[row], up to factors that divide its linear content.
pub fn restrict(forms: &mut [Form], row: usize) {
    let j = isolate(forms, row, 0).expect("a hyperplane's form is not constant");
    let hyperplane = forms[row].clone();
    for form in forms {
        if hyperplane.constant != 0 {
            form.in_terms_of(&hyperplane, j);
        }
        form.linear.swap_remove(j);
    }
}

/// Changes to coordinates of the set on which forms[row] is 0 mod p. That set has measure 1/p, unless the
/// form is constant mod p: then nothing changes, and the answer is false.
pub fn narrow(forms: &mut [Form], row: usize, p: &Prime) -> bool {
    let Some(monic) = forms[row].clone().monic(p) else { return false };
    let j = monic.variables()[0];
    monic.variables().into_iter().skip(1).for_each(|i| shear(forms, j, Some(i), &monic.linear[i]));
    shear(forms, j, None, &monic.constant);
    forms.iter_mut().for_each(|form| form.linear[j] *= Integer::from(p.value()));
    true
}

/// Forms in as few coordinates as they need, which depend little on the coordinates that they came in.
pub struct Echelon {
    /// Each is the given form times a unit.
    pub forms: Vec<Form>,
    /// Whether each coordinate is one of the forms. Then the rank over Q is the rank mod p.
    pub is_unimodular: bool,
}

/// Hermite's form over a ring between Z and Q, for forms that are primitive over it. `is_unit` tells which
/// non-zero numbers it inverts.
pub fn echelon(mut forms: Vec<Form>, is_unit: impl Fn(&Natural) -> bool) -> Echelon {
    let (mut rank, mut is_unimodular) = (0, true);
    loop {
        work::checkpoint();
        let contents = || forms.iter().map(|form| gcd_of(&form.linear[rank..]));
        let unit = contents().position(|content| content != 0u32 && is_unit(&content));
        let Some(row) = unit.or_else(|| contents().position(|content| content != 0u32)) else { break };
        let j = isolate(&mut forms, row, rank).expect("the form has a new variable");
        forms.iter_mut().for_each(|form| form.linear.swap(j, rank));
        if forms[row].linear[rank] < 0 {
            forms.iter_mut().for_each(|form| form.linear[rank] *= Integer::from(-1));
        }
        let pivot = forms[row].clone();
        if unit.is_some() {
            for form in &mut forms {
                form.in_terms_of(&pivot, rank);
                let content = Integer::from(form.content());
                form.coefficients_mut().for_each(|c| c.div_exact_assign(&content));
            }
        } else {
            is_unimodular = false;
            let quotient = |c: &Integer| c.div_mod(&pivot.linear[rank]).0;
            (0..rank).for_each(|i| shear(&mut forms, rank, Some(i), &quotient(&pivot.linear[i])));
            shear(&mut forms, rank, None, &quotient(&pivot.constant));
        }
        rank += 1;
    }
    forms.iter_mut().for_each(|form| form.linear.truncate(rank));
    Echelon { forms, is_unimodular }
}
