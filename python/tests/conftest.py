import itertools
import json
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest

SCRIPT = Path(sysconfig.get_path("scripts")) / "igusa"
#: No test should come near this. It turns a hang into a failure.
PATIENCE = 120


def finished(arguments, folder=None):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=PATIENCE, cwd=folder, check=False)


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def command():
    """Runs the installed command."""
    return lambda *words: finished([SCRIPT, *map(str, words)])


@pytest.fixture
def command_json(command):
    return lambda *words: json.loads(command(*words, "--format", "json").stdout)


@pytest.fixture
def python(tmp_path):
    """Runs code in an interpreter of its own, which must end well and in silence, and gives the words it prints."""

    def run(code):
        script = tmp_path / "script.py"
        script.write_text("import igusa\n" + textwrap.dedent(code))
        done = finished([sys.executable, "-W", "error", script], tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.split()

    return run


@pytest.fixture
def brute():
    """Counts the points mod n at which a function of k variables vanishes, and a condition holds."""

    def count(f, n, k=1, where=lambda *_: True):
        return sum(f(*point) % n == 0 and where(*point) for point in itertools.product(range(n), repeat=k))

    return count
