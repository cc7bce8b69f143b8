//! The Newton polygon.

use super::{Options, Polynomial, Prime};
use crate::error::{Error, shorten};
use crate::questions::polygon::{Polygon, polygon};
use crate::render;

/// The characters of f that fit in the title.
const TITLE_CHARACTERS: usize = 44;

impl Polynomial {
    /// The Newton polygon of a curve, as SVG. The terms that a given prime divides are drawn hollow.
    ///
    /// # Errors
    /// Unless it is one non-zero polynomial in two variables; or if p divides a denominator.
    pub fn newton_polygon(&self, p: Option<&Prime>, options: &Options) -> Result<String, Error> {
        let p = p.map(|p| &p.0);
        let Polygon { terms, vertices } = options.watched(|| {
            let f = self.at(p, options)?;
            options.setting.in_time(|| polygon(&f, p))
        })?;
        let title = format!("Newton polygon of {}", shorten(&self.to_string(), TITLE_CHARACTERS));
        Ok(render::newton_polygon(&title, self.variables(), &terms, &vertices))
    }
}
