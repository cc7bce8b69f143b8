//! The few SVG elements that the pictures need.

use super::escape;

pub const INK: &str = "#1f2933";
pub const FAINT: &str = "#c5ccd3";
pub const GRID: &str = "#edf0f3";
pub const BLUE: &str = "#1f5fa8";
pub const ORANGE: &str = "#b45309";
/// The width of a character at the pictures' font size.
pub const CHARACTER: f64 = 7.3;

/// A picture that stands alone or goes into a page.
pub fn picture(width: f64, height: f64, title: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"12\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        escape(title)
    )
}

/// `anchor` is start, middle or end.
pub fn text((x, y): (f64, f64), anchor: &str, colour: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{}</text>\n", escape(content))
}

pub fn points(points: &[(f64, f64)]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

pub fn line(through: &[(f64, f64)], colour: &str, dashed: bool) -> String {
    let dashes = if dashed { " stroke-dasharray=\"5 4\"" } else { "" };
    format!(
        "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\"{dashes}/>\n",
        points(through)
    )
}

pub fn dot((x, y): (f64, f64), radius: f64, colour: &str) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n")
}
