"""What the wheel brings, and what the docs show."""

import doctest
import importlib
import importlib.metadata
import json
import os
import pkgutil
import re
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import igusa


def test_metadata(root):
    metadata = importlib.metadata.metadata("igusa")
    assert f'\nversion = "{igusa.__version__}"' in (root / "Cargo.toml").read_text()
    assert metadata["Version"] == igusa.__version__ and "LGPL-3.0" in metadata["License-Expression"]
    assert all("extra ==" in requirement for requirement in metadata.get_all("Requires-Dist"))
    assert {"py.typed", "_native.pyi"} <= {file.name for file in Path(igusa.__file__).parent.iterdir()}


def test_everything_public_has_a_docstring():
    assert [name for name in igusa.__all__ if not getattr(igusa, name).__doc__] == []


def test_the_command_and_its_exit_statuses(command):
    assert command("count", "x^2 - 9", "-p", 3, "-t", 1000, "--threads", 1).stdout == "6\n"
    assert command("--version").stdout == f"igusa {igusa.__version__}\n"
    assert "Usage: igusa" in command("--help").stdout
    assert command("compare", "x", "-p", 3, "--formula", "1").returncode == 1
    assert command("count", "x^", "-p", 3, "-t", 1).returncode == command("no-such-command").returncode == 2
    assert command("fit", "x^2 - 3^40", "-p", 3, "--terms", 30).returncode == 3


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_ends_the_command():
    endless = [sys.executable, "-m", "igusa", "roots", "0", "-p", "2", "-t", "100", "--list"]
    # A job in the background ignores the signal, and would hand that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(endless, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"0\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT


def test_docstrings():
    names = [f"igusa.{module.name}" for module in pkgutil.iter_modules(igusa.__path__) if "sympy" not in module.name]
    known = {"igusa": igusa, "Fraction": Fraction}
    outcomes = [doctest.testmod(importlib.import_module(name), extraglobs=known) for name in ["igusa", *names]]
    assert sum(outcome.failed for outcome in outcomes) == 0 and sum(outcome.attempted for outcome in outcomes) > 20


def test_the_examples_in_the_docs(root, tmp_path, monkeypatch):
    pytest.importorskip("sympy"), pytest.importorskip("pandas")
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        source = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL))
        runner.run(doctest.DocTestParser().get_doctest(source, {}, page.name, None, 0))
    assert runner.failures == 0 and runner.tries > 10


def test_the_notebook(root):
    pytest.importorskip("sympy")
    names = {}
    for cell in json.loads((root / "examples/formulas.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)  # noqa: S102
    assert names["lines"].status == "proved" and not names["slip"].agrees
