//! One drawing of a dual graph as SVG, TikZ and DOT. Each vertex is labelled with its name and (N, ν).

use super::Graph;
use super::layout::{Caption, Drawing, Place, Shape, Vertex};
use crate::render::math::Math;
use crate::render::svg::{self, INK};
use crate::render::{Format, escape};

/// Sizes in pixels, for labels in a serif face of 14 pixels.
const ROW: f64 = 42.0;
const LEAST_COLUMN: f64 = 72.0;
const CHARACTER: f64 = 7.0;
const RADIUS: f64 = 3.5;
const LABEL_GAP: f64 = 8.0;
const ARROWHEAD: f64 = 9.0;
/// At this scale a label in TeX's small size takes the same room.
const PIXELS_PER_CENTIMETRE: f64 = 46.0;
const FONT: &str = "Latin Modern Roman, Times New Roman, Liberation Serif, serif";

impl Vertex<'_> {
    /// The letter and the number of its name.
    fn name(&self) -> (&'static str, String) {
        let number = self.component.name.chars().filter(char::is_ascii_digit).collect();
        (if self.shape == Shape::Curve { "E" } else { "C" }, number)
    }

    fn data(&self) -> String {
        format!("({}, {})", self.component.order, self.component.nu)
    }

    fn label_width(&self) -> f64 {
        (self.component.name.len() + self.primes + self.data().len()) as f64 * CHARACTER
    }
}

impl Caption {
    /// The formula for a picture that has no typesetter.
    fn in_unicode(&self) -> String {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let (mut text, mut in_exponent) = (String::new(), false);
        for c in self.formula.chars() {
            match c.to_digit(10).filter(|_| in_exponent) {
                Some(digit) => text.push(RAISED[digit as usize]),
                None => {
                    in_exponent = c == '^';
                    text.extend((!"^*_\\".contains(c)).then_some(if c == '-' { '−' } else { c }));
                }
            }
        }
        text
    }

    fn in_latex(&self) -> String {
        let piece = |piece: &str| {
            // One bracket opens the point. A second belongs to a coordinate such as (a + 1)/2.
            let inner = piece.strip_prefix('(').unwrap_or(piece).trim_end_matches([')', ',', '=', ' ']);
            piece.replacen(inner, &Math::stored(inner).slashed_latex(), 1)
        };
        let latex: String = self.formula.split_inclusive([',', '=']).map(piece).collect();
        if latex.is_empty() { latex } else { format!("${latex}$") }
    }

    fn line(&self, formula: String) -> String {
        [formula, self.words.clone()].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
    }
}

impl Drawing<'_> {
    fn labelled(&self) -> impl Iterator<Item = (usize, &Vertex<'_>)> {
        self.vertices.iter().enumerate().filter(|(_, vertex)| vertex.shape != Shape::Hidden)
    }

    /// Each edge as its two ends and its number of copies.
    fn edges(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        self.vertices
            .iter()
            .enumerate()
            .filter_map(|(i, vertex)| vertex.parent.map(|(parent, copies)| (parent, i, copies)))
    }

    /// The position of each vertex in pixels. The captions start at x = 0, and no label is to the left of that.
    fn pixels(&self) -> Vec<Place> {
        let column =
            self.labelled().map(|(_, vertex)| vertex.label_width() + 2.0 * LABEL_GAP).fold(LEAST_COLUMN, f64::max);
        let overhang = |vertex: &Vertex| match vertex.side.0 {
            0 => vertex.label_width() / 2.0,
            -1 => vertex.label_width() + LABEL_GAP,
            _ => RADIUS,
        };
        let margin = self.labelled().map(|(_, vertex)| overhang(vertex) - vertex.place.0 * column).fold(0.0, f64::max);
        self.vertices.iter().map(|vertex| (margin + vertex.place.0 * column, vertex.place.1 * ROW)).collect()
    }
}

/// Where the text of a label starts, ends or is centred, and which of these it is.
fn label_anchor(vertex: &Vertex, (x, y): Place) -> (Place, &'static str) {
    /// From the middle of a line down to its base.
    const HALF_HEIGHT: f64 = 4.5;
    let (right, down) = (f64::from(vertex.side.0), f64::from(vertex.side.1));
    let anchor = ["end", "middle", "start"][(vertex.side.0 + 1) as usize];
    ((x + right * LABEL_GAP, y + HALF_HEIGHT + down * (LABEL_GAP + HALF_HEIGHT + 2.0)), anchor)
}

fn svg_arrow(from: Place, to: Place) -> String {
    let (angle, spread) = ((to.1 - from.1).atan2(to.0 - from.0), 0.35);
    let behind = |angle: f64, length: f64| (to.0 - length * angle.cos(), to.1 - length * angle.sin());
    let corners = [to, behind(angle + spread, ARROWHEAD), behind(angle - spread, ARROWHEAD)];
    svg::line(&[from, behind(angle, ARROWHEAD / 2.0)], INK, false)
        + &format!("<polygon points=\"{}\" fill=\"{INK}\"/>\n", svg::points(&corners))
}

impl Graph {
    pub fn svg(&self) -> String {
        const BORDER: f64 = 14.0;
        let drawing = self.drawing();
        let (at, mut body, mut width) = (drawing.pixels(), String::new(), 0.0f64);
        for (from, to, copies) in drawing.edges() {
            body += &match drawing.vertices[to].shape {
                Shape::Arrowhead => svg_arrow(at[from], at[to]),
                _ => svg::line(&[at[from], at[to]], INK, false),
            };
            let middle = ((at[from].0 + at[to].0) / 2.0 + 2.0, (at[from].1 + at[to].1) / 2.0 + 15.0);
            body.extend((copies > 1).then(|| svg::text(middle, "middle", INK, &format!("×{copies}"))));
        }
        for (i, vertex) in drawing.labelled() {
            let (((x, y), anchor), (letter, number)) = (label_anchor(vertex, at[i]), vertex.name());
            body.extend((vertex.shape == Shape::Curve).then(|| svg::dot(at[i], RADIUS, INK)));
            body += &format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" fill=\"{INK}\"><tspan font-style=\"italic\">{letter}</tspan>{}\
                 <tspan dy=\"3\" font-size=\"10\">{number}</tspan><tspan dy=\"-3\">{}</tspan></text>\n",
                "′".repeat(vertex.primes),
                vertex.data(),
            );
            width = width.max(x + vertex.label_width() * f64::from(vertex.side.0 + 1) / 2.0);
        }
        for caption in &drawing.captions {
            let line = caption.line(caption.in_unicode());
            body += &svg::text((0.0, caption.row * ROW + BORDER), "start", INK, &line);
            width = width.max(line.chars().count() as f64 * CHARACTER);
        }
        let lift = if drawing.captions.is_empty() { BORDER + LABEL_GAP } else { BORDER };
        let body = format!(
            "<g transform=\"translate({BORDER} {lift})\" font-family=\"{FONT}\" font-size=\"14\">\n{body}</g>\n"
        );
        svg::picture(width + 2.0 * BORDER, drawing.rows * ROW + lift, &self.title(), &body)
    }

    /// A picture that needs only the package tikz.
    pub fn tikz(&self) -> String {
        /// TeX's dimensions end at about 575 cm.
        const MOST_CENTIMETRES: f64 = 500.0;
        let drawing = self.drawing();
        let extent = drawing.pixels().iter().map(|(x, y)| x.max(*y)).fold(0.0, f64::max);
        let scale = PIXELS_PER_CENTIMETRE.max(extent / MOST_CENTIMETRES);
        let point = |(x, y): Place| format!("({:.2}, {:.2})", x / scale, (0.0 - y) / scale);
        let mut text = Format::Latex.comment(&self.title());
        text +=
            "\\begin{tikzpicture}[>=stealth, semithick, font=\\small, curve/.style={circle, fill, inner sep=1.5pt}]\n";
        for (i, (vertex, at)) in drawing.vertices.iter().zip(drawing.pixels()).enumerate() {
            let (letter, number) = vertex.name();
            let side = [
                ["above", "", "below"][(vertex.side.1 + 1) as usize],
                ["left", "", "right"][(vertex.side.0 + 1) as usize],
            ];
            let label = format!(
                ", label={{{}:${letter}{}_{{{number}}}{}$}}",
                side.join(" ").trim(),
                "'".repeat(vertex.primes),
                vertex.data()
            );
            let (style, label) = match vertex.shape {
                Shape::Curve => ("curve", &label[..]),
                Shape::Arrowhead => ("coordinate", &label[..]),
                Shape::Hidden => ("coordinate", ""),
            };
            text += &format!("  \\node[{style}{label}] (v{i}) at {} {{}};\n", point(at));
        }
        for (from, to, copies) in drawing.edges() {
            let style = if drawing.vertices[to].shape == Shape::Arrowhead { "[->]" } else { "" };
            let count = if copies > 1 { format!(" node[below] {{$\\times {copies}$}}") } else { String::new() };
            text += &format!("  \\draw{style} (v{from}) --{count} (v{to});\n");
        }
        for caption in &drawing.captions {
            text += &format!(
                "  \\node[right, inner sep=0pt] at {} {{{}}};\n",
                point((0.0, caption.row * ROW + LABEL_GAP)),
                caption.line(caption.in_latex())
            );
        }
        text + "\\end{tikzpicture}\n"
    }

    /// The positions are fixed, so Graphviz draws the same picture.
    pub fn dot(&self) -> String {
        let drawing = self.drawing();
        let point = |(x, y): Place| format!("pos=\"{x:.0},{:.0}!\"", 0.0 - y);
        let mut text = format!(
            "graph resolution {{\n  comment=\"{}\";\n  layout=neato;\n  inputscale=72;\n  node [shape=point, width=0.1, fontname=serif];\n  edge [fontname=serif, arrowsize=0.8];\n",
            escape(&self.title()).replace('\\', "\\\\")
        );
        for (i, (vertex, at)) in drawing.vertices.iter().zip(drawing.pixels()).enumerate() {
            let hidden = if vertex.shape == Shape::Curve { "" } else { ", style=invis, width=0" };
            text += &format!("  v{i} [{}{hidden}];\n", point(at));
            if vertex.shape != Shape::Hidden {
                let ((letter, number), (right, down)) =
                    (vertex.name(), (f64::from(vertex.side.0), f64::from(vertex.side.1)));
                let centre = (at.0 + right * (vertex.label_width() / 2.0 + LABEL_GAP), at.1 + down * 2.0 * LABEL_GAP);
                let label = format!("{letter}{number}{} {}", "′".repeat(vertex.primes), vertex.data());
                text += &format!("  label{i} [shape=plain, label=\"{label}\", {}];\n", point(centre));
            }
        }
        for (from, to, copies) in drawing.edges() {
            let arrow = (drawing.vertices[to].shape == Shape::Arrowhead).then(|| "dir=forward".to_owned());
            let attributes: Vec<String> =
                arrow.into_iter().chain((copies > 1).then(|| format!("label=\"×{copies}\""))).collect();
            let attributes =
                if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
            text += &format!("  v{from} -- v{to}{attributes};\n");
        }
        for (i, caption) in drawing.captions.iter().enumerate() {
            let line = escape(&caption.line(caption.in_unicode()));
            let centre = (line.chars().count() as f64 * CHARACTER / 2.0, caption.row * ROW + LABEL_GAP);
            text += &format!("  caption{i} [shape=plain, label=\"{line}\", {}];\n", point(centre));
        }
        text + "}\n"
    }
}
