//! The faults that show only when an expression is evaluated, and that no job of an experiment would escape.

use super::job::{Experiment, Task};
use crate::arith::numbers::*;
use crate::arith::prime::Prime;
use crate::error::{Error, ErrorKind, Result};
use crate::parse::Source;
use crate::questions::problem::Method;
use crate::render::job::Question;

impl Experiment {
    fn primes(&self) -> impl DoubleEndedIterator<Item = &Prime> {
        self.tasks().iter().filter_map(|task| if let Task::At(p) = task { Some(p) } else { None })
    }

    fn asks(&self, question: Question) -> bool {
        self.tasks().iter().any(|task| matches!(task, Task::Ask(asked) if *asked == question))
    }

    /// The fault that the first job and the last have alike.
    fn common_fault(&self, attempt: impl Fn(Option<&Prime>, &[Integer]) -> Result<()>) -> Result<()> {
        let Err(first) = attempt(self.primes().next(), &self.job(0).parameters) else { return Ok(()) };
        let last = attempt(self.primes().next_back(), &self.job(self.jobs() - 1).parameters);
        if last.is_err_and(|last| last.to_string() == first.to_string()) { Err(first) } else { Ok(()) }
    }
}

pub fn polynomial(experiment: &Experiment, source: &Source) -> Result<()> {
    let conditions = source.conditions();
    if matches!(experiment.tasks().first(), Some(Task::Ask(_))) && (source.uses_prime() || conditions.narrows()) {
        return Err(Error::input(
            "`primes: all`, `topological` and `monodromy` have no one prime, and so take no `p`, `units` or `primitive`",
        ));
    }
    if experiment.asks(Question::Monodromy) && (source.is_system() || !conditions.is_empty()) {
        return Err(Error::input("`monodromy` is for one polynomial with no form"));
    }
    if experiment.settings.method == Method::Ideals && !source.is_univariate() {
        return Err(Error::input("the method `ideals` is for one variable, one polynomial and no conditions"));
    }
    let varies = source.uses_prime() || (0..experiment.job(0).parameters.len()).any(|i| source.uses_parameter(i));
    let fault = experiment.common_fault(|p, values| source.expand(p, values).map(drop)).err();
    fault.filter(|error| !varies || error.kind() == ErrorKind::Input).map_or(Ok(()), Err)
}

pub fn formulas(experiment: &Experiment) -> Result<()> {
    experiment.formulas.iter().try_for_each(|formula| {
        experiment.common_fault(|p, values| p.map_or(Ok(()), |p| formula.evaluate(p, values).map(drop)))
    })
}
