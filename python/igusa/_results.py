"""The results of an experiment, as jobs and as rows of a table."""

import functools
import html
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from igusa import _algebras, _arguments, _native
from igusa._answer import DEFAULT_STYLE, Fields, Status, abridged
from igusa._compare import Check
from igusa._numbers import decimal
from igusa._primes import AllPrimes, all_primes_from
from igusa._series import Series, series_from
from igusa._topology import Monodromy, Topological, monodromy_from, topological_from

#: The jobs that a notebook shows.
SHOWN_JOBS = 20


@dataclass(frozen=True)
class Job:
    """A polynomial at a prime, or a question about it that has no prime. At most one of its answers is not None."""

    #: The name of its experiment.
    experiment: str
    #: Its place in the file, from 0.
    job: int
    #: As the file has it, with the names of the parameters.
    polynomial: str
    parameters: dict[str, int]
    status: Status
    #: The answer at a prime. If the job failed, it has the prime and claims nothing.
    series: Series | None
    #: The answer to ``primes: all``.
    all_primes: AllPrimes | None
    #: The answer to ``topological: true``.
    topological: Topological | None
    #: The answer to ``monodromy: true``.
    monodromy: Monodromy | None
    #: The comparisons with other methods and with formulas.
    checks: list[Check]
    #: Why the job failed.
    error: str | None

    def row(self) -> dict[str, Any]:
        """The job as a flat dict. Each parameter is a key, after ``parameter_`` if its name is taken."""
        series, without_prime = self.series, self.all_primes or self.topological or self.monodromy
        with_poles, answer = series or self.all_primes or self.topological, series or without_prime
        verdicts = {check.verdict for check in self.checks} - {"skipped"}
        place = {"experiment": self.experiment, "job": self.job, "polynomial": self.polynomial}
        findings = {
            "prime": series and series.prime,
            "question": self.question,
            "status": self.status,
            "method": getattr(answer, "method", None),
            "zeta": series and series.zeta,
            "poincare": series and series.poincare,
            "formula": without_prime and without_prime.formula,
            "poles": with_poles and with_poles.poles,
            "density": series and series.density,
            "counts": series and series.counts,
            "exceptional": self.all_primes and list(self.all_primes.exceptional),
            "milnor": self.monodromy and self.monodromy.milnor,
            "agrees": "differs" not in verdicts if verdicts else None,
            "note": answer and answer.note,
            "error": self.error,
        }
        taken = place.keys() | findings.keys()
        parameters = {f"parameter_{name}" if name in taken else name: n for name, n in self.parameters.items()}
        return place | parameters | findings

    @property
    def question(self) -> str | None:
        """Which answer it has: "series", "primes", "topological" or "monodromy"."""
        answers = self.series, self.all_primes, self.topological, self.monodromy
        names = "series", "primes", "topological", "monodromy"
        return next((name for name, answer in zip(names, answers, strict=True) if answer), None)


def job_from(fields: Fields) -> Job:
    series = fields["series"]
    converted = {
        "parameters": dict(fields["parameters"]),
        "status": series["status"],
        "series": series["prime"] and series_from(series),
        "all_primes": fields["all_primes"] and all_primes_from(fields["all_primes"]),
        "topological": fields["topological"] and topological_from(fields["topological"]),
        "monodromy": fields["monodromy"] and monodromy_from(fields["monodromy"]),
        "checks": [Check(**check) for check in fields["checks"]],
    }
    return Job(**(fields | converted))


class Results:
    """The results of a run, in the order of its file. Iteration gives each `Job`."""

    def __init__(self, results: _native.Results, computed: int, is_complete: bool) -> None:
        self._results = results
        #: The name of the file's experiments together.
        self.name = results.name
        #: The jobs that the call computed. The others were in the folder.
        self.computed = computed
        #: Whether every job of the run is here.
        self.is_complete = is_complete

    @functools.cached_property
    def jobs(self) -> list[Job]:
        """Each job, with its answer."""
        return list(map(job_from, self._results.jobs(len(self))))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A flat dict for each job, as ``pandas.DataFrame`` and ``csv.DictWriter`` take them."""
        return [job.row() for job in self.jobs]

    def to_pandas(self) -> Any:
        """The rows as a ``DataFrame``. A column of integers with gaps stays exact, where pandas would make floats."""
        frame = _algebras.required("pandas", "install it with `pip install pandas`").DataFrame(self.rows, dtype=object)
        for name in frame.columns[frame.notna().all()]:
            frame[name] = frame[name].infer_objects()
        return frame

    def render(self, format: str = "json") -> str:
        """The contents of ``results.jsonl`` for ``"json"``, or of ``summary.csv`` for ``"csv"``."""
        return self._results.render(_arguments.text("format", format))

    def table(self, experiment: str | None = None, style: str = DEFAULT_STYLE) -> str:
        """A LaTeX table for each experiment, or for the one with this name, as ``igusa table`` writes it."""
        name = None if experiment is None else _arguments.text("experiment", experiment)
        return self._results.table(name, _arguments.text("style", style))

    def report(self) -> str:
        """The page ``report.html``."""
        return self._results.report()

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[Job]:
        return iter(self.jobs)

    def __getitem__(self, place: int) -> Job:
        return self.jobs[place]

    def __reduce__(self) -> tuple[object, ...]:
        return unpickled, (self.name, self.render("json"), self.computed, self.is_complete)

    def __repr__(self) -> str:
        return f"<igusa.Results {self.name!r}: {len(self)} jobs{'' if self.is_complete else ', unfinished'}>"

    def _repr_html_(self) -> str:
        head = html_row("th", ["experiment", "polynomial", "parameters", "prime", "status", "answer"])
        body = "".join(html_row("td", summary(job_from(job))) for job in self._results.jobs(SHOWN_JOBS))
        caption = f"<caption>{min(len(self), SHOWN_JOBS)} of {len(self)} jobs</caption>"
        return f"<table>{caption}{head}{body}</table>"


def unpickled(name: str, lines: str, computed: int, is_complete: bool) -> Results:
    return Results(_native.results_from_json(name, lines), computed, is_complete)


def summary(job: Job) -> list[str]:
    row = job.row()
    parameters = ", ".join(f"{name} = {decimal(value)}" for name, value in job.parameters.items())
    prime = "" if row["prime"] is None else decimal(row["prime"])
    answer = job.error or row["zeta"] or row["formula"] or row["note"] or ""
    return [job.experiment, job.polynomial, parameters, prime, job.status, str(answer)]


def html_row(tag: str, cells: list[str]) -> str:
    # A notebook looks for no mathematics in code.
    texts = (html.escape(abridged(cell)) for cell in cells)
    return "<tr>" + "".join(f"<{tag}><code>{text}</code></{tag}>" for text in texts) + "</tr>"
