//! A program against the library of version 0.1.0, which uses each of its public items. It must never change.

use igusa::{
    BigInt, BigRational, BigUint, Error, ErrorKind, Method, Options, Pole, Polynomial, Prime, RationalFunction,
    ResidueClass, Series, Status,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

fn is_value<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_choice<T: Copy + Eq>() {}
fn is_key<T: Eq + Hash>() {}
fn is_ordered<T: Ord>() {}
fn is_text<T: FromStr<Err = Error> + Display>() {}
fn is_stored<T: serde::Serialize + serde::de::DeserializeOwned + Display>() {}
fn is_error<T: std::error::Error>() {}

/// The traits, which the compiler checks.
const _: &[fn()] = &[
    is_value::<(Error, ErrorKind, Method, Options, Pole, Polynomial)>,
    is_value::<(Prime, RationalFunction, ResidueClass, Series, Status)>,
    is_choice::<(ErrorKind, Method, Status)>,
    is_key::<(Prime, ResidueClass)>,
    is_ordered::<Prime>,
    is_text::<Prime>,
    is_text::<Polynomial>,
    is_stored::<Status>,
    is_error::<Error>,
];

fn fraction(above: i32, below: i32) -> BigRational {
    BigRational::new(BigInt::from(above), BigInt::from(below))
}

#[test]
fn counts_and_roots() -> Result<(), Error> {
    let (f, p) = (Polynomial::from_coefficients([-9, 0, 1])?, Prime::new(3u32)?);
    assert_eq!((f.to_string(), p.to_string(), p.value()), ("x^2 - 9".into(), "3".into(), BigUint::from(3u32)));
    for method in [Method::default(), Method::Auto, Method::Digits, Method::Ideals, Method::Split, Method::Brute] {
        assert_eq!(f.count(&p, 5, &Options::default().method(method))?, BigUint::from(6u32));
    }
    assert_eq!(f.count_modulo(&120u32.into(), &Options::new())?, 8u32.into());
    let classes: Vec<ResidueClass> = f.roots(&p, 5)?;
    let pairs: Vec<(BigUint, BigUint)> = classes.into_iter().map(|class| (class.residue, class.modulus)).collect();
    assert_eq!(pairs, [(3u32.into(), 81u32.into()), (78u32.into(), 81u32.into())]);
    Ok(())
}

#[test]
fn series_and_fits() -> Result<(), Error> {
    let (f, p): (Polynomial, Prime) = ("x^2".parse()?, "2^2 - 1".parse()?);
    let series: Series = f.series(&p, &Options::new().terms(4))?;
    let (poincare, zeta): (&RationalFunction, &RationalFunction) = series.poincare().zip(series.zeta()).unwrap();
    assert_eq!(poincare.to_string(), "(1 + x) / (1 - 3*x^2)");
    assert_eq!(zeta.numerator(), [fraction(2, 3)]);
    assert_eq!(zeta.denominator(), [fraction(1, 1), fraction(0, 1), fraction(-1, 3)]);
    let [Pole { real_part, order, .. }] = series.poles() else { panic!("there is one line of poles") };
    assert_eq!((real_part, *order), (&fraction(-1, 2), 1u64));
    assert_eq!(series.counts(), [1u32, 1, 3, 3, 9].map(BigUint::from));
    assert_eq!((series.status(), series.note(), series.terms_needed()), (Status::Proved, None::<&str>, None::<u64>));
    let fitted = f.fit(&p, &Options::new())?;
    assert!(fitted.zeta() == Some(zeta) && fitted.poles() == series.poles());

    let short = Polynomial::from_str("x^2 - p^40")?.fit(&p, &Options::new().terms(30))?;
    assert_eq!((short.status(), short.terms_needed()), (Status::Insufficient, Some(46)));
    assert!(short.poincare().is_none() && short.note().is_some() && short.status() != Status::Conjectured);
    assert!(Polynomial::from_str("0")?.series(&p, &Options::new())?.zeta().unwrap().numerator().is_empty());
    Ok(())
}

#[test]
fn several_variables_and_errors() -> Result<(), Error> {
    let (f, p) = (Polynomial::with_variables("alpha^2 - beta^3", &["alpha", "beta"])?, Prime::new(5u32)?);
    let variables: &[String] = f.variables();
    assert_eq!(variables, ["alpha", "beta"]);
    let local = Options::new().local(true).terms(2).time_limit(Duration::MAX);
    assert_eq!(f.series(&p, &local)?.counts(), [1u32, 1, 25].map(BigUint::from));
    let kind = |outcome: Result<BigUint, Error>| outcome.unwrap_err().kind();
    assert_eq!(kind(f.count_modulo(&6u32.into(), &local)), ErrorKind::Input);
    assert_eq!(kind(f.count_modulo(&0u32.into(), &Options::new())), ErrorKind::Input);
    assert_eq!(kind(f.count(&p, u64::MAX, &local)), ErrorKind::Limit);
    assert_ne!(Prime::new(561u32).unwrap_err().kind(), ErrorKind::Failure);
    // A fault of the expansion shows only when a question is asked.
    assert_eq!(kind(Polynomial::from_str("1/x")?.count(&p, 1, &Options::new())), ErrorKind::Input);
    Ok(())
}
