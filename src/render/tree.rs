//! Trees as text, DOT and SVG.

use super::outline::{Entry, Outline};
use super::svg::{self, BLUE, CHARACTER, FAINT, INK, ORANGE};
use crate::error::shorten;

impl Entry {
    fn short_lines(&self, most: usize) -> Vec<String> {
        self.lines().iter().map(|line| shorten(line, most)).collect()
    }
}

impl Outline {
    pub fn text(&self, title: &str, abridged: bool) -> String {
        const DEEPEST_INDENT: usize = 40;
        let (mut text, mut open) = (format!("{title}\n"), Vec::new());
        for (i, level, last) in self.walk() {
            open.truncate(level.saturating_sub(1));
            text.extend(
                open.iter()
                    .skip(open.len().saturating_sub(DEEPEST_INDENT))
                    .map(|&open| if open { "│  " } else { "   " }),
            );
            if level > 0 {
                text += if last { "└─ " } else { "├─ " };
                open.push(!last);
            }
            text.extend(self.nodes[i].fold_text().map(|fold| format!("({fold}) ")));
            text += &(self.nodes[i].short_lines(if abridged { 100 } else { usize::MAX }).join(";  ") + "\n");
        }
        text
    }

    pub fn dot(&self, title: &str) -> String {
        let quoted = |lines: &[String]| {
            let escaped =
                lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
            format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
        };
        let mut text = format!(
            "digraph tree {{\n  label={};\n  labelloc=t;\n  node [shape=box, fontname=monospace];\n",
            quoted(&[title.to_owned()])
        );
        for node in &self.nodes {
            text += &format!("  n{} [label={}];\n", node.id, quoted(&node.short_lines(80)));
            let style =
                node.fold_text().map(|fold| format!(" [style=dashed, label={}]", quoted(&[fold]))).unwrap_or_default();
            text.extend(node.parent.map(|parent| format!("  n{parent} -> n{}{style};\n", node.id)));
        }
        text + "}\n"
    }

    /// Each node is a row, indented under its parent, so the picture grows downwards only.
    pub fn svg(&self, title: &str) -> String {
        const LINE: f64 = 16.0;
        const INDENT: f64 = 34.0;
        let (mut body, mut y) = (svg::text((12.0, 22.0), "start", INK, title), 36.0);
        let (mut width, mut anchors) =
            (title.chars().count() as f64 * CHARACTER + 24.0, vec![(0.0, 0.0); self.nodes.len()]);
        for (i, level, _) in self.walk() {
            let (node, x) = (&self.nodes[i], 12.0 + level as f64 * INDENT);
            if let Some(fold) = node.fold_text() {
                body += &svg::text((x, y + 10.0), "start", ORANGE, &fold);
                y += LINE;
            }
            let mut lines = node.short_lines(90);
            let facts = lines.remove(lines.len() - 2);
            lines[0] = format!("{}  ·  {facts}", lines[0]);
            let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
            let (wide, tall) = (longest as f64 * CHARACTER + 18.0, lines.len() as f64 * LINE + 10.0);
            if let Some(&(from_x, from_y)) = node.parent.and_then(|parent| anchors.get(parent)) {
                body += &svg::line(&[(from_x, from_y), (from_x, y + tall / 2.0)], FAINT, false);
                body += &svg::line(
                    &[(from_x, y + tall / 2.0), (x, y + tall / 2.0)],
                    if node.folded > 0 { ORANGE } else { FAINT },
                    node.folded > 0,
                );
            }
            body += &format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{wide:.1}\" height=\"{tall:.1}\" rx=\"5\" fill=\"#f3f7fb\" stroke=\"{FAINT}\"/>\n"
            );
            for (row, line) in lines.iter().enumerate() {
                body += &svg::text(
                    (x + 9.0, y + 17.0 + row as f64 * LINE),
                    "start",
                    if row + 1 == lines.len() { BLUE } else { INK },
                    line,
                );
            }
            (anchors[i], width, y) = ((x + 14.0, y + tall), width.max(x + wide + 12.0), y + tall + 8.0);
        }
        if self.omitted > 0 {
            body += &svg::text((12.0, y + 12.0), "start", ORANGE, &format!("and {} more nodes", self.omitted));
            y += LINE + 4.0;
        }
        svg::picture(width.max(200.0), y + 4.0, title, &body)
    }
}
