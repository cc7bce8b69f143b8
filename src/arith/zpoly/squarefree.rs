//! Squarefree decomposition over Z: Yun's algorithm modulo word primes, then Chinese remaindering.
//!
//! Only the parts are reconstructed, and they are often much shorter than f. They are accepted
//! once they multiply to f; they are squarefree and coprime because their images are.
//! If the repeated parts show first, the last part is [a quotient](super::simple_part).

use super::identity::is_product;
use super::simple_part::Division;
use super::yun_lanes::{self, Cut};
use super::{Chinese, ZPoly, nonzero, primitive, word_fields};
use crate::arith::lane_primes;
use crate::arith::numbers::*;
use crate::arith::poly::{self, Poly};
use crate::arith::prime::Prime;
use crate::arith::ring::{Residues, Word};
use crate::arith::simd::{FusedLevel, LANES};
use crate::work;

/// Most polynomials are squarefree. From this degree on, that is shown sooner modulo the short prime.
const LONG_DEGREE: usize = 100;
const SHORT_PRIME: u64 = (1 << 36) - 5;

/// The product of the irreducible factors that have one multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub polynomial: ZPoly,
    pub multiplicity: u64,
}

/// The primitive parts of a non-zero f, by ascending multiplicity. The content is left out.
pub fn squarefree(f: &[Integer]) -> Vec<Part> {
    let zeros = f.iter().take_while(|c| **c == 0).count();
    let mut parts = in_powers(&f[zeros..]);
    if zeros > 0 {
        match parts.binary_search_by_key(&(zeros as u64), |part| part.multiplicity) {
            Ok(i) => parts[i].polynomial.insert(0, Integer::ZERO),
            Err(i) => {
                parts.insert(i, Part { polynomial: vec![Integer::ZERO, Integer::ONE], multiplicity: zeros as u64 })
            }
        }
    }
    parts
}

/// If f(x) = g(x^k) and f(0) ≠ 0, the parts of f are those of g at x^k.
fn in_powers(f: &[Integer]) -> Vec<Part> {
    let stride = nonzero(f).fold(0, |stride, (i, _)| stride.gcd(i)).max(1);
    let spread = |Part { polynomial: g, multiplicity }| {
        let mut polynomial = vec![Integer::ZERO; (g.len() - 1) * stride + 1];
        polynomial.iter_mut().step_by(stride).zip(g).for_each(|(place, c)| *place = c);
        Part { polynomial, multiplicity }
    };
    decompose(primitive(f.iter().step_by(stride).cloned().collect())).into_iter().map(spread).collect()
}

/// A multiple of every number whose e-th power divides `lead`. The shorter it is, the fewer primes a part needs.
fn bound_on_root(lead: &Integer, e: u64) -> Natural {
    const SMALL_PRIMES: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];
    let excess = |q: Prime| q.valuation(lead.unsigned_abs_ref()).map_or(Natural::ONE, |v| q.power(v - v / e));
    lead.unsigned_abs_ref().div_exact(SMALL_PRIMES.map(Prime::known).into_iter().map(excess).product::<Natural>())
}

fn decompose(f: ZPoly) -> Vec<Part> {
    let [_, .., lead] = &f[..] else { return Vec::new() };
    let short_field = (f.len() > LONG_DEGREE).then(|| Word::new(SHORT_PRIME));
    let mut primes = Images { f: &f, words: short_field.into_iter().chain(word_fields()), cut: None, blocks_used: 0 };
    let (mut shape, mut known): (Vec<(usize, u64)>, _) = (Vec::new(), Chinese::new(0));
    let (mut leads, mut division) = (Vec::new(), None);
    loop {
        for (field, parts) in primes.more(if shape.is_empty() { 0 } else { known.modulus.limb_count() }) {
            if let [(_, 1)] = parts[..] {
                drop(primes);
                return vec![Part { polynomial: f, multiplicity: 1 }];
            }
            // An unlucky prime merges roots, so the true shape has the most distinct roots.
            let seen: Vec<(usize, u64)> = parts.iter().map(|(g, e)| (g.len(), *e)).collect();
            let roots = |shape: &[(usize, u64)]| shape.iter().map(|(length, _)| length - 1).sum::<usize>();
            if roots(&seen) > roots(&shape) {
                (shape, known) = (seen, Chinese::new(parts.iter().map(|(g, _)| g.len()).sum()));
                leads = parts.iter().map(|(_, e)| bound_on_root(lead, *e)).collect();
                division = Some(Division::new(&f));
            } else if seen != shape {
                continue;
            }
            let scaled =
                parts.iter().zip(&leads).flat_map(|((g, _), lead)| poly::scale(&field, g, &field.reduce(lead)));
            known.absorb(&field, &scaled.collect::<Vec<u64>>());
        }
        let mut rest = &known.values[..];
        let images: Vec<(&[Integer], u64)> =
            shape.iter().filter_map(|&(length, e)| Some((rest.split_off(..length)?, e))).collect();
        if let Some(parts) = division.as_mut().and_then(|division| division.attempt(&images, &known.modulus)) {
            return parts;
        }
        if known.looks_settled() {
            let part =
                |&(g, multiplicity): &(&[Integer], u64)| Part { polynomial: primitive(g.to_vec()), multiplicity };
            let parts: Vec<Part> = images.iter().map(part).collect();
            if is_product(&f, &parts.iter().map(|part| (&part.polynomial, part.multiplicity)).collect::<Vec<_>>()) {
                return parts;
            }
        }
    }
}

/// The monic parts of a polynomial over a field, with their multiplicities.
pub(super) type Image = Vec<(Poly<Word>, u64)>;

/// The parts of f modulo one prime after another.
struct Images<'a, I> {
    f: &'a [Integer],
    words: I,
    cut: Option<Cut>,
    blocks_used: usize,
}

impl<I: Iterator<Item = Word>> Images<'_, I> {
    /// Below this degree, a prime takes less time than sharing it among threads or lanes.
    const SHARED_DEGREE: usize = 12;

    /// A batch in proportion to the `words` that are known. The first prime comes alone, since it settles most inputs.
    fn more(&mut self, words: u64) -> Vec<(Word, Image)> {
        let (f, batch) = (self.f, (words as usize / 8).clamp(1, 16));
        let blocks = self.blocks_used..lane_primes::MOST_BLOCKS.min(self.blocks_used + batch.div_ceil(LANES / 2));
        let suits_lanes = words > 0 && (Self::SHARED_DEGREE..=yun_lanes::MOST_DEGREE).contains(&(f.len() - 1));
        let mut images = Vec::new();
        if let Some(level) = FusedLevel::best().filter(|_| suits_lanes) {
            let cut = &*self.cut.get_or_insert_with(|| Cut::new(f));
            self.blocks_used = blocks.end;
            let found = work::map(true, blocks.map(lane_primes::primes), |primes| {
                cut.parts(primes, level).map(|parts| primes.fields.into_iter().zip(parts))
            });
            images.extend(found.into_iter().flatten().flatten());
        }
        if !images.is_empty() {
            return images;
        }
        let fields = self.words.by_ref().filter(|field| field.reduce_signed(&f[f.len() - 1]) != 0).take(batch);
        work::map(f.len() > Self::SHARED_DEGREE, fields, |field| (field, yun(&field, &poly::reduce_signed(&field, f))))
    }
}

/// The monic parts of f over a field whose characteristic exceeds its degree.
fn yun(field: &Word, f: &[u64]) -> Image {
    let quotient = |a: &[u64], b: &[u64]| poly::div_rem_monic(field, a, b).0;
    let slope = poly::derivative(field, f);
    let repeated = poly::gcd(field, f, &slope);
    let (mut rest, mut slope) = (quotient(f, &repeated), quotient(&slope, &repeated));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while rest.len() > 1 {
        multiplicity += 1;
        let excess = poly::sub(field, &slope, &poly::derivative(field, &rest));
        let part = poly::gcd(field, &rest, &excess);
        (rest, slope) = (quotient(&rest, &part), quotient(&excess, &part));
        if part.len() > 1 {
            parts.push((part, multiplicity));
        }
    }
    parts
}
