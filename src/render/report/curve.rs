//! The Newton polygon and the resolution graph of a plane curve, made from the text that its record holds.

use crate::algebra::expanded::Conditions;
use crate::arith::decimal::integer;
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::shorten;
use crate::parse::Source;
use crate::questions::polygon::{Polygon, polygon};
use crate::questions::resolve::resolve;
use crate::questions::setting::Setting;
use crate::render::family::Member;
use crate::render::resolution::Graph;
use crate::render::{escape, plot};

/// A curve is resolved if its degree times its terms, and the bits of its coefficients, are within these bounds.
/// They are no time limit, so that the page is the same on every machine.
const RESOLVED_SIZE: u64 = 400;
const RESOLVED_BITS: u64 = 512;
/// Larger pictures than these cannot be read.
const DRAWN_TERMS: usize = 200;
const DRAWN_COMPONENTS: usize = 40;
const POLYGON_SIZE: (f64, f64) = (230.0, 230.0);
/// A caption quotes this many digits of a prime.
const QUOTED_DIGITS: usize = 24;

pub fn gallery(figures: &[String]) -> String {
    format!(
        "<h3>Newton polygons and resolution graphs</h3>\n<p class=\"quiet\">The resolution is over the algebraic numbers. \
         Each curve carries its (<i>N</i>, <i>ν</i>), and an arrow is a branch of a strict transform.</p>\n\
         <div class=\"curves\">\n{}</div>\n",
        figures.concat()
    )
}

/// Absent unless it is a curve. One that depends on p is drawn at the given prime.
pub fn figure(member: &Member, prime: Option<&Natural>) -> Option<String> {
    let problem = Some(&member.problem).filter(|problem| problem.dimension() == 2 && !problem.system)?;
    let conditions = Conditions { form: problem.form.clone(), ..Conditions::default() };
    let source =
        Source::with_conditions(&problem.polynomial, &conditions, &problem.variables, &member.parameter_names())
            .ok()?;
    let values: Vec<Integer> = member.parameters.iter().map(|(_, value)| integer(value)).collect::<Option<_>>()?;
    let prime = prime.filter(|_| source.uses_prime()).and_then(|p| Prime::new(p.clone()).ok());
    let f = source.expand(prime.as_ref(), &values).ok()?;

    let Polygon { terms, vertices } = polygon(&f, None).ok().filter(|polygon| polygon.terms.len() <= DRAWN_TERMS)?;
    let mut pictures = plot::newton_polygon_in(POLYGON_SIZE, "Newton polygon", &f.variables, &terms, &vertices);
    let whole =
        f.conditions.form.iter().try_fold(f.sparse().ok()?, |whole, form| Some(whole.mul(&form.expand().ok()?)))?;
    let is_small =
        whole.total_degree() * whole.terms().len() as u64 <= RESOLVED_SIZE && whole.height() <= RESOLVED_BITS;
    let divisor = is_small.then(|| resolve(&f, &Setting { local: problem.local, ..Setting::default() }).ok()).flatten();
    let graph =
        divisor.map(|divisor| Graph::new(problem.polynomial.clone(), problem.form.clone(), &f.variables, &divisor));
    pictures += &match graph.filter(|graph| graph.components.len() <= DRAWN_COMPONENTS) {
        Some(graph) => format!("<div class=\"wide\">{}</div>", graph.svg()),
        None => {
            "<p class=\"quiet\">The graph is too large for this page;<br>see <code>igusa resolve</code>.</p>".to_owned()
        }
    };
    let prime = prime.map(|p| format!("<i>p</i> = {}", escape(&shorten(&p.to_string(), QUOTED_DIGITS))));
    let name =
        [member.polynomial_html(), member.parameters_html()].into_iter().chain(prime).filter(|part| !part.is_empty());
    let name = name.collect::<Vec<_>>().join(", ");
    Some(format!("<figure><figcaption>{name}</figcaption><div class=\"plots\">{pictures}</div></figure>\n"))
}
