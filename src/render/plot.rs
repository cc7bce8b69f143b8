//! Plots: of counts, of a fit's stabilisation, and of a Newton polygon.

use super::record::{Fit, Record};
use super::svg::{self, BLUE, CHARACTER, FAINT, GRID, INK, ORANGE};
use crate::fit::Row;

type Point = (f64, f64);

/// Axes from the origin.
struct Frame {
    size: Point,
    /// The greatest value on each axis.
    top: Point,
}

/// In pixels.
const MARGIN: f64 = 46.0;
const PLOT_SIZE: Point = (440.0, 250.0);
const POLYGON_SIZE: Point = (480.0, 460.0);
/// A curve has at most this many points, and they are dotted if they are few.
const MOST_POINTS: usize = 400;
const DOTTED_POINTS: usize = 40;

/// A whole step that cuts a range into about five parts.
fn step(range: f64) -> f64 {
    let scale = 10f64.powf((range / 5.0).max(1.0).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|m| m * scale).find(|step| range / step <= 7.0).unwrap_or(10.0 * scale)
}

impl Frame {
    fn new<'a>(size: Point, points: impl Iterator<Item = &'a Point>, room: f64) -> Self {
        let most = points.fold((1f64, 1f64), |most, point| (most.0.max(point.0 + room), most.1.max(point.1 + room)));
        Self { size, top: (most.0, (most.1 / step(most.1)).ceil() * step(most.1)) }
    }

    fn place(&self, (x, y): Point) -> Point {
        (
            MARGIN + x / self.top.0 * (self.size.0 - MARGIN - 20.0),
            self.size.1 - MARGIN - y / self.top.1 * (self.size.1 - 2.0 * MARGIN - 4.0),
        )
    }

    fn placed(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.place(point)).collect()
    }

    fn picture(&self, title: &str, x_name: &str, content: &str) -> String {
        let ticks = |top: f64| (0..=(top / step(top)) as u32).map(move |i| f64::from(i) * step(top));
        let mut body = svg::text((8.0, 18.0), "start", INK, title)
            + &svg::text((self.size.0 / 2.0, self.size.1 - 10.0), "middle", INK, x_name);
        for y in ticks(self.top.1) {
            let (left, right) = (self.place((0.0, y)), self.place((self.top.0, y)));
            body += &(svg::line(&[left, right], if y == 0.0 { FAINT } else { GRID }, false)
                + &svg::text((left.0 - 8.0, left.1 + 4.0), "end", INK, &y.to_string()));
        }
        for x in ticks(self.top.0) {
            let at = self.place((x, 0.0));
            body += &(svg::line(&[at, (at.0, at.1 + 4.0)], FAINT, false)
                + &svg::text((at.0, at.1 + 18.0), "middle", INK, &x.to_string()));
        }
        svg::picture(self.size.0, self.size.1, title, &(body + content))
    }
}

fn curves(title: &str, x_name: &str, curves: &[(&str, &str, Vec<Point>)]) -> String {
    let frame = Frame::new(PLOT_SIZE, curves.iter().flat_map(|(.., points)| points), 0.0);
    let (mut content, mut legend) = (String::new(), 8.0);
    for (name, colour, points) in curves {
        let points = frame.placed(points);
        content += &(svg::line(&points, colour, false) + &svg::text((legend, 36.0), "start", colour, name));
        content
            .extend(points.iter().filter(|_| points.len() <= DOTTED_POINTS).map(|&point| svg::dot(point, 2.2, colour)));
        legend += (name.len() + 3) as f64 * CHARACTER;
    }
    frame.picture(title, x_name, &content)
}

/// log10 of a number in decimal.
fn magnitude(digits: &str) -> Option<f64> {
    let head = digits.get(..digits.len().min(15))?;
    Some(head.parse::<u64>().ok().filter(|&n| n > 0).map(|n| (n as f64).log10())? + (digits.len() - head.len()) as f64)
}

/// log_p N_t against t, where N_t > 0.
pub fn counts(record: &Record) -> Option<String> {
    let base = magnitude(&record.prime).filter(|&base| base > 0.0)?;
    let samples = record.counts.iter().enumerate().step_by(record.counts.len().div_ceil(MOST_POINTS).max(1));
    let points: Vec<Point> = samples.filter_map(|(t, count)| Some((t as f64, magnitude(count)? / base))).collect();
    (points.len() > 1).then(|| curves("log_p N_t", "t", &[("", BLUE, points)]))
}

pub fn stabilisation(fit: &Fit) -> String {
    let curve =
        |value: fn(&Row) -> u64| fit.stabilisation.iter().map(|row| (row.terms as f64, value(row) as f64)).collect();
    let all = [
        ("deg numerator", BLUE, curve(|row| row.numerator_degree)),
        ("deg denominator", INK, curve(|row| row.denominator_degree)),
        ("terms held", ORANGE, curve(|row| row.held)),
    ];
    curves("How the fit stabilised", "T", &all)
}

/// The exponents of x and y in a term.
type Exponents = (i128, i128);

/// The exponents of a curve's terms, hollow where p divides the coefficient, and the polygon's vertices.
pub fn newton_polygon(title: &str, names: &[String], terms: &[(Exponents, bool)], vertices: &[Exponents]) -> String {
    newton_polygon_in(POLYGON_SIZE, title, names, terms, vertices)
}

/// The same in a picture of any size.
pub fn newton_polygon_in(
    size: Point,
    title: &str,
    names: &[String],
    terms: &[(Exponents, bool)],
    vertices: &[Exponents],
) -> String {
    let real = |&(a, b): &Exponents| (a as f64, b as f64);
    let frame = Frame::new(size, terms.iter().map(|(point, _)| real(point)).collect::<Vec<_>>().iter(), 1.0);
    let mut boundary: Vec<Point> = vertices.iter().map(real).collect();
    if let (Some(&first), Some(&last)) = (boundary.first(), boundary.last()) {
        boundary = [&[(first.0, frame.top.1)], &boundary[..], &[(frame.top.0, last.1)]].concat();
    }
    let region = svg::points(&frame.placed(&[&boundary[..], &[frame.top]].concat()));
    let mut content = format!("<polygon points=\"{region}\" fill=\"{BLUE}\" fill-opacity=\"0.1\"/>\n")
        + &svg::line(&frame.placed(&boundary), BLUE, false);
    for (point, divisible) in terms {
        let at = frame.place(real(point));
        content += &svg::dot(at, 4.5, if vertices.contains(point) { ORANGE } else { INK });
        content.extend(divisible.then(|| svg::dot(at, 2.8, "#fff")));
    }
    content += &svg::text((8.0, 36.0), "start", INK, &format!("exponent of {}", names[1]));
    frame.picture(title, &format!("exponent of {}", names[0]), &content)
}
