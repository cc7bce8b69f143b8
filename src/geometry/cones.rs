//! Exact polyhedral cones: extreme rays, a partition into open simplicial cones, and lattice points.
//!
//! Every function gives `None` when numbers or counts outgrow what is worth pursuing.

use crate::arith::numbers::*;

pub type Vector = Vec<i64>;
/// A set of inequalities, by their numbers.
pub type Tight = u128;

const MOST_RAYS: usize = 600;
const MOST_CONES: usize = 200_000;
const MOST_POINTS: i128 = 200_000;
/// Entries stay below this, so that sums of their products fit in 128 bits.
const LARGEST_ENTRY: i128 = 1 << 40;

#[derive(Clone)]
pub struct Ray {
    pub vector: Vector,
    /// The inequalities that hold with equality on it.
    pub tight: Tight,
}

fn narrow(entries: impl IntoIterator<Item = i128>) -> Option<Vector> {
    entries.into_iter().map(|x| (x.abs() < LARGEST_ENTRY).then_some(x as i64)).collect()
}

/// Cuts a pointed cone by the inequality normal·x ≥ 0 (one step of the double description method).
pub fn cut(rays: &[Ray], normal: &[i64], number: usize) -> Option<Vec<Ray>> {
    let sides: Vec<i128> = rays
        .iter()
        .map(|ray| ray.vector.iter().zip(normal).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
        .collect();
    let keep = |(ray, &side): (&Ray, &i128)| {
        (side >= 0).then(|| Ray { vector: ray.vector.clone(), tight: ray.tight | Tight::from(side == 0) << number })
    };
    let mut kept: Vec<Ray> = rays.iter().zip(&sides).filter_map(keep).collect();
    for (inside, above) in rays.iter().zip(&sides).filter(|(_, side)| **side > 0) {
        for (outside, below) in rays.iter().zip(&sides).filter(|(_, side)| **side < 0) {
            // Two rays span an edge if no third lies on all the facets that they share.
            let shared = inside.tight & outside.tight;
            if shared.count_ones() as usize + 2 >= normal.len()
                && rays.iter().filter(|ray| ray.tight & shared == shared).count() == 2
            {
                let entries: Vec<i128> = inside
                    .vector
                    .iter()
                    .zip(&outside.vector)
                    .map(|(&a, &b)| above * i128::from(b) - below * i128::from(a))
                    .collect();
                let common = entries.iter().fold(0u128, |common, x| common.gcd(x.unsigned_abs())) as i128;
                kept.push(Ray {
                    vector: narrow(entries.into_iter().map(|x| x / common))?,
                    tight: shared | 1 << number,
                });
            }
        }
    }
    (kept.len() <= MOST_RAYS).then_some(kept)
}

/// Partitions the faces whose tight sets are `wanted` into relatively open simplicial cones, each given
/// by its rays and its face. A face of a wanted face must be wanted.
///
/// This is the pulling triangulation: a face's interior is the union of the cones from its first ray
/// over the simplices of those of its faces that span it together with that ray.
pub fn open_cones(rays: &[Ray], wanted: impl Fn(Tight) -> bool) -> Option<Vec<(Vec<usize>, Tight)>> {
    let mut cones = vec![(Vec::new(), Tight::MAX)];
    let mut next = 0;
    while let Some((members, tight)) = cones.get(next).cloned() {
        for apex in 0..members.last().copied().unwrap_or(rays.len()) {
            let face = tight & rays[apex].tight;
            if wanted(face) && rays[..apex].iter().all(|ray| ray.tight & face != face) {
                cones.push(([&members[..], &[apex]].concat(), face));
            }
        }
        next += 1;
        if cones.len() > MOST_CONES {
            return None;
        }
    }
    Some(cones)
}

/// Brings rows to echelon form by unimodular steps, and drops those that become zero.
pub fn echelon(mut rows: Vec<Vector>) -> Option<Vec<Vector>> {
    let mut done = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        while let Some(least) = (0..rows.len()).filter(|&i| rows[i][column] != 0).min_by_key(|&i| rows[i][column].abs())
        {
            let pivot = rows.swap_remove(least);
            for row in &mut rows {
                *row = less_multiple(row, &pivot, (row[column] / pivot[column]).into())?;
            }
            if rows.iter().any(|row| row[column] != 0) { rows.push(pivot) } else { done.push(pivot) }
        }
    }
    Some(done)
}

pub fn less_multiple(row: &[i64], other: &[i64], times: i128) -> Option<Vector> {
    narrow(row.iter().zip(other).map(|(&a, &b)| i128::from(a) - times * i128::from(b)))
}

/// The lattice points Σ λ_j·v_j with 0 < λ_j ≤ 1, for independent vectors.
pub fn parallelepiped(vectors: &[&Vector]) -> Option<Vec<Vector>> {
    let dimension = vectors[0].len();
    // The point is integral just when the triangular matrix takes λ to integers.
    let triangle = echelon((0..dimension).map(|i| vectors.iter().map(|v| v[i]).collect()).collect())?;
    let diagonal = |j: usize| i128::from(triangle[j][j]);
    let volume = (0..vectors.len())
        .try_fold(1, |volume, j| Some(volume * diagonal(j).abs()).filter(|volume| *volume <= MOST_POINTS))?;
    let mut solutions = vec![vec![0; vectors.len()]];
    for j in (0..vectors.len()).rev() {
        let extend = |known: &Vec<i128>| {
            let (rest, known) =
                (triangle[j].iter().zip(known).map(|(&a, b)| i128::from(a) * b).sum::<i128>(), known.clone());
            (0..diagonal(j).abs()).map(move |z| {
                let mut scaled = known.clone();
                scaled[j] = ((z * volume - rest) / diagonal(j) - 1).rem_euclid(volume) + 1;
                scaled
            })
        };
        solutions = solutions.iter().flat_map(extend).collect();
    }
    let point = |scaled: &Vec<i128>| {
        narrow(
            (0..dimension)
                .map(|i| vectors.iter().zip(scaled).map(|(v, x)| i128::from(v[i]) * x).sum::<i128>() / volume),
        )
    };
    solutions.iter().map(point).collect()
}
