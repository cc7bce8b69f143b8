//! The ring (Z/p^N)[x_1, …, x_k]/I of a triangular ideal, as a tower of simple extensions.

use crate::arith::numbers::*;
use crate::arith::poly::{self, Modulus};
use crate::arith::ring::{Big, LongProducts, Multiplier, Residues, Ring};
use crate::work;
use std::fmt;
use std::ops::Range;

/// Threads repay their start on a sum of products with more words than this, or a product with more coefficients.
const SHARED_WORDS: u64 = 20_000;
const SHARED_COEFFICIENTS: usize = 64;

/// A reduced polynomial. An element of a lower storey is the same value in every higher one.
#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Scalar(Natural),
    /// Two or more coefficients, in the variable that stands for the digit at this position.
    Polynomial(u64, Vec<Element>),
}

pub const ZERO: Element = Element::Scalar(Natural::ZERO);
pub const ONE: Element = Element::Scalar(Natural::ONE);

impl Element {
    pub fn new(digit: u64, mut coefficients: Vec<Self>) -> Self {
        while coefficients.last() == Some(&ZERO) {
            coefficients.pop();
        }
        if coefficients.len() > 1 { Self::Polynomial(digit, coefficients) } else { coefficients.pop().unwrap_or(ZERO) }
    }

    /// The coefficients in a variable that is the element's last, or later than all of its own.
    pub fn coefficients(&self, digit: u64) -> &[Self] {
        match self {
            Self::Polynomial(own, coefficients) if *own == digit => coefficients,
            Self::Scalar(n) if *n == 0u32 => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn scalar(&self) -> Option<&Natural> {
        if let Self::Scalar(n) = self { Some(n) } else { None }
    }

    /// All the integer coefficients.
    pub fn scalars(&self) -> Vec<&Natural> {
        match self {
            Self::Scalar(n) => vec![n],
            Self::Polynomial(_, coefficients) => coefficients.iter().flat_map(Self::scalars).collect(),
        }
    }

    /// Changes each integer coefficient.
    pub fn map(&self, change: &impl Fn(&Natural) -> Natural) -> Self {
        match self {
            Self::Scalar(n) => Self::Scalar(change(n)),
            Self::Polynomial(digit, coefficients) => {
                Self::new(*digit, coefficients.iter().map(|c| c.map(change)).collect())
            }
        }
    }
}

/// The coefficients of a polynomial that involves none of the ideal's variables.
pub fn plain(g: &[Element]) -> Option<Vec<Natural>> {
    g.iter().map(|c| c.scalar().cloned()).collect()
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digit, coefficients) = match self {
            Self::Scalar(n) => return n.fmt(out),
            Self::Polynomial(digit, coefficients) => (digit + 1, coefficients),
        };
        let term = |(i, c): (usize, &Self)| {
            let power = if i == 1 { format!("x{digit}") } else { format!("x{digit}^{i}") };
            match c {
                _ if i == 0 => c.to_string(),
                Self::Scalar(n) if *n == 1u32 => power,
                Self::Scalar(n) => format!("{n}*{power}"),
                Self::Polynomial(..) => format!("({c})*{power}"),
            }
        };
        out.write_str(
            &coefficients
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, c)| **c != ZERO)
                .map(term)
                .collect::<Vec<_>>()
                .join(" + "),
        )
    }
}

pub struct Algebra {
    pub scalars: Big,
    pub top: Option<Extension>,
}

/// base[x]/(modulus).
pub struct Extension {
    pub digit: u64,
    pub base: Box<Algebra>,
    pub modulus: Modulus<Algebra>,
}

impl Algebra {
    /// Z/modulus.
    pub fn new(modulus: Natural) -> Self {
        Self { scalars: Big::new(modulus), top: None }
    }

    /// One more storey, by a monic generator.
    pub fn extend(self, digit: u64, generator: &[Element]) -> Self {
        let modulus = Modulus::new(&self, self.import_all(generator));
        Self { scalars: self.scalars.clone(), top: Some(Extension { digit, base: Box::new(self), modulus }) }
    }

    /// The class of any polynomial in the algebra's variables.
    pub fn import(&self, a: &Element) -> Element {
        match (a, &self.top) {
            (Element::Polynomial(..), Some(top)) => {
                Element::new(top.digit, top.modulus.reduce(&top.base, &top.base.import_all(a.coefficients(top.digit))))
            }
            _ => a.map(&|n| self.scalars.reduce(n)),
        }
    }

    pub fn import_all(&self, f: &[Element]) -> Vec<Element> {
        poly::trimmed(self, f.iter().map(|c| self.import(c)).collect())
    }

    /// x^exponent mod a monic f over this algebra.
    pub fn x_power(&self, f: &[Element], exponent: &Natural) -> Vec<Element> {
        match plain(f) {
            Some(f) => poly::x_power(&self.scalars, &f, exponent).into_iter().map(Element::Scalar).collect(),
            None => poly::x_power_over_any_ring(self, f, exponent),
        }
    }

    /// Applies an operation on scalars, or else on polynomials in the last variable.
    fn operate(
        &self,
        [a, b]: [&Element; 2],
        on_scalars: fn(&Big, &Natural, &Natural) -> Natural,
        on_polynomials: fn(&Extension, &[Element], &[Element]) -> Vec<Element>,
    ) -> Element {
        match (a, b, &self.top) {
            (Element::Scalar(a), Element::Scalar(b), _) => Element::Scalar(on_scalars(&self.scalars, a, b)),
            (_, _, Some(top)) => {
                Element::new(top.digit, on_polynomials(top, a.coefficients(top.digit), b.coefficients(top.digit)))
            }
            _ => unreachable!("the lowest storey holds only scalars"),
        }
    }
}

impl Ring for Algebra {
    type Elem = Element;
    const SCHOOLBOOK: usize = 8;

    fn zero(&self) -> Element {
        ZERO
    }
    fn one(&self) -> Element {
        ONE
    }
    fn small(&self, n: u64) -> Element {
        Element::Scalar(self.scalars.small(n))
    }
    fn add(&self, a: &Element, b: &Element) -> Element {
        self.operate([a, b], Big::add, |top, a, b| poly::add(&*top.base, a, b))
    }
    fn sub(&self, a: &Element, b: &Element) -> Element {
        self.operate([a, b], Big::sub, |top, a, b| poly::sub(&*top.base, a, b))
    }
    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.operate([a, b], Big::mul, |top, a, b| top.modulus.mul(&top.base, a, b))
    }
    fn long_products(&self) -> LongProducts<'_, Element> {
        LongProducts::Direct(self)
    }

    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Element, &'a Element)>) -> Element {
        let Some(top) = &self.top else {
            return Element::Scalar(
                self.scalars.dot(pairs.into_iter().filter_map(|(a, b)| a.scalar().zip(b.scalar()))),
            );
        };
        let pairs: Vec<(&Element, &Element)> = pairs.into_iter().collect();
        if pairs.iter().any(|(a, _)| a.coefficients(top.digit).len() > 1) {
            return pairs.into_iter().fold(ZERO, |sum, (a, b)| self.add(&sum, &self.mul(a, b)));
        }
        let column = |i: usize| {
            top.base.dot(
                pairs.iter().filter_map(|&(a, b)| Some((a, b.coefficients(top.digit).get(i)?))).collect::<Vec<_>>(),
            )
        };
        let heavy = (pairs.len() * top.modulus.degree()) as u64 * self.scalars.words() > SHARED_WORDS;
        Element::new(top.digit, work::map(heavy, 0..top.modulus.degree(), column))
    }
}

/// Kronecker's substitution, a storey at a time.
impl Multiplier<Element> for Algebra {
    fn product(&self, a: &[Element], b: &[Element], range: Range<usize>) -> Vec<Element> {
        let square = std::ptr::eq(a, b);
        let Some(top) = &self.top else {
            let scalars = |f: &[Element]| plain(f).expect("the lowest storey holds only scalars");
            let (left, right) = (scalars(a), (!square).then(|| scalars(b)));
            return self
                .scalars
                .product(&left, right.as_ref().unwrap_or(&left), range)
                .into_iter()
                .map(Element::Scalar)
                .collect();
        };
        let stride = 2 * top.modulus.degree() - 1;
        let spread = |f: &[Element]| {
            f.iter()
                .flat_map(|c| c.coefficients(top.digit).iter().cloned().chain(std::iter::repeat(ZERO)).take(stride))
                .collect::<Vec<_>>()
        };
        let (left, right) = (spread(a), (!square).then(|| spread(b)));
        let whole = top.base.product(&left, right.as_ref().unwrap_or(&left), range.start * stride..range.end * stride);
        let reduce = |chunk: &[Element]| Element::new(top.digit, top.modulus.reduce(&top.base, chunk));
        work::map(whole.len() > SHARED_COEFFICIENTS, whole.chunks(stride), reduce)
    }
}
