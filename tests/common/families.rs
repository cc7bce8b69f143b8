//! Seeded quadrics, sums of powers and arrangements.

use super::Random;

const CAPITALS: [&str; 4] = ["X", "Y", "Z", "W"];

/// A quadric, a sum of powers or an arrangement, as `kind` is 0, 1 or 2 mod 3. It is in n capital letters.
pub fn member(random: &mut Random, kind: u64, n: usize) -> String {
    let coefficient = |random: &mut Random| format!("{}*p^{}", random.coefficient(), random.below(2) * random.below(4));
    let variable = |random: &mut Random| random.pick(&CAPITALS[..n]);
    let constant = format!("{}*{}", random.below(2), coefficient(random));
    let parts: Vec<String> = match kind % 3 {
        0 => {
            let term = |random: &mut Random| {
                let second = if random.below(5) == 0 { "1" } else { variable(random) };
                format!("{}*{}*{second}", coefficient(random), variable(random))
            };
            (0..2 * n).map(|_| term(random)).collect()
        }
        1 => CAPITALS[..n]
            .iter()
            .map(|x| format!("{}*{x}^{}", coefficient(random), random.pick(&[2, 2, 3, 3, 4, 6])))
            .collect(),
        _ => {
            let form = |random: &mut Random| {
                let terms: Vec<String> =
                    CAPITALS[..n].iter().map(|x| format!("({})*{x}", random.below(5) as i64 - 2)).collect();
                format!("(5*X + {} + {})^{}", terms.join(" + "), random.below(2) * random.below(9), 1 + random.below(2))
            };
            return (0..2 + random.below(3)).map(|_| form(random)).collect::<Vec<_>>().join("*");
        }
    };
    format!("{} + {constant}", parts.join(" + "))
}
