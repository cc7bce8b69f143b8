//! The poles across a family: a line for each polynomial, with a dot at each real part.

use crate::error::shorten;
use crate::render::family::Member;
use crate::render::job::JobRecord;
use crate::render::record::Pole;
use crate::render::svg::{self, BLUE, CHARACTER, FAINT, GRID, INK, ORANGE};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A larger family is thinned to every second member, or every fourth, and so on.
const MOST_LINES: usize = 24;
const LABEL_CHARACTERS: usize = 24;
/// In pixels.
const AXIS_LENGTH: f64 = 330.0;
const LINE_GAP: f64 = 30.0;
const MARGIN: f64 = 24.0;
const RADIUS: f64 = 4.0;

struct Line {
    member: Rc<Member>,
    /// The number of primes at which the poles are known, and at which each occurs.
    primes: usize,
    poles: BTreeMap<Pole, usize>,
    is_topological: bool,
}

#[derive(Default)]
pub struct PoleChart {
    lines: Vec<Line>,
    members: usize,
    /// Every 2^thinning-th member has a line.
    thinning: u32,
    is_drawing: bool,
}

/// Where it lies, for drawing only.
fn position(pole: &Pole) -> Option<f64> {
    let (above, below) = pole.real_part.split_once('/').unwrap_or((&pole.real_part, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|x| x.is_finite())
}

impl PoleChart {
    /// Starts on the jobs of the next member.
    pub fn begin(&mut self, member: &Rc<Member>) {
        if self.lines.len() == MOST_LINES && self.members.is_multiple_of(1 << self.thinning) {
            self.lines = std::mem::take(&mut self.lines).into_iter().step_by(2).collect();
            self.thinning += 1;
        }
        self.is_drawing = self.members.is_multiple_of(1 << self.thinning);
        self.lines.extend(self.is_drawing.then(|| Line {
            member: member.clone(),
            primes: 0,
            poles: BTreeMap::new(),
            is_topological: false,
        }));
        self.members += 1;
    }

    pub fn add(&mut self, job: &JobRecord) {
        if let (true, Some(line), Some(poles)) = (self.is_drawing, self.lines.last_mut(), &job.record.poles) {
            // The topological poles are drawn where there are no others.
            match (job.is_p_adic(), line.is_topological) {
                (false, _) if line.primes > 0 => return,
                (true, true) => (line.primes, line.poles) = Default::default(),
                _ => {}
            }
            line.is_topological = !job.is_p_adic();
            line.primes += 1;
            poles.iter().for_each(|pole| *line.poles.entry(pole.clone()).or_default() += 1);
        }
    }

    fn labels(&self) -> Vec<String> {
        let is_one_polynomial =
            self.lines.iter().all(|line| line.member.problem.polynomial == self.lines[0].member.problem.polynomial);
        let label = |Line { member, .. }: &Line| {
            let polynomial = (!is_one_polynomial).then(|| member.problem.polynomial.replace(' ', ""));
            let values = member.parameters.iter().map(|(name, value)| format!("{name} = {value}"));
            shorten(&polynomial.into_iter().chain(values).collect::<Vec<_>>().join(", "), LABEL_CHARACTERS)
        };
        self.lines.iter().map(label).collect()
    }

    /// Absent unless the poles differ from one member to another.
    pub fn figure(&self) -> Option<String> {
        let first = self.lines.first()?;
        self.lines.iter().find(|line| line.primes > 0 && !line.poles.keys().eq(first.poles.keys()))?;
        let labels = self.labels();
        let left = labels.iter().map(|label| label.chars().count()).max()? as f64 * CHARACTER + MARGIN;
        let leftmost =
            self.lines.iter().flat_map(|line| line.poles.keys().filter_map(position)).fold(-1.0, f64::min).floor();
        let x = |real_part: f64| left + MARGIN / 2.0 + AXIS_LENGTH * (1.0 - real_part / leftmost);
        let y = |place: usize| MARGIN + LINE_GAP * place as f64;
        let bottom = y(self.lines.len()) - LINE_GAP / 2.0;

        let mut body = svg::text((left - MARGIN / 2.0, bottom + MARGIN * 0.7), "end", INK, "Re s");
        for tick in (0..=-leftmost as u64).step_by((-leftmost / 8.0).ceil() as usize).take(9) {
            let at = x(-(tick as f64));
            body += &svg::line(&[(at, MARGIN / 2.0), (at, bottom)], FAINT, false);
            body += &svg::text(
                (at, bottom + MARGIN * 0.7),
                "middle",
                INK,
                &format!("{}{tick}", if tick > 0 { "−" } else { "" }),
            );
        }
        for (place, (line, label)) in self.lines.iter().zip(&labels).enumerate() {
            body += &svg::line(&[(x(leftmost), y(place)), (x(0.0), y(place))], GRID, false);
            body += &svg::text((left - MARGIN / 2.0, y(place) + RADIUS), "end", INK, label);
            body += &line.dots(x, y(place));
        }
        let picture = svg::picture(x(0.0) + MARGIN, bottom + MARGIN, "The poles across the family", &body);
        Some(format!("<figure>{picture}<figcaption>{}</figcaption></figure>\n", self.caption()))
    }

    fn caption(&self) -> String {
        let has = |is_such: fn(&Line, &Pole, usize) -> bool| {
            self.lines.iter().any(|line| line.poles.iter().any(|(pole, &primes)| is_such(line, pole, primes)))
        };
        let sentences = [
            Some("The real parts of the poles across the family.".to_owned()),
            has(|_, pole, _| pole.order > 1).then(|| "A large orange dot is a multiple pole.".to_owned()),
            has(|line, _, primes| primes < line.primes)
                .then(|| "A hollow one occurs at only some of the primes.".to_owned()),
            (self.thinning > 0).then(|| format!("One polynomial in {} is drawn.", 1u64 << self.thinning)),
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

impl Line {
    /// Each fraction is written over its dot, unless it would run into the one before it.
    fn dots(&self, x: impl Fn(f64) -> f64, y: f64) -> String {
        let mut poles: Vec<(f64, &Pole, usize)> =
            self.poles.iter().filter_map(|(pole, &primes)| Some((x(position(pole)?), pole, primes))).collect();
        poles.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.order.cmp(&a.1.order)));
        let (mut dots, mut free_from) = (String::new(), f64::NEG_INFINITY);
        for (at, pole, primes) in poles {
            let (radius, colour) = if pole.order > 1 { (1.6 * RADIUS, ORANGE) } else { (RADIUS, BLUE) };
            dots += &svg::dot((at, y), radius, colour);
            dots.extend((primes < self.primes).then(|| svg::dot((at, y), radius - 1.5, "#fff")));
            let half_width = pole.real_part.len() as f64 * CHARACTER / 2.0;
            if pole.real_part.contains('/') && at - half_width >= free_from {
                dots += &svg::text((at, y - 2.2 * RADIUS), "middle", colour, &pole.real_part.replace('-', "−"));
                free_from = at + half_width;
            }
        }
        dots
    }
}
