//! Sets of hyperplanes, by their numbers.

use smallvec::{SmallVec, smallvec};

/// A bit for each hyperplane, the first one highest. So sets are ordered by the first hyperplane that
/// only one of them holds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(SmallVec<[u64; 2]>);

const FIRST_BIT: u64 = 1 << 63;

impl Set {
    /// The empty set of an arrangement with this many hyperplanes.
    pub fn empty(hyperplanes: usize) -> Self {
        Self(smallvec![0; hyperplanes.div_ceil(64)])
    }

    pub fn with(mut self, hyperplane: usize) -> Self {
        self.0[hyperplane / 64] |= FIRST_BIT >> (hyperplane % 64);
        self
    }

    pub fn contains(&self, hyperplane: usize) -> bool {
        self.0[hyperplane / 64] & FIRST_BIT >> (hyperplane % 64) != 0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(place, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.leading_zeros())?;
                rest ^= FIRST_BIT >> bit;
                Some(64 * place + bit as usize)
            })
        })
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a | b).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    /// The first hyperplane that is in this set and not in the other.
    pub fn first_outside(&self, other: &Self) -> Option<usize> {
        let mut words = self.0.iter().zip(&other.0).map(|(a, b)| a & !b).enumerate();
        words.find(|(_, word)| *word != 0).map(|(place, word)| 64 * place + word.leading_zeros() as usize)
    }

    /// The image under a permutation of the hyperplanes.
    pub fn permuted(&self, images: &[usize]) -> Self {
        self.iter().fold(Self::empty(images.len()), |set, hyperplane| set.with(images[hyperplane]))
    }
}
