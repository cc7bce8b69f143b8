//! The lifting tree, and the weighted tree of the split case.

use super::{Format, Options, Polynomial, Prime};
use crate::error::{Error, Result, shorten};
use crate::questions::problem::{self, Method};
use crate::questions::tree::AnyTree;
use crate::render::outline::{Entry, Outline};
use crate::render::{SCHEMA, json_line};
use crate::univariate::split::WeightedTree;
use std::borrow::Cow;

/// A tree whose nodes add up to Z, or to one N_t.
#[derive(Clone, Debug)]
pub struct Tree {
    polynomial: String,
    prime: String,
    t: Option<u64>,
    method: Method,
    grown: Grown,
}

#[derive(Clone, Debug)]
enum Grown {
    Lifting(Outline),
    /// Its chains may be long, and are written out only on request.
    Weighted(WeightedTree),
}

/// A ball of Z_p, or all the balls at the points of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The place of its parent in [`Tree::nodes`].
    pub parent: Option<usize>,
    /// As in `9 + 3^3 Z_3`.
    pub ball: String,
    /// The generators of the ideal mod p, if it has one.
    pub ideal: Vec<String>,
    /// The number of balls.
    pub points: u64,
    /// The radius of a ball is p^-depth.
    pub depth: u64,
    /// The valuation of the content of f on the ball, or t if that is less; `None` where it is infinite.
    pub valuation: Option<u64>,
    /// What it adds to Z or to N_t, with the levels that are folded into the edge above it.
    pub contribution: String,
}

impl Polynomial {
    /// The tree of the method in the options: the one that counts mod p^t, or with no t the one that gives Z.
    ///
    /// ```
    /// let f: igusa::Polynomial = "x^2 - 9".parse()?;
    /// let tree = f.tree(&"3".parse()?, None, &igusa::Options::new())?;
    /// assert_eq!(tree.nodes().map(|node| node.ball).collect::<Vec<_>>(), ["Z_3", "3 Z_3"]);
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless it is one polynomial in one variable with no conditions; if the options are local; and as for
    /// [`count`](Self::count).
    pub fn tree(&self, p: &Prime, t: Option<u64>, options: &Options) -> Result<Tree, Error> {
        options.setting.check_global("`tree`")?;
        let (t, method) = (t.map(|t| problem::exponent(&t.into())).transpose()?, options.method);
        let grown = self.ask(&p.0, options, |problem| {
            Ok(match problem.tree_of(method, t)? {
                AnyTree::Lifting(tree) => Grown::Lifting(Outline::of_tree(&tree, usize::MAX)),
                AnyTree::Weighted(tree) => Grown::Weighted(tree),
            })
        })?;
        Ok(Tree { polynomial: self.to_string(), prime: p.to_string(), t, method, grown })
    }
}

impl Tree {
    pub(crate) const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Dot, Format::Svg];

    fn outline(&self, folded: bool) -> Cow<'_, Outline> {
        match &self.grown {
            Grown::Lifting(outline) => Cow::Borrowed(outline),
            Grown::Weighted(tree) => Cow::Owned(Outline::of_weighted_tree(tree, folded)),
        }
    }

    /// The nodes, each after its parent.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> {
        self.outline(false).into_owned().nodes.into_iter().map(
            |Entry { parent, ball, ideal, points, depth, s, contribution, .. }| Node {
                parent,
                ball,
                ideal,
                points,
                depth,
                valuation: s,
                contribution,
            },
        )
    }

    /// The tree as text, JSON, DOT or SVG.
    ///
    /// # Errors
    /// For another format.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        self.written(format, false)
    }

    pub(crate) fn written(&self, format: Format, abridged: bool) -> Result<String> {
        let total = self.t.map_or_else(|| "Z, with T = p^-s".to_owned(), |t| format!("N_{t}"));
        let (f, p) = (shorten(&self.polynomial, 60), shorten(&self.prime, 24));
        let (title, shown) =
            (format!("f = {f}, p = {p}: the nodes add up to {total}"), self.outline(format != Format::Json));
        Ok(match format {
            Format::Text => shown.text(&title, abridged),
            Format::Dot => shown.dot(&title),
            Format::Svg => shown.svg(&title),
            Format::Json => json_line(&serde_json::json!({
                "schema": SCHEMA, "polynomial": self.polynomial, "prime": self.prime, "t": self.t.map(|t| t.to_string()),
                "method": self.method.name(), "nodes": shown.nodes,
            })),
            _ => return Err(format.refused("a tree", Self::FORMATS)),
        })
    }
}
