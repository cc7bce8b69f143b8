//! Products modulo x^n − 1 and eight primes at once, a prime to a lane.
//!
//! The length is a short, odd leaf times a power of 2. The transform splits x^n − 1 down to the factors x^leaf − w, and the
//! products modulo those are taken by the schoolbook rule. Its levels and their bounds are those of [`butterflies`].

use crate::arith::lane_primes::Primes;
use crate::arith::ntt::butterflies::{self, CACHED};
use crate::arith::simd::lazy_sum::LazySum;
use crate::arith::simd::{Block, LaneModulus, Lanes};

/// A longer leaf costs more than the level that it saves.
const LONGEST_LEAF: usize = 7;

/// The leaf of the shortest length from `length` on, and that length.
pub fn shape(length: usize) -> (usize, usize) {
    let size = length.next_multiple_of(length.div_ceil(LONGEST_LEAF).next_power_of_two());
    (size >> size.trailing_zeros(), size)
}

/// The roots of unity for one block of primes.
pub struct Cyclic {
    pub primes: &'static Primes,
    leaf: usize,
    /// Run j of any level splits x^2m − w[j]² into x^m − w[j] and x^m + w[j]. Each root comes with its inverse.
    roots: Vec<[Block; 2]>,
}

impl Cyclic {
    /// For lengths up to `size`.
    #[inline(always)]
    pub fn new<V: Lanes>(primes: &'static Primes, leaf: usize, size: usize) -> Self {
        let (m, mut roots) = (primes.modulus::<V>(), vec![[V::splat(1.0).store(); 2]]);
        for step in &primes.roots()[..(size / leaf / 2).max(1).ilog2() as usize] {
            for i in 0..roots.len() {
                let (root, inverse) =
                    (m.mul(V::load(&roots[i][0]), V::load(&step[0])), m.mul(V::load(&roots[i][1]), V::load(&step[1])));
                roots.push([m.reduce(root).store(), m.reduce(inverse).store()]);
            }
        }
        Self { primes, leaf, roots }
    }

    /// Two levels on each run of `span` leaves; the first run is number `first` of its level.
    #[inline(always)]
    fn pass<V: Lanes, const FORWARD: bool>(&self, m: LaneModulus<V>, data: &mut [Block], span: usize, first: usize) {
        let side = usize::from(!FORWARD);
        for (j, run) in (first..).zip(data.chunks_exact_mut(span * self.leaf)) {
            let w = &self.roots;
            let roots = [V::load(&w[j][side]), V::load(&w[2 * j][side]), V::load(&w[2 * j + 1][side])];
            butterflies::two_levels::<V, FORWARD>(m, run, roots);
        }
    }

    /// The leaves in all, in the widest span that passes can start from, and in a piece that the cache holds.
    #[inline(always)]
    fn spans(&self, length: usize) -> [usize; 3] {
        let leaves = length / self.leaf;
        [leaves, butterflies::widest_span(leaves), leaves.min(if self.leaf == 1 { CACHED } else { CACHED / 4 })]
    }

    #[inline(always)]
    pub fn forward<V: Lanes>(&self, m: LaneModulus<V>, data: &mut [Block]) {
        let [leaves, widest, chunk] = self.spans(data.len());
        if widest < leaves {
            butterflies::top_level(m, data);
        }
        for start in (0..leaves).step_by(chunk) {
            let mut span = widest;
            while span >= 4 {
                if start & (span - 1) == 0 {
                    let piece = &mut data[start * self.leaf..(start + span.max(chunk)) * self.leaf];
                    self.pass::<V, true>(m, piece, span, start >> span.ilog2());
                }
                span /= 4;
            }
        }
    }

    /// Undoes [`Self::forward`], but for a factor: the number of leaves.
    #[inline(always)]
    pub fn backward<V: Lanes>(&self, m: LaneModulus<V>, data: &mut [Block]) {
        let [leaves, widest, chunk] = self.spans(data.len());
        for end in (chunk..=leaves).step_by(chunk) {
            let mut span = 4;
            while span <= widest && end & (span - 1) == 0 {
                let start = end - span.max(chunk);
                self.pass::<V, false>(m, &mut data[start * self.leaf..end * self.leaf], span, start >> span.ilog2());
                span *= 4;
            }
        }
        if widest < leaves {
            butterflies::top_level(m, data);
        }
    }

    /// Multiplies a transformed sequence by another, or else by itself.
    #[inline(always)]
    pub fn multiply<V: Lanes>(&self, m: LaneModulus<V>, data: &mut [Block], other: Option<&[Block]>) {
        match self.leaf {
            1 => {
                for i in 0..data.len() {
                    let a = V::load(&data[i]);
                    data[i] = m.mul(a, if let Some(other) = other { V::load(&other[i]) } else { m.reduce(a) }).store();
                }
            }
            3 => self.multiply_leaves::<V, 3>(m, data, other),
            5 => self.multiply_leaves::<V, 5>(m, data, other),
            _ => self.multiply_leaves::<V, LONGEST_LEAF>(m, data, other),
        }
    }

    /// A product is of one value below 2p and one below 0.54p, so seven of them fit a [`LazySum`].
    #[inline(always)]
    fn multiply_leaves<V: Lanes, const N: usize>(
        &self,
        m: LaneModulus<V>,
        data: &mut [Block],
        other: Option<&[Block]>,
    ) {
        let (zero, others) = (V::splat(0.0), other.map(|other| other.as_chunks::<N>().0));
        for (number, leaf) in data.as_chunks_mut::<N>().0.iter_mut().enumerate() {
            let root = V::load(&self.roots[number / 2][0]);
            let turn = if number % 2 == 0 { root } else { zero.sub(root) };
            // What wraps around x^N is multiplied by the leaf's root.
            let (mut a, mut b, mut turned) = ([zero; N], [zero; N], [zero; N]);
            for i in 0..N {
                a[i] = V::load(&leaf[i]);
                b[i] = if let Some(others) = others { V::load(&others[number][i]) } else { m.reduce(a[i]) };
                turned[i] = m.mul(b[i], turn);
            }
            for k in 0..N {
                let mut sum = LazySum::new(zero);
                for i in 0..N {
                    sum = sum.plus(a[i], if i <= k { b[k - i] } else { turned[k + N - i] });
                }
                leaf[k] = sum.total(m).store();
            }
        }
    }
}
