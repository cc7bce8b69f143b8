//! The table that an experiment opens with. What changes with a prime or a parameter is marked.

use super::html::{badge, buttons, copy_buttons, counted};
use crate::arith::numbers::*;
use crate::render::family::{Member, Row};
use crate::render::math::Math;
use crate::render::prime_sets::Progression;
use crate::render::record::Pole;
use crate::render::{escape, latex, typeset};
use std::rc::Rc;

/// A list of more primes than this, with no pattern, is cut to its first few and its last.
const LISTED_PRIMES: usize = 16;
const FIRST_PRIMES: usize = 6;

pub struct Line {
    pub member: Rc<Member>,
    pub row: Row,
    /// For a formula that was found for all primes, its function of p.
    pub sage: Option<String>,
    /// Whether no earlier line has its outcome and its poles.
    pub is_first_of_kind: bool,
}

pub fn table(lines: &[Line], has_card: impl Fn(u64) -> bool) -> String {
    let mut html = "<table class=\"results\">\n<thead><tr><th>Polynomial</th><th>Prime <i>p</i></th>\
        <th><i>Z</i>(<i>s</i>), with <i>T</i> = <i>p</i><sup>−<i>s</i></sup></th><th>Poles, Re <i>s</i></th><th>Status</th></tr></thead>\n"
        .to_owned();
    let mut model: Option<&Line> = None;
    for member in lines.chunk_by(|a, b| Rc::ptr_eq(&a.member, &b.member)) {
        let main = &member[0];
        let earlier =
            model.replace(main).filter(|model| model.member.problem.polynomial == main.member.problem.polynomial);
        html += &main.html(earlier, has_card(main.row.job));
        html.extend(member[1..].iter().map(|line| line.html(Some(main), has_card(line.row.job))));
    }
    html += "</table>\n";
    if html.contains("class=\"new\"") {
        html += "<p class=\"quiet\"><span class=\"new\">Marks</span> show what changes: with the prime, from the first row of a \
            group; with a parameter, from one first row to the next.</p>\n";
    }
    html
}

impl Line {
    /// It is compared with a line `above` that has the same polynomial.
    fn html(&self, above: Option<&Self>, has_card: bool) -> String {
        let (Row { primes, classes, point_counts, finding, zeta, job }, member) = (&self.row, &self.member);
        let is_new_member = above.is_none_or(|above| !Rc::ptr_eq(&above.member, member));
        let polynomial =
            if above.is_none() { format!("<div>{}</div>", member.polynomial_html()) } else { String::new() };
        let parameters = if is_new_member { member.parameters_html() } else { String::new() };
        let mut formula = String::new();
        if let Some(zeta) = zeta {
            let marked = above
                .filter(|above| above.row.classes.is_some() == classes.is_some())
                .and_then(|above| above.row.zeta.as_ref())
                .map(|other| zeta.marked_against(other));
            formula = marked.as_ref().unwrap_or(zeta).math().abridged().html();
        }
        let definitions = point_counts.iter().map(|count| count.definition(" ≠ 0", Math::html));
        formula.extend(definitions.map(|definition| format!("<span class=\"case\">{definition}.</span>")));
        formula.extend(finding.remark.iter().map(|remark| format!("<span class=\"reason\">{}</span>", escape(remark))));
        formula.extend(
            finding.advice.iter().map(|advice| format!("<span class=\"reason\">Try {}.</span>", escape(advice))),
        );
        let prime = (primes.len() == 1 && classes.is_none()).then(|| primes[0].to_string());
        let buttons = match (zeta, &self.sage) {
            (Some(zeta), Some(sage)) => buttons(&latex::display('Z', zeta, 'T'), sage),
            (Some(zeta), None) => copy_buttons('Z', zeta, prime.as_deref()),
            (None, _) => String::new(),
        };
        let congruence = |residues, modulus| format!("≡&nbsp;{residues} mod&nbsp;{modulus}");
        let primes =
            classes.as_ref().map_or_else(|| prime_list(primes), |all| all.words(congruence, &prime_list(primes)));
        let status = badge(finding.outcome.name());
        format!(
            "<tr{}><td>{polynomial}{parameters}</td><td>{}</td><td>{formula}</td><td>{}</td><td>{}{buttons}</td></tr>\n",
            if is_new_member { " class=\"first\"" } else { "" },
            primes,
            poles(finding.poles.as_deref(), above.and_then(|above| above.row.finding.poles.as_deref())),
            if has_card { format!("<a href=\"#j{job}\">{status}</a>") } else { status },
        )
    }
}

fn prime_list(primes: &[Natural]) -> String {
    let prime = |p: &Natural| match typeset::prime(&p.to_string()).abridged() {
        Math::Number(digits) => digits,
        powers => powers.html(),
    };
    let list = |primes: &[Natural]| primes.iter().map(prime).collect::<Vec<_>>().join(", ");
    let words = match Progression::of(primes) {
        Some(progression) => {
            let Progression { strays, modulus, least, greatest, .. } = &progression;
            let strays: String = strays.iter().map(|p| format!("{p}, ")).collect();
            let classes = (*modulus > 1)
                .then(|| format!(" with <i>p</i>&nbsp;≡&nbsp;{} mod&nbsp;{modulus}", progression.residue_list()));
            format!("{strays}{least} to {greatest}{}", classes.unwrap_or_default())
        }
        None if primes.len() <= LISTED_PRIMES => return list(primes),
        None => format!("{}, …, {}", list(&primes[..FIRST_PRIMES]), list(&primes[primes.len() - 1..])),
    };
    format!("{words} <span class=\"quiet\">({})</span>", counted(primes.len(), "prime").replace(' ', "&nbsp;"))
}

/// With a mark on each that `above` lacks.
pub fn poles(poles: Option<&[Pole]>, above: Option<&[Pole]>) -> String {
    let pole = |pole: &Pole| {
        let order = if pole.order > 1 { format!("&nbsp;(order&nbsp;{})", pole.order) } else { String::new() };
        let text = escape(&pole.real_part).replace('-', "−") + &order;
        if above.is_some_and(|above| !above.contains(pole)) {
            format!("<span class=\"new\">{text}</span>")
        } else {
            text
        }
    };
    match poles {
        None => String::new(),
        Some([]) => "none".to_owned(),
        Some(poles) => poles.iter().map(pole).collect::<Vec<_>>().join(", "),
    }
}
