//! `tree`, `resolve` and `polygon`.

use super::arguments::{self, TreeFormat};
use super::console::{Console, Exit, Stop};
use super::input;
use crate::algebra::expanded::Conditions;
use crate::arith::hull;
use crate::arith::numbers::*;
use crate::error::{Error, shorten};
use crate::parse::numbers;
use crate::questions::problem::{Method, Problem};
use crate::render::outline::Outline;
use crate::render::{self, SCHEMA};
use crate::univariate::tree::Plan;

pub fn tree(arguments: &arguments::Tree, console: &mut Console) -> Result<Exit, Stop> {
    let (family, p) = (arguments.input.family()?, input::one_prime(&arguments.primes.primes)?);
    let (f, text) = (family.at(Some(&p))?, family.source.text());
    f.univariate("`tree`").map_err(|error| error.followed_by("; `polygon` draws the Newton polygon of a curve"))?;
    let t = arguments.exponent.as_deref().map(|value| input::option("-t", value, numbers::small)).transpose()?;
    let problem = Problem::new(&f, p.clone(), false, None)?;
    let outline = match (arguments.method, t) {
        (Method::Split, Some(_)) => {
            return Err(Error::input("the weighted tree gives Z for all t at once; leave out -t").into());
        }
        (Method::Split, None) => {
            Outline::of_weighted_tree(&problem.weighted_tree()?, arguments.format != TreeFormat::Json)
        }
        (method, _) => Outline::of_tree(
            &problem.tree(method, t.map_or(Plan::CLOSED, |t| Plan::counting(&problem.domain, t)))?,
            usize::MAX,
        ),
    };
    let total = t.map_or_else(|| "Z, with T = p^-s".to_owned(), |t| format!("N_{t}"));
    let title = format!("f = {}, p = {}: the nodes add up to {total}", shorten(&text, 60), shorten(&p.to_string(), 24));
    console.answer(&match arguments.format {
        TreeFormat::Text => outline.text(&title, console.is_terminal),
        TreeFormat::Dot => outline.dot(&title),
        TreeFormat::Svg => outline.svg(&title),
        TreeFormat::Json => render::json_line(&serde_json::json!({
            "schema": SCHEMA, "polynomial": text, "prime": p.to_string(), "t": t.map(|t| t.to_string()),
            "method": arguments.method.name(), "nodes": outline.nodes,
        })),
    })
}

pub fn resolve(arguments: &arguments::Resolve, console: &mut Console) -> Result<Exit, Stop> {
    let options = arguments.time_limit.options()?.local(arguments.local);
    let f = arguments.input.read(&Conditions { form: arguments.form.clone(), ..Conditions::default() }, &options)?;
    console.answer(&f.resolve(&options)?.written(arguments.format, console.is_terminal)?)
}

pub fn polygon(arguments: &arguments::Polygon, console: &mut Console) -> Result<Exit, Stop> {
    let (family, p) = (arguments.input.family()?, arguments.prime.as_deref().map(input::one_prime).transpose()?);
    let f = family.at(p.as_ref())?;
    if f.variables.len() != 2 || f.sparse()?.is_zero() {
        return Err(Error::input(format!(
            "`polygon` is for a non-zero polynomial in two variables, and f has {}",
            f.variables.join(", ")
        ))
        .into());
    }
    p.iter().try_for_each(|p| f.check_prime(p))?;
    let divisible = |c: &Integer| p.as_ref().is_some_and(|p| c.unsigned_abs_ref().divisible_by(p.value()));
    let terms: Vec<_> = f.sparse()?.terms().iter().map(|(m, c)| ((m[0].into(), m[1].into()), divisible(c))).collect();
    let vertices = hull::newton_polygon(&terms.iter().map(|(point, _)| *point).collect::<Vec<_>>());
    console.answer(&render::newton_polygon(
        &format!("Newton polygon of {}", shorten(&family.source.text(), 44)),
        &f.variables,
        &terms,
        &vertices,
    ))
}
