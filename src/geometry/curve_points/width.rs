//! A monomial change of coordinates that gives a curve in the torus its least degree in y.
//!
//! GL₂(Z) acts on the torus by bijections. The degree in y after a change is the width of the Newton polygon along
//! a primitive vector. That width is a seminorm, whose shortest basis Gauss's reduction finds (Kaib and Schnorr).

use crate::algebra::bivariate;
use crate::algebra::sparse::Sparse;

type Direction = [i64; 2];

/// A polynomial with no monomial factor and as many zeros in the torus as f, whose degrees in y and then in x are least.
pub fn narrowest(f: &Sparse) -> Sparse {
    let heights = |[a, b]: Direction| f.terms().iter().map(move |(m, _)| a * i64::from(m[0]) + b * i64::from(m[1]));
    let lowest = |direction| heights(direction).min().unwrap_or(0);
    let width = |direction| heights(direction).max().unwrap_or(0) - lowest(direction);
    let (mut long, mut short) = ([1, 0], [0, 1]);
    loop {
        if width(short) > 0 {
            let sheared = |k: i64| [long[0] + k * short[0], long[1] + k * short[1]];
            // The width is convex in k, and by the triangle inequality it is least within this reach.
            let reach = 2 * width(long) / width(short) + 1;
            let (mut low, mut high) = (-reach, reach);
            while low < high {
                let middle = (low + high).div_euclid(2);
                if width(sheared(middle)) <= width(sheared(middle + 1)) { high = middle } else { low = middle + 1 }
            }
            if width(sheared(low)) < width(long) {
                long = sheared(low);
            }
        }
        if width(long) >= width(short) {
            break;
        }
        (long, short) = (short, long);
    }
    let (left, bottom) = (lowest(long), lowest(short));
    let exponents = heights(long).zip(heights(short)).map(|(i, j)| [(i - left) as u32, (j - bottom) as u32]);
    bivariate::from_terms(exponents.zip(f.coefficients().cloned()))
}
