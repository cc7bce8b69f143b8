//! Prints the Poincaré series and the poles of a polynomial: `cargo run --example poincare -- "x^2 - y^3" 5`.

use igusa::{Error, Options, Polynomial, Prime};

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let f: Polynomial = arguments.next().as_deref().unwrap_or("x^2*(x - 9)").parse()?;
    let p: Prime = arguments.next().as_deref().unwrap_or("3").parse()?;
    let series = f.series(&p, &Options::new())?;
    println!("{f} at {p}: {}", series.status());
    if let Some(poincare) = series.poincare() {
        println!("P(x) = {poincare}");
    }
    for pole in series.poles() {
        println!("poles of order {} at Re s = {}", pole.order, pole.real_part);
    }
    Ok(())
}
