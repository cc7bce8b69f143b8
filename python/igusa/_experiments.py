"""Running an experiment, and opening its result folder."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, SupportsFloat, SupportsIndex

from igusa import _arguments, _native
from igusa._arguments import PathLike
from igusa._errors import InputError, LimitError, warn, wrong_type
from igusa._numbers import decimal
from igusa._results import Results

#: The experiment file that ``igusa init`` writes.
STARTER: str = _native.starter()

#: As in a file. It also stops at a list that holds itself.
DEEPEST = 100


def yaml_text(value: Any, depth: int = 0) -> str:
    """Dicts, lists, text and numbers as YAML, with each key on a line of its own."""
    if depth > DEEPEST:
        raise LimitError(f"the experiment is nested more than {DEEPEST} deep")
    if value is None or isinstance(value, str | bool | float):
        return json.dumps(value, ensure_ascii=False)
    if hasattr(value, "__index__") and not isinstance(value, Iterable):
        return decimal(_arguments.integer("a number in an experiment", value))
    if isinstance(value, Mapping):
        pairs = (f"{yaml_text(str(key))}: {yaml_text(member, depth + 1)}" for key, member in value.items())
        return "{" + ",\n ".join(pairs) + "}"
    # A polynomial of Sage is iterable, and must not pass for the list of its coefficients.
    if not isinstance(value, Iterable) or hasattr(value, "parent"):
        raise wrong_type("a value in an experiment", "text, a number, a list or a dict", value)
    return "[" + ", ".join(yaml_text(member, depth + 1) for member in _arguments.listed("a list", value)) + "]"


def opened(results: _native.Results) -> Results:
    warn(results.warnings)
    return Results(results, results.computed, results.is_complete)


def run(
    experiment: PathLike | Mapping[str, Any] | None = None,
    *,
    text: str | None = None,
    out: PathLike | None = None,
    shard: tuple[SupportsIndex, SupportsIndex] = (1, 1),
    time_limit: SupportsFloat | None = None,
    retry: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Results:
    """Run an experiment, which is the path of a YAML file, a dict with the same keys, or the ``text`` of a file.

    With ``out``, each job is saved in that folder as it finishes, and only those that the folder lacks are run. So the
    same call resumes after Ctrl-C. ``shard=(k, n)`` runs the k-th of n equal shares, from 1. ``time_limit`` is for
    each job. ``retry`` runs again the jobs that the folder holds as failed or not proved. ``progress`` is called now
    and then with the number of finished jobs and the number to compute. A job that fails raises nothing, and has
    an ``error``.

    >>> results = igusa.run({"experiments": {"polynomial": "x^k", "parameters": {"k": [1, 2]}, "primes": 3}})
    >>> [(row["k"], row["zeta"]) for row in results.rows]
    [(1, (2/3) / (1 - T/3)), (2, (2/3) / (1 - T^2/3))]
    """
    file: tuple[str | None, str]
    if experiment is None and text is not None:
        file = None, _arguments.text("text", text)
    elif experiment is None or text is not None:
        raise InputError("give either an experiment or its text")
    elif isinstance(experiment, str) and "\n" in experiment:
        raise InputError("the experiment is a path here; give the contents of a file as text=")
    elif isinstance(experiment, Mapping):
        file = None, yaml_text(experiment)
    else:
        file = _arguments.path("the experiment", experiment), ""
    share = [_arguments.small("each number of shard", number) for number in _arguments.listed("shard", shard)]
    if len(share) != 2:
        raise InputError("shard must be a pair (k, n)")
    if progress is not None and not callable(progress):
        raise wrong_type("progress", "a function", progress)
    folder = None if out is None else _arguments.path("out", out)
    seconds = _arguments.seconds(time_limit)
    return opened(_native.run(file, folder, (share[0], share[1]), seconds, bool(retry), warn, progress))


def load(folder: PathLike) -> Results:
    """Read a result folder, and change nothing in it. Its run need not have ended."""
    return opened(_native.load(_arguments.path("the folder", folder)))


def merge(folders: Iterable[PathLike], *, out: PathLike) -> Results:
    """Join the folders of all the shards into the folder that one run would have made."""
    paths = [_arguments.path("each folder", folder) for folder in _arguments.listed("folders", folders)]
    return opened(_native.merge(paths, _arguments.path("out", out)))
