//! The embedded resolution of a plane curve.

use super::numbers::rational;
use super::{Format, Options, Polynomial};
use crate::error::{Error, Result};
use crate::questions::resolve::resolve;
use crate::render::json_line;
use crate::render::resolution::{self, Graph, Kind};
use num_rational::BigRational;

/// The embedded resolution of a plane curve over the algebraic closure of Q. Conjugate parts are given once.
#[derive(Clone, Debug)]
pub struct Resolution {
    graph: Graph,
    components: Vec<Component>,
    candidate_poles: Vec<BigRational>,
}

/// A Galois orbit of components of the total transform.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// `E1`, `E2`, … for exceptional curves, and `C1`, `C2`, … for strict transforms.
    pub name: String,
    /// N, the order of f along it.
    pub order: u64,
    /// ν, which is 1 more than the order of the form G·dx∧dy along it.
    pub nu: u64,
    /// For a strict transform, the factor that it is the transform of. That is irreducible over Q.
    pub equation: Option<String>,
    /// For an exceptional curve, the number of curves in the orbit.
    pub conjugates: Option<u64>,
    /// For an exceptional curve that is not defined over Q, the minimal polynomial of a generator of its field.
    pub field: Option<String>,
    /// For an exceptional curve, its self-intersection number.
    pub self_intersection: Option<i64>,
    /// For each orbit of points at which it crosses another, the place of that other in
    /// [`Resolution::components`] and the number of points.
    pub meets: Vec<(usize, u64)>,
}

impl Component {
    fn new(component: &resolution::Component) -> Self {
        let (equation, conjugates, field, self_intersection) = match &component.kind {
            Kind::Strict { equation } => (Some(equation.clone()), None, None, None),
            Kind::Exceptional { conjugates, field, self_intersection, .. } => {
                (None, Some(*conjugates), field.clone(), Some(*self_intersection))
            }
        };
        let (name, order, nu) = (component.name.clone(), component.order, component.nu);
        Self { name, order, nu, equation, conjugates, field, self_intersection, meets: Vec::new() }
    }
}

impl Polynomial {
    /// The embedded resolution of a curve in at most two variables, and of its form. With local options it is the
    /// part above the origin.
    ///
    /// ```
    /// let cusp = "y^2 - x^3".parse::<igusa::Polynomial>()?.resolve(&igusa::Options::new())?;
    /// let data: Vec<_> = cusp.components().iter().map(|curve| (curve.order, curve.nu)).collect();
    /// assert_eq!(data, [(2, 2), (3, 3), (6, 5), (1, 1)]);
    /// assert_eq!(cusp.log_canonical_threshold().unwrap().to_string(), "5/6");
    /// # Ok::<(), igusa::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is zero, a system, or in more variables; if it uses `p` or has a condition on the points; or if the
    /// work is past a limit.
    pub fn resolve(&self, options: &Options) -> Result<Resolution, Error> {
        let divisor = options.watched(|| resolve(&*self.at(None, options)?, &options.setting))?;
        Resolution::new(Graph::new(
            self.to_string(),
            self.source().conditions().form.clone(),
            self.variables(),
            &divisor,
        ))
    }
}

impl Resolution {
    pub(crate) const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Dot, Format::Svg, Format::Tikz];

    fn new(graph: Graph) -> Result<Self> {
        let mut components: Vec<Component> = graph.components.iter().map(Component::new).collect();
        for ([a, b], points) in graph.edges() {
            components[a].meets.push((b, points));
            components[b].meets.extend((a != b).then_some((a, points)));
        }
        let candidate_poles = graph.candidate_poles.iter().map(|pole| rational(pole)).collect::<Result<_>>()?;
        Ok(Self { graph, components, candidate_poles })
    }

    /// The exceptional curves in the order in which they arise, and then the strict transforms.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The numbers −ν/N, descending.
    pub fn candidate_poles(&self) -> &[BigRational] {
        &self.candidate_poles
    }

    /// The least ν/N; `None` if f has no zero.
    pub fn log_canonical_threshold(&self) -> Option<BigRational> {
        self.candidate_poles.first().map(|pole| -pole)
    }

    /// The tables as text or JSON, or the dual graph as DOT, SVG or TikZ.
    ///
    /// # Errors
    /// For another format.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        self.written(format, false)
    }

    pub(crate) fn written(&self, format: Format, abridged: bool) -> Result<String> {
        Ok(match format {
            Format::Text => self.graph.text(abridged),
            Format::Json => json_line(&self.graph),
            Format::Dot => self.graph.dot(),
            Format::Svg => self.graph.svg(),
            Format::Tikz => self.graph.tikz(),
            _ => return Err(format.refused("a resolution", Self::FORMATS)),
        })
    }
}
