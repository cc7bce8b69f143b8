//! The embedded resolution of a plane curve.

use super::setting::Setting;
use crate::algebra::expanded::{Expanded, Shape};
use crate::error::{Error, Result};
use crate::multivariate::curves::Divisor;
use crate::multivariate::{Integral, Weight};
use crate::work;

/// The resolution over Q̄ of the zeros of f and of its form, above the origin alone if the setting is local.
pub fn resolve(f: &Expanded, setting: &Setting) -> Result<Divisor> {
    let refuse = |fault: &str| Err(Error::input(format!("`resolve` {fault}")));
    let curve = match (&f.shape, &f.equations()[..]) {
        _ if f.variables.len() > 2 => {
            return refuse(&format!("is for a plane curve, and f has {}", f.variables.join(", ")));
        }
        _ if f.conditions.narrows() => return refuse("takes no condition on the points, since it has no prime"),
        (Shape::One(_) | Shape::Several(_), [curve]) => curve.clone(),
        _ => return refuse("is for one polynomial, and not for a system"),
    };
    if curve.is_zero() {
        return refuse("is for a curve, and f is zero");
    }
    let with_form = |integral: Integral, form| integral.times(form, Weight { degree: 0, power: 1 });
    let integral = f.conditions.form.iter().fold(Integral::of(&curve, 2, setting.local), with_form);
    work::report(|| "resolving the curve".to_owned());
    setting.in_time(|| Divisor::new(&integral))
}
