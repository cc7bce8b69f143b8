//! The embedded resolution of a plane curve: the JSON record, and the text and pictures that are made from it.

mod layout;
mod pictures;

use super::all_primes::Subject;
use super::{SCHEMA, columns};
use crate::algebra::number_field::{Algebraic, NumberField};
use crate::algebra::sparse::Sparse;
use crate::arith::numbers::*;
use crate::error::shorten;
use crate::geometry::resolution::{self, Position};
use crate::multivariate::curves::Divisor;
use crate::questions::answer::Status;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};

/// On a terminal, an equation or a coordinate is cut to this many characters.
const SHOWN_CHARACTERS: usize = 60;

/// An orbit of points of the plane that is blown up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    pub name: String,
    pub coordinates: [String; 2],
    pub conjugates: u64,
    /// The minimal polynomial of the field's generator; absent over Q.
    pub field: Option<String>,
}

/// A Galois orbit of components of the total transform.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Component {
    pub name: String,
    #[serde(rename = "N")]
    pub order: u64,
    pub nu: u64,
    #[serde(flatten)]
    pub kind: Kind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Kind {
    Exceptional {
        conjugates: u64,
        field: Option<String>,
        self_intersection: i64,
        /// The point of the plane that it lies over.
        above: String,
        /// The earlier curves through the point that was blown up.
        centre_on: Vec<String>,
    },
    Strict {
        equation: String,
    },
}

/// An orbit of points at which two components cross.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Intersection {
    pub components: [String; 2],
    pub points: u64,
    pub field: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Graph {
    pub schema: u32,
    pub polynomial: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub form: Option<String>,
    pub status: Status,
    pub variables: Vec<String>,
    pub local: bool,
    pub points: Vec<Point>,
    pub components: Vec<Component>,
    pub intersections: Vec<Intersection>,
    /// The numbers −ν/N, from the right.
    pub candidate_poles: Vec<String>,
    /// Absent if f has no zero.
    pub log_canonical_threshold: Option<String>,
}

fn name(component: resolution::Component) -> String {
    match component {
        resolution::Component::Exceptional(i) => format!("E{}", i + 1),
        resolution::Component::Strict(i) => format!("C{}", i + 1),
    }
}

/// The name of a field's generator, which no variable has.
fn generator(variables: &[String]) -> &'static str {
    ["a", "b", "c"].into_iter().find(|name| variables.iter().all(|variable| variable != name)).unwrap_or("c")
}

fn algebraic_text(number: &Algebraic, generator: &str) -> String {
    let above = Sparse::from_dense(number.numerator().to_vec(), 0).text(&[generator]);
    match number.denominator() {
        below if *below == 1u32 => above,
        below if above.contains(' ') => format!("({above})/{below}"),
        below => format!("{above}/{below}"),
    }
}

impl Graph {
    pub fn new(polynomial: String, form: Option<String>, variables: &[String], divisor: &Divisor) -> Self {
        let (generator, centres) = (generator(variables), &divisor.resolution.centres);
        let field = |field: &NumberField| {
            (field.degree() > 1).then(|| Sparse::from_dense(field.minimal_polynomial().to_vec(), 0).text(&[generator]))
        };
        let (mut points, mut above) = (Vec::new(), Vec::new());
        for centre in centres {
            if let Position::Point(x, y) = &centre.position {
                points.push(Point {
                    name: format!("P{}", points.len() + 1),
                    coordinates: [x, y].map(|c| algebraic_text(c, generator)),
                    conjugates: centre.field.degree() as u64,
                    field: field(&centre.field),
                });
            }
            above.push(centre.parent.map_or(points.len(), |parent| above[parent]));
        }
        let self_intersections = divisor.resolution.self_intersections();
        let kind = |component| match component {
            resolution::Component::Strict(i) => Kind::Strict { equation: divisor.factors[i].text(variables) },
            resolution::Component::Exceptional(i) => {
                let earlier: BTreeSet<usize> = centres[i].exceptional.into_iter().flatten().collect();
                Kind::Exceptional {
                    conjugates: centres[i].field.degree() as u64,
                    field: field(&centres[i].field),
                    self_intersection: self_intersections[i],
                    above: format!("P{}", above[i]),
                    centre_on: earlier.into_iter().map(resolution::Component::Exceptional).map(name).collect(),
                }
            }
        };
        let components: Vec<Component> = (divisor.weights.iter())
            .map(|(&c, weight)| Component { name: name(c), order: weight.degree, nu: weight.power + 1, kind: kind(c) })
            .collect();
        let mut meetings: Vec<_> = divisor.meetings.iter().collect();
        meetings.sort_by_key(|meeting| meeting.components);
        let intersection = |meeting: &resolution::Meeting| Intersection {
            components: meeting.components.map(name),
            points: meeting.field.degree() as u64,
            field: field(&meeting.field),
        };
        let of_f = components.iter().filter(|component| component.order > 0);
        let ratios: BTreeSet<Rational> = of_f.map(|c| Rational::from_unsigneds(c.nu, c.order)).collect();
        Self {
            schema: SCHEMA,
            polynomial,
            form,
            status: Status::Proved,
            variables: variables.to_vec(),
            local: divisor.local,
            points,
            components,
            intersections: meetings.into_iter().map(intersection).collect(),
            candidate_poles: ratios.iter().map(|ratio| (-ratio).to_string()).collect(),
            log_canonical_threshold: ratios.first().map(Rational::to_string),
        }
    }

    /// Each intersection as the places of its two components, and its number of points.
    pub fn edges(&self) -> Vec<([usize; 2], u64)> {
        let places: HashMap<&str, usize> = self.components.iter().enumerate().map(|(i, c)| (&c.name[..], i)).collect();
        let edge = |Intersection { components: [a, b], points, .. }: &Intersection| {
            Some(([*places.get(&a[..])?, *places.get(&b[..])?], *points))
        };
        self.intersections.iter().filter_map(edge).collect()
    }

    fn title(&self) -> String {
        Subject::new(self.polynomial.clone(), &self.variables, self.local, self.form.clone()).title()
    }

    pub fn text(&self, abridged: bool) -> String {
        let cut = |text: &str| if abridged { shorten(text, SHOWN_CHARACTERS) } else { text.to_owned() };
        let field = |field: &Option<String>| {
            field.as_ref().map_or("Q".to_owned(), |m| format!("Q[{}]/({})", generator(&self.variables), cut(m)))
        };
        let table = |heading: &[&str], rows: Vec<Vec<String>>| match rows.is_empty() {
            true => String::new(),
            false => {
                format!("\n{}", columns(&[vec![heading.iter().map(|&h| h.to_owned()).collect()], rows].concat(), false))
            }
        };
        let point = |point: &Point| {
            let [x, y] = point.coordinates.each_ref().map(|c| cut(c));
            vec![point.name.clone(), format!("({x}, {y})"), point.conjugates.to_string(), field(&point.field)]
        };
        let (mut exceptional, mut strict) = (Vec::new(), Vec::new());
        for component in &self.components {
            let data = vec![component.name.clone(), component.order.to_string(), component.nu.to_string()];
            match &component.kind {
                Kind::Strict { equation } => strict.push([data, vec![cut(equation)]].concat()),
                Kind::Exceptional { conjugates, field: own, self_intersection, above, centre_on } => {
                    let centre =
                        if centre_on.is_empty() { above.clone() } else { format!("on {}", centre_on.join(" and ")) };
                    let more = vec![self_intersection.to_string(), centre, conjugates.to_string(), field(own)];
                    exceptional.push([data, more].concat());
                }
            }
        }
        let intersection =
            |one: &Intersection| vec![one.components.join(" "), one.points.to_string(), field(&one.field)];
        let threshold = self.log_canonical_threshold.as_deref().unwrap_or("none, since f has no zero");
        [
            self.title() + "\n",
            if self.points.is_empty() {
                "nothing is blown up: the curve crosses normally\n".to_owned()
            } else {
                String::new()
            },
            table(
                &["point", &format!("({})", self.variables.join(", ")), "conjugates", "field"],
                self.points.iter().map(point).collect(),
            ),
            table(&["curve", "N", "nu", "E.E", "centre", "conjugates", "field"], exceptional),
            table(&["curve", "N", "nu", "strict transform of"], strict),
            table(&["meeting", "points", "field"], self.intersections.iter().map(intersection).collect()),
            format!(
                "\ncandidate poles: {}\n",
                if self.candidate_poles.is_empty() { "none".to_owned() } else { self.candidate_poles.join(", ") }
            ),
            format!("log canonical threshold: {threshold}\n"),
        ]
        .concat()
    }
}
