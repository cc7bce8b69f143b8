//! Shows how many terms a fit needs as two roots draw together.

use igusa::{Error, Options, Polynomial, Prime};

fn main() -> Result<(), Error> {
    let p = Prime::new(3u32)?;
    for k in [4, 20, 40, 80] {
        let f: Polynomial = format!("x^2 - p^{k}").parse()?;
        let fit = f.fit(&p, &Options::new().terms(30))?;
        match fit.terms_needed() {
            Some(needed) => println!("{f}: 30 terms mislead, and {needed} are needed"),
            None => println!("{f}: 30 terms give a {} fit", fit.status()),
        }
    }
    Ok(())
}
