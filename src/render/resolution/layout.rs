//! Where each part of a dual graph goes.
//!
//! Each singular point has a tree of its own, with its first exceptional curve at the left. A chain that ends in no
//! branch hangs down from its vertex. The other neighbours fan out to the right, and a branch of the curve is an
//! arrow. A few conjugate parts are all drawn; more are drawn once, with their number on the edge.

use super::{Component, Graph, Kind};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::f64::consts::{FRAC_PI_4, TAU};

/// Conjugate curves are told apart by primes, so there are no more than this many of them.
const DRAWN_CONJUGATES: u64 = 4;
const DRAWN_ARROWS: u64 = 6;
/// An arrow is this part of an edge.
const ARROW_LENGTH: f64 = 0.7;
/// An edge beside a label is this many columns long.
const LONG_EDGE: f64 = 1.5;
/// The rows between two trees, which hold a caption and the labels on either side of it.
const TREE_GAP: f64 = 2.0;
/// A point whose coordinates and field are longer together is captioned by its name.
const CAPTION_CHARACTERS: usize = 60;

/// A column and a row. Rows go down.
pub type Place = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Curve,
    Arrowhead,
    /// Where two arrows start, back to back.
    Hidden,
}

pub struct Vertex<'a> {
    pub component: &'a Component,
    pub shape: Shape,
    pub primes: usize,
    pub place: Place,
    /// The direction of its label, as a step on the grid.
    pub side: (i8, i8),
    /// The vertex that its edge comes from, and the number of conjugate edges that this one stands for.
    pub parent: Option<(usize, u64)>,
}

/// A line above a tree: a formula, and words after it.
pub struct Caption {
    pub row: f64,
    pub formula: String,
    pub words: String,
}

#[derive(Default)]
pub struct Drawing<'a> {
    /// A parent comes before its children.
    pub vertices: Vec<Vertex<'a>>,
    pub captions: Vec<Caption>,
    /// The first free row.
    pub rows: f64,
}

/// For each component, the others that it meets, and the number of points.
type Neighbours = Vec<BTreeMap<usize, u64>>;

impl Component {
    /// The number of conjugates of an exceptional curve.
    fn conjugates(&self) -> Option<u64> {
        match self.kind {
            Kind::Exceptional { conjugates, .. } => Some(conjugates),
            Kind::Strict { .. } => None,
        }
    }
}

impl Graph {
    pub(super) fn drawing(&self) -> Drawing<'_> {
        let mut neighbours: Neighbours = vec![BTreeMap::new(); self.components.len()];
        for ([a, b], points) in self.edges() {
            *neighbours[a].entry(b).or_default() += points;
            if a != b {
                *neighbours[b].entry(a).or_default() += points;
            }
        }
        let mut drawing = Drawing::default();
        for (i, component) in self.components.iter().enumerate() {
            match &component.kind {
                Kind::Exceptional { centre_on, above, .. } if centre_on.is_empty() => {
                    let first = drawing.add_tree(self, &neighbours, i);
                    drawing.arrange(first, self.caption(above));
                }
                Kind::Exceptional { .. } => {}
                Kind::Strict { .. } if neighbours[i].is_empty() => {
                    drawing.add_arrows(&[component], "smooth".to_owned())
                }
                Kind::Strict { .. } => {
                    for (&other, &points) in neighbours[i].range(i + 1..) {
                        let words = if points == 1 { "a crossing".to_owned() } else { format!("{points} crossings") };
                        drawing.add_arrows(&[component, &self.components[other]], words);
                    }
                }
            }
        }
        // One point needs no name.
        if drawing.captions.len() == 1 && self.points.iter().all(|point| point.coordinates == ["0", "0"]) {
            drawing.captions.clear();
            drawing.vertices.iter_mut().for_each(|vertex| vertex.place.1 -= TREE_GAP / 2.0);
            drawing.rows -= TREE_GAP / 2.0;
        }
        drawing.place_labels();
        drawing
    }

    fn caption(&self, name: &str) -> (String, String) {
        let Some(point) = self.points.iter().find(|point| point.name == name) else { return Default::default() };
        let mut formula = format!("({})", point.coordinates.join(", "));
        formula.extend(point.field.as_ref().map(|m| format!(", {m} = 0")));
        if formula.chars().count() > CAPTION_CHARACTERS {
            formula = name.replace('P', "P_");
        }
        (formula, if point.conjugates > 1 { format!("{} conjugate points", point.conjugates) } else { String::new() })
    }
}

impl<'a> Drawing<'a> {
    fn push(&mut self, component: &'a Component, shape: Shape, parent: Option<(usize, u64)>, primes: usize) -> usize {
        self.vertices.push(Vertex { component, shape, primes, place: (0.0, 0.0), side: (1, 0), parent });
        self.vertices.len() - 1
    }

    /// One smooth component, or two that cross in the plane.
    fn add_arrows(&mut self, components: &[&'a Component], words: String) {
        self.captions.push(Caption { row: self.rows, formula: String::new(), words });
        let (middle, row) = (components.len() as f64 - 1.0, self.rows + TREE_GAP / 2.0);
        let centre = self.push(components[0], Shape::Hidden, None, 0);
        self.vertices[centre].place = (middle * ARROW_LENGTH, row);
        for (component, step) in components.iter().rev().zip([1.0, -1.0]) {
            let head = self.push(component, Shape::Arrowhead, Some((centre, 1)), 0);
            self.vertices[head].place = ((middle + step) * ARROW_LENGTH, row);
        }
        self.rows = row + TREE_GAP / 2.0;
    }

    /// Adds the vertices over one point of an orbit, and gives the first.
    fn add_tree(&mut self, graph: &'a Graph, neighbours: &Neighbours, root: usize) -> usize {
        let points = graph.components[root].conjugates().unwrap_or(1).max(1);
        let first = self.push(&graph.components[root], Shape::Curve, None, 0);
        let (mut pending, mut drawn) = (VecDeque::from([(first, root, root)]), HashMap::from([(root, 1)]));
        // Breadth first, so that conjugate curves that meet have the same number of primes.
        while let Some((vertex, this, previous)) = pending.pop_front() {
            let conjugates = graph.components[this].conjugates().unwrap_or(1).max(1);
            for (&next, &meetings) in neighbours[this].iter().filter(|(next, _)| **next != previous) {
                let (component, copies) = (&graph.components[next], meetings / conjugates);
                let (shape, is_few) = match component.conjugates() {
                    Some(all) => (Shape::Curve, all / points <= DRAWN_CONJUGATES),
                    None => (Shape::Arrowhead, copies <= DRAWN_ARROWS),
                };
                for _ in 0..if is_few { copies } else { 1 } {
                    let earlier = if shape == Shape::Curve { drawn.get(&next).copied().unwrap_or(0) } else { 0 };
                    let child = self.push(component, shape, Some((vertex, if is_few { 1 } else { copies })), earlier);
                    if shape == Shape::Curve && (earlier as u64) < DRAWN_CONJUGATES {
                        drawn.insert(next, earlier + 1);
                        pending.push_back((child, next, this));
                    }
                }
            }
        }
        first
    }

    /// Places the last tree under its caption.
    fn arrange(&mut self, first: usize, (formula, words): (String, String)) {
        let tree = &mut self.vertices[first..];
        let mut children = vec![Vec::new(); tree.len()];
        (0..tree.len())
            .for_each(|i| tree[i].parent.into_iter().for_each(|(parent, _)| children[parent - first].push(i)));
        // For each subtree: the length of a bare chain, the rows that it takes above and below its root, and its step.
        let (mut chain, mut reach) = (vec![None; tree.len()], vec![(0.0, 0.0); tree.len()]);
        let mut steps = vec![(0.0, 1.0); tree.len()];
        for i in (0..tree.len()).rev() {
            chain[i] = match children[i][..] {
                _ if tree[i].shape == Shape::Arrowhead => None,
                [] => Some(1.0),
                [only] => chain[only].map(|length: f64| length + 1.0),
                _ => None,
            };
            let hanging = children[i].iter().copied().find(|&child| chain[child].is_some());
            let fan: Vec<usize> = children[i].iter().copied().filter(|&child| Some(child) != hanging).collect();
            let mut rows = vec![0.0];
            fan.windows(2).for_each(|pair| rows.push(rows[rows.len() - 1] + reach[pair[0]].1 + 1.0 + reach[pair[1]].0));
            let middle = rows[rows.len() - 1] / 2.0;
            for (&child, row) in fan.iter().zip(rows) {
                let length = match tree[child].shape {
                    Shape::Arrowhead => ARROW_LENGTH,
                    _ if fan.len() > 1 => LONG_EDGE,
                    _ => 1.0,
                };
                steps[child] = (length, row - middle);
                reach[i] = (
                    f64::max(reach[i].0, reach[child].0 + middle - row),
                    f64::max(reach[i].1, reach[child].1 + row - middle),
                );
            }
            if let Some(child) = hanging {
                reach[i].1 = reach[i].1.max(chain[child].unwrap_or(0.0));
            }
        }
        self.captions.push(Caption { row: self.rows, formula, words });
        tree[0].place = (0.0, self.rows + TREE_GAP * 0.6 + reach[0].0);
        for i in 1..tree.len() {
            let parent = tree[i].parent.map_or(first, |(parent, _)| parent) - first;
            // A vertex with a sloping edge from above and a hanging chain has its label over the next edge.
            let is_beside_label = steps[parent].0 > 0.0 && steps[parent].1 > 0.0 && children[parent].len() > 1;
            // One from which edges slope away has its label over the edge before it.
            let forks = children[i].iter().any(|&child| steps[child].0 > 0.0 && steps[child].1 != 0.0);
            let length = if steps[i].0 == 1.0 && (is_beside_label || forks) { LONG_EDGE } else { steps[i].0 };
            tree[i].place = (tree[parent].place.0 + length, tree[parent].place.1 + steps[i].1);
        }
        self.rows = tree[0].place.1 + reach[0].1 + TREE_GAP / 2.0;
    }

    /// Puts each label on the first side that no edge enters, or else on the clearest.
    fn place_labels(&mut self) {
        const SIDES: [(i8, i8); 8] = [(0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, -1), (-1, 1), (1, 1)];
        /// A label is wide, so an edge must pass well to the side of one that is above or below.
        const CLEAR: f64 = 1.7 * FRAC_PI_4;
        const ROUNDING: f64 = 1e-9;
        let mut edges = vec![Vec::new(); self.vertices.len()];
        for (i, vertex) in self.vertices.iter().enumerate() {
            if let Some((parent, _)) = vertex.parent {
                let (x, y) =
                    (vertex.place.0 - self.vertices[parent].place.0, vertex.place.1 - self.vertices[parent].place.1);
                edges[parent].push(y.atan2(x));
                edges[i].push((-y).atan2(-x));
            }
        }
        for (vertex, edges) in self.vertices.iter_mut().zip(edges) {
            let clearance = |(x, y): (i8, i8)| {
                let apart = |edge: &f64| (f64::from(y).atan2(x.into()) - edge).rem_euclid(TAU);
                edges.iter().map(apart).map(|angle| angle.min(TAU - angle)).fold(CLEAR, f64::min)
            };
            // A label above or below lies in an open half plane, and one at a corner in an open quadrant.
            let is_free = |&(x, y): &(i8, i8)| {
                let points = |sign: i8, part: f64| sign == 0 || f64::from(sign) * part > ROUNDING;
                let enters = |edge: &f64| points(x, edge.cos()) && points(y, edge.sin());
                !edges.iter().any(enters)
            };
            let clearest = || SIDES.into_iter().rev().max_by(|a, b| clearance(*a).total_cmp(&clearance(*b)));
            let is_hanging = edges.iter().all(|edge| edge.cos().abs() < ROUNDING);
            vertex.side = match vertex.shape {
                Shape::Curve if is_hanging => (-1, 0),
                Shape::Curve => SIDES.into_iter().find(is_free).or_else(clearest).unwrap_or((0, -1)),
                _ => (if edges.iter().any(|edge| edge.cos() > 0.0) { -1 } else { 1 }, 0),
            };
        }
    }
}
