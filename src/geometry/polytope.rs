//! The faces and the volume of the convex hull of some lattice points.
//!
//! As in [`cones`], a result is `None` where numbers or counts outgrow what is worth pursuing.

use super::cones::{self, Ray, Tight, Vector};
use crate::arith::numbers::*;
use std::collections::BTreeSet;

const MOST_FACES: usize = 5000;

pub struct Polytope {
    /// With a last coordinate that makes all their sums equal.
    points: Vec<Vector>,
    /// The points on each of some supporting hyperplanes, which include the facets, as bits.
    supports: Vec<Tight>,
}

impl Polytope {
    /// For distinct points with no negative coordinate.
    pub fn new(mut points: Vec<Vector>) -> Option<Self> {
        let degree = points.iter().map(|point| point.iter().sum::<i64>()).max()?;
        points.iter_mut().for_each(|point| point.push(degree - point.iter().sum::<i64>()));
        let n = points[0].len();
        if n + points.len() > Tight::BITS as usize {
            return None;
        }
        // The hyperplanes are the rays (k, m) of the cone k ≥ 0, m ≤ k·point. The first n inequalities are the signs.
        let first_ray = |axis: usize| {
            let height = points[0].get(axis).copied().unwrap_or(-1);
            let vector = (0..n).map(|i| i64::from(i == axis)).chain([height]).collect();
            Ray { vector, tight: (0..=n).filter(|&i| i != axis).fold(0, |tight, i| tight | 1 << i) }
        };
        let mut rays: Vec<Ray> = (0..=n).map(first_ray).collect();
        for (number, point) in points.iter().enumerate().skip(1) {
            rays = cones::cut(&rays, &[&point[..], &[-1]].concat(), n + number)?;
        }
        let supports: BTreeSet<Tight> = rays.iter().map(|ray| ray.tight >> n).collect();
        (supports.len() <= Tight::BITS as usize).then(|| Self { points, supports: supports.into_iter().collect() })
    }

    fn members(&self, face: Tight) -> Vec<usize> {
        (0..self.points.len()).filter(|i| face >> i & 1 == 1).collect()
    }

    fn whole(&self) -> Tight {
        Tight::MAX >> (Tight::BITS as usize - self.points.len())
    }

    /// The numbers of the points on each face, the polytope itself included.
    pub fn faces(&self) -> Option<Vec<Vec<usize>>> {
        let mut faces = BTreeSet::from([self.whole()]);
        for support in &self.supports {
            faces.extend(faces.iter().map(|face| face & support).filter(|face| *face != 0).collect::<Vec<_>>());
            if faces.len() > MOST_FACES {
                return None;
            }
        }
        Some(faces.into_iter().map(|face| self.members(face)).collect())
    }

    /// n! times its volume in R^n, which is 0 if it lies in a hyperplane.
    pub fn lattice_volume(&self) -> Option<Natural> {
        let n = self.points[0].len() - 1;
        let vertex = |(i, point): (usize, &Vector)| {
            let through = || self.supports.iter().enumerate().filter(|(_, support)| *support >> i & 1 == 1);
            let is_vertex = through().fold(self.whole(), |face, (_, support)| face & support) == 1 << i;
            let tight = through().fold(0, |tight, (number, _)| tight | 1 << number);
            is_vertex.then(|| Ray { vector: [&point[..n], &[1]].concat(), tight })
        };
        let vertices: Vec<Ray> = self.points.iter().enumerate().filter_map(vertex).collect();
        let volume = |(simplex, _): (Vec<usize>, Tight)| {
            let triangle = cones::echelon(simplex.iter().map(|&i| vertices[i].vector.clone()).collect())?;
            Some((0..=n).map(|i| Natural::from(triangle[i][i].unsigned_abs())).product::<Natural>())
        };
        cones::open_cones(&vertices, |_| true)?.into_iter().filter(|(simplex, _)| simplex.len() > n).map(volume).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_has_its_faces_and_its_volume() {
        let points = (0..3).flat_map(|x| (0..4).flat_map(move |y| (1..3).map(move |z| vec![x, y, z])));
        let polytope = Polytope::new(points.collect()).unwrap();
        assert_eq!(polytope.faces().unwrap().len(), 8 + 12 + 6 + 1);
        assert_eq!(polytope.lattice_volume().unwrap(), 6 * 2 * 3u32);
        let segment = Polytope::new(vec![vec![2, 0], vec![1, 1], vec![0, 2]]).unwrap();
        assert_eq!((segment.faces().unwrap().len(), segment.lattice_volume().unwrap()), (3, Natural::ZERO));
    }
}
