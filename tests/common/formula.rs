//! A formula in p against the series at one prime, by an evaluator that shares nothing with the library's.

use super::{patient, prime, proved, value};
use igusa::{AllPrimes, BigInt, BigRational, Method, Options, Polynomial};

/// The formula, or the exception if there is one, must be the Z that `series` proves at p.
pub fn assert_gives(all: &AllPrimes, f: &Polynomial, p: u64, options: &Options) {
    let series = proved(f, p, options);
    let (zeta, at) = (series.zeta().unwrap(), whole(2) / whole(7));
    match all.exceptional().iter().find(|own| own.prime() == Some(&p.into())) {
        Some(own) => assert_eq!(own.zeta(), Some(zeta), "{f} at {p}"),
        None => {
            let claimed = Evaluator { rest: all.formula().unwrap(), p, all }.sum();
            assert_eq!(claimed, value(zeta.numerator(), &at) / value(zeta.denominator(), &at), "{f} at {p}");
        }
    }
}

pub fn whole(n: impl Into<BigInt>) -> BigRational {
    n.into().into()
}

/// Evaluates a formula at a prime and at T = 2/7.
struct Evaluator<'a> {
    rest: &'a str,
    p: u64,
    all: &'a AllPrimes,
}

impl Evaluator<'_> {
    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> BigRational {
        let mut sum = if self.take("-") { -self.product() } else { self.product() };
        loop {
            match () {
                () if self.take(" + ") => sum += self.product(),
                () if self.take(" - ") => sum -= self.product(),
                () => return sum,
            }
        }
    }

    fn product(&mut self) -> BigRational {
        let mut product = self.power();
        loop {
            match () {
                () if self.take("*") => product *= self.power(),
                () if self.take("/") => product /= self.power(),
                () => return product,
            }
        }
    }

    fn power(&mut self) -> BigRational {
        let base = self.atom();
        if self.take("^") { base.pow(self.atom().to_integer().try_into().unwrap()) } else { base }
    }

    fn until(&mut self, end: &str) -> BigRational {
        let inner = self.sum();
        assert!(self.take(end), "{}", self.rest);
        inner
    }

    fn atom(&mut self) -> BigRational {
        let p = self.p as i64;
        if self.take("(") {
            return self.until(")");
        }
        if self.take("kronecker(") {
            let d = i64::try_from(self.until(", p)").to_integer() % (8 * p)).unwrap();
            let at_two = [0, 1, 0, -1, 0, -1, 0, 1][d.rem_euclid(8) as usize];
            return whole(if p == 2 { at_two } else { (0..p).filter(|x| (x * x - d) % p == 0).count() as i64 - 1 });
        }
        if self.take("gcd(") {
            let k = i64::try_from(self.until(", p - 1)").to_integer()).unwrap();
            return whole((1..=k).filter(|d| k % d == 0 && (p - 1) % d == 0).max().unwrap());
        }
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len()));
        match (word, self.all.point_counts().iter().find(|count| count.name == word)) {
            ("p", _) => whole(p),
            ("T", _) => whole(2) / whole(7),
            (_, Some(count)) => {
                let names: Vec<&str> = count.variables.iter().map(String::as_str).collect();
                let units: String = count.nonzero.iter().map(|g| format!("({g})*")).collect();
                let variety = Polynomial::with_variables(&count.equations.join(", "), &names).unwrap();
                let method = if names.len() < 3 { Method::Brute } else { Method::Digits };
                whole(
                    variety
                        .with_units(&(units + "1"))
                        .unwrap()
                        .count(&prime(self.p), 1, &patient().method(method))
                        .unwrap(),
                )
            }
            _ => whole(word.parse::<BigInt>().unwrap()),
        }
    }
}
