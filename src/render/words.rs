//! What a record says in words: its problem, its status, its poles, and what to try if there is no formula.

use super::record::{Pole, Record};
use crate::error::shorten;
use crate::questions::answer::Status;

/// A heading quotes at most this many characters of a polynomial or a prime.
const QUOTED: usize = 200;

/// How the reader gives a setting.
#[derive(Clone, Copy)]
pub enum Reader {
    Command,
    ExperimentFile,
}

pub fn poles_text(poles: &[Pole]) -> String {
    let poles: Vec<String> = poles.iter().map(|pole| format!("{} (order {})", pole.real_part, pole.order)).collect();
    if poles.is_empty() { "none".to_owned() } else { format!("Re s = {}", poles.join(", ")) }
}

impl Record {
    /// The form and the conditions on the points, with each polynomial cut to so many characters.
    pub(super) fn conditions_text(&self, most: usize) -> Vec<String> {
        let form = self.form.iter().map(|form| format!("with the form {}", shorten(form, most)));
        let primitive = self.primitive.then(|| "on the primitive points".to_owned());
        let units = self.units.iter().map(|units| format!("where {} is a unit", shorten(units, most)));
        form.chain(primitive).chain(units).collect()
    }

    /// All that sets the integral apart from that of |f|^s over Z_p^n.
    pub(super) fn region_text(&self) -> Vec<String> {
        self.local.then(|| "local at the origin".to_owned()).into_iter().chain(self.conditions_text(QUOTED)).collect()
    }

    /// The polynomial, the prime and the region.
    pub(super) fn heading(&self) -> Option<String> {
        let f = shorten(&self.polynomial, QUOTED);
        let f = if self.system && !f.starts_with('[') { format!("f = [{f}]") } else { format!("f = {f}") };
        let p = format!("p = {}", shorten(&self.prime, QUOTED));
        (!self.prime.is_empty()).then(|| [vec![f, p], self.region_text()].concat().join(", "))
    }

    pub fn poles_text(&self) -> Option<String> {
        self.poles.as_deref().map(poles_text)
    }

    pub(super) fn status_text(&self) -> String {
        match &self.note {
            Some(note) => format!("{}: {note}", self.status),
            None if self.fit.is_some() => {
                format!("{} (the fit equals the closed form; method: {})", self.status, self.method)
            }
            None => format!("{} (method: {})", self.status, self.method),
        }
    }

    /// What may turn an `insufficient` answer into a formula.
    pub(super) fn advice(&self, reader: Reader) -> Option<String> {
        let [terms, time_limit, closed_form, local] = match reader {
            Reader::Command => ["--terms", "--time-limit", "igusa series", "--local"],
            Reader::ExperimentFile => ["terms:", "time_limit", "mode: closed-form", "local: true"],
        };
        let advice = match self.fit.as_ref().and_then(|fit| fit.terms_needed) {
            _ if self.status != Status::Insufficient => return None,
            _ if self.prime.is_empty() => {
                "a longer sequence, or one that starts at N_0 and has no slip in it".to_owned()
            }
            Some(needed) => format!("{terms} {needed}, or {closed_form}, which needs no fit"),
            None if self.local || self.primitive || self.units.is_some() => {
                format!("a longer {time_limit}, or a smaller prime")
            }
            None => format!("a longer {time_limit}, a smaller prime, or {local} for the origin alone"),
        };
        Some(advice)
    }

    pub(super) fn recurrence_text(&self) -> Option<String> {
        let mut sum = String::new();
        for (lag, c) in (1..).zip(self.recurrence.as_ref()?).filter(|(_, c)| *c != "0") {
            let size = c.trim_start_matches('-');
            sum += &format!(
                " {} {}N(t-{lag})",
                if size == c { '+' } else { '-' },
                if size == "1" { String::new() } else { format!("{size}*") }
            );
        }
        let sum = if sum.is_empty() { " 0" } else { sum.trim_start_matches(" +") };
        Some(format!("N(t) ={sum} for t >= {}", self.recurrence_from?))
    }
}
