//! P and Z multiplied out, as CSV and the algebra systems get them.

use super::Format;
use super::expression::{Writer, product, quotient};
use super::math::Math;
use super::ratio::Ratio;
use super::record::{Factor, Function, Record, TermForm};

/// P or Z, ready to write.
pub struct Quotient<'a> {
    pub name: &'static str,
    pub variable: &'static str,
    body: Body<'a>,
}

enum Body<'a> {
    Dense { numerator: &'a [String], factors: Vec<(&'a [String], u64)> },
    Terms { form: &'a TermForm, prime: &'a str },
}

impl Quotient<'_> {
    pub(super) fn written(&self, format: Format) -> String {
        let writer = Writer { format, variable: self.variable };
        match &self.body {
            Body::Dense { numerator, factors } => {
                let factors = factors.iter().map(|(factor, exponent)| (writer.polynomial(factor), *exponent));
                quotient(writer.polynomial(numerator), &product(factors))
            }
            Body::Terms { form, prime } => {
                quotient(writer.term_sum(&form.numerator, prime), &writer.binomials(&form.denominator, prime))
            }
        }
    }

    /// As it would be typed.
    pub fn plain(&self) -> String {
        self.written(Format::Text)
    }

    /// For typesetting.
    pub(super) fn ratio(&self) -> Ratio {
        let monomial = |power: i64, degree: u64| {
            Math::product([Math::name("p").raised(power), Math::name(self.variable).raised_to(Math::number(degree))])
        };
        match &self.body {
            Body::Dense { numerator, factors } => {
                let terms = |coefficients: &[String]| -> Vec<_> {
                    let present = (0..).zip(coefficients).filter(|(_, c)| *c != "0");
                    present.map(|(degree, c)| Math::decimal_term(c, monomial(0, degree))).collect()
                };
                let below = factors.iter().map(|(factor, e)| Math::sum(terms(factor)).raised_to(Math::number(e)));
                Ratio { front: Vec::new(), terms: terms(numerator), below: below.collect() }
            }
            Body::Terms { form, .. } => {
                let terms =
                    form.numerator.iter().map(|t| Math::decimal_term(&t.coefficient, monomial(t.power, t.degree)));
                let below = form.denominator.iter().map(|b| Math::one_minus(monomial(b.power, b.degree), b.exponent));
                Ratio { front: Vec::new(), terms: terms.collect(), below: below.collect() }
            }
        }
    }
}

impl Record {
    fn body<'a>(
        &'a self,
        dense: &'a Option<Function>,
        terms: &'a Option<TermForm>,
        side: fn(&Factor) -> &[String],
    ) -> Option<Body<'a>> {
        let Some(function) = dense else { return terms.as_ref().map(|form| Body::Terms { form, prime: &self.prime }) };
        let mut factors: Vec<_> = self.denominator_factors.iter().map(|f| (side(f), f.exponent)).collect();
        if factors.is_empty() && function.denominator.len() > 1 {
            factors.push((&function.denominator, 1));
        }
        Some(Body::Dense { numerator: &function.numerator, factors })
    }

    pub fn poincare_quotient(&self) -> Option<Quotient<'_>> {
        let body = self.body(&self.poincare, &self.poincare_terms, |factor| &factor.poincare)?;
        Some(Quotient { name: "P", variable: "x", body })
    }

    pub fn zeta_quotient(&self) -> Option<Quotient<'_>> {
        let body = self.body(&self.zeta, &self.zeta_terms, |factor| &factor.zeta)?;
        Some(Quotient { name: "Z", variable: "T", body })
    }

    pub(super) fn quotients(&self) -> impl Iterator<Item = Quotient<'_>> {
        self.poincare_quotient().into_iter().chain(self.zeta_quotient())
    }
}
