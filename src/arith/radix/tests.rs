use super::shift::Shift;
use super::*;
use crate::arith::numbers::*;
use crate::arith::random::Random;

/// By synthetic division over Z.
fn plain_head(f: &[Integer], a: &Natural, p: &Natural, [precision, slope]: [u64; 2]) -> Vec<Natural> {
    let (mut g, a) = (f.to_vec(), Integer::from(a));
    for i in (0..g.len()).flat_map(|done| (done + 1..f.len()).rev()) {
        let above = &g[i] * &a;
        g[i - 1] += above;
    }
    let moduli = (1..=precision).rev().step_by(slope as usize).map(|e| Integer::from(p.pow(e)));
    g.iter().zip(moduli).map(|(c, m)| c.mod_op(m).unsigned_abs()).collect()
}

/// One of any signs and sizes, and one whose digits are half the base, which grow the fastest.
fn polynomials(length: usize, modulus: &Natural, random: &mut Random) -> [Vec<Integer>; 2] {
    let bound = Natural::ONE << (300 * random.below(90) + 1);
    let signed = |_| Integer::from_sign_and_abs(random.below(2) == 0, random.natural_below(&bound));
    [(0..length).map(signed).collect(), vec![Integer::from(modulus >> 1u32); length + 3]]
}

fn signed(f: &[Integer]) -> impl ExactSizeIterator<Item = (&Natural, bool)> + DoubleEndedIterator {
    f.iter().map(|c| (c.unsigned_abs_ref(), *c < 0))
}

#[test]
fn digits_in_lanes_shift_exactly_at_every_level() {
    let mut random = Random::new(22);
    for (p, centre, taper) in [
        (2u64, 1u64, [900, 1]),
        (2, 31, [700, 5]),
        (3, 8, [241, 2]),
        (5, 4, [128, 1]),
        (7, 6, [1, 1]),
        (23, 22, [90, 1]),
    ] {
        let (p, centres) = (Natural::from(p), [0, centre].map(Natural::from));
        for f in polynomials(97, &(&p).pow(taper[0]), &mut random) {
            let expected = centres.each_ref().map(|a| plain_head(&f, a, &p, taper));
            for level in FusedLevel::available() {
                let shift = Shift::new(&p, &centres.each_ref(), head_length(f.len(), taper), taper, level).unwrap();
                assert_eq!(shift.heads(signed(&f)), expected, "p = {p} at {level:?}");
            }
        }
    }
}

#[test]
fn centres_in_lanes_shift_exactly_at_every_level() {
    let mut random = Random::new(26);
    for (p, precision, length) in [(5u64, 16, 40), (10_007, 9, 3), (1_000_003, 1, 20), ((1 << 26) - 5, 6, 60)] {
        let centres: Vec<Natural> = (0..9).map(|_| random.below(p)).chain([0, p - 1]).map(Natural::from).collect();
        let (p, centres) = (Natural::from(p), centres.iter().collect::<Vec<_>>());
        for f in polynomials(length, &(&p).pow(precision), &mut random) {
            let expected: Vec<_> = centres.iter().map(|a| plain_head(&f, a, &p, [precision, 1])).collect();
            for level in FusedLevel::available() {
                let found = residues::heads(signed(&f), &centres, &p, precision, level);
                assert_eq!(found.as_ref(), Some(&expected), "p = {p} at {level:?}");
            }
        }
    }
}

#[test]
fn rows_of_words_shift_exactly() {
    let (mut random, two) = (Random::new(27), Natural::from(2u32));
    for (centre_bits, taper) in [(0u32, [70u64, 1]), (64, [640, 64]), (200, [1000, 33]), (300, [65, 64])] {
        let centre = random.natural_below(&(Natural::ONE << centre_bits));
        for f in polynomials(25, &(Natural::ONE << taper[0]), &mut random) {
            let length = head_length(f.len(), taper);
            assert_eq!(two_adic::head(signed(&f), &centre, length, taper), plain_head(&f, &centre, &two, taper));
        }
    }
}
