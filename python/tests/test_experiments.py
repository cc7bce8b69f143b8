"""Experiments, their folders, and their rows."""

import pickle

import pytest

import igusa

POWERS = {"experiments": {"polynomial": "x^k", "parameters": {"k": range(1, 4)}, "primes": "2..5"}}
MIXED = f"""
experiments:
  - {{name: large, polynomial: x^job, parameters: {{job: 2}}, primes: {2**61 - 1}, compare: [ideals]}}
  - {{name: all, polynomial: x^2 + y^2, primes: all}}
  - {{name: top, polynomial: x^2 + y^3, topological: true}}
  - {{name: mono, polynomial: x^2 + y^3, monodromy: true}}
  - {{name: fails, polynomial: x/3, primes: 3}}
"""


def test_rows(brute):
    rows = igusa.run(POWERS).rows
    assert [(row["k"], row["prime"]) for row in rows] == [(k, p) for k in (1, 2, 3) for p in (2, 3, 5)]
    for row in rows:
        assert row["counts"][3] == brute(lambda x, k=row["k"]: x**k, row["prime"] ** 3)


def test_a_folder_is_the_commands(tmp_path, command):
    file = tmp_path / "experiment.yaml"
    file.write_text(igusa.STARTER)
    assert command("run", file, "--out", tmp_path / "theirs").returncode == 0
    heard = []
    ours = igusa.run(file, out=tmp_path / "ours", progress=lambda *jobs: heard.append(jobs))
    assert heard[-1] == (len(ours), len(ours)) == (ours.computed, 5)
    assert ours.jobs == igusa.load(tmp_path / "theirs").jobs
    for text, name in [(ours.render(), "results.jsonl"), (ours.render("csv"), "summary.csv")]:
        assert text == (tmp_path / "theirs" / name).read_bytes().decode()
    assert ours.report() == (tmp_path / "theirs/report.html").read_text()
    assert ours.table() == command("table", tmp_path / "theirs").stdout
    assert igusa.run(str(file), out=tmp_path / "theirs").computed == 0


def test_retry_runs_only_what_failed(tmp_path):
    computed = [igusa.run(text=MIXED, out=tmp_path, retry=retry).computed for retry in (False, False, True)]
    assert computed == [5, 0, 1]


def test_shards_merge(tmp_path):
    for k in (1, 2):
        igusa.run(POWERS, shard=(k, 2), out=tmp_path / str(k))
    with pytest.raises(igusa.InputError, match="missing"):
        igusa.merge([tmp_path / "1"], out=tmp_path / "all")
    assert igusa.merge([tmp_path / "1", tmp_path / "2"], out=tmp_path / "all").rows == igusa.run(POWERS).rows


def test_damage_is_a_warning(tmp_path):
    igusa.run(POWERS, out=tmp_path)
    lines = tmp_path / "results.jsonl"
    lines.write_text(lines.read_text().replace('"status"', "status", 1))
    with pytest.warns(igusa.InputWarning):
        results = igusa.load(tmp_path)
    assert (len(results), results.is_complete) == (8, False)


def test_every_kind_of_job():
    results = igusa.run(text=MIXED)
    large, every, top, mono, fails = results.rows
    assert [row["question"] for row in results.rows] == ["series", "primes", "topological", "monodromy", "series"]
    assert all(row.keys() == every.keys() for row in (top, mono, fails))
    assert (large["job"], large["parameter_job"], large["agrees"]) == (0, 2, True)
    assert (every["formula"], every["exceptional"], every["prime"]) == (igusa.primes("x^2 + y^2").formula, [2], None)
    assert results[2].topological == igusa.topological("x^2 + y^3") and mono["milnor"] == 2
    assert "denominator" in fails["error"] and fails["zeta"] is None
    twin = pickle.loads(pickle.dumps(results))
    assert (twin.jobs, twin.table(), twin.computed) == (results.jobs, results.table(), 5)
    assert pickle.loads(pickle.dumps(results.jobs)) == results.jobs


def test_pandas():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(igusa.run(POWERS).rows)
    assert frame.groupby("k")["prime"].sum().tolist() == [10, 10, 10] and frame["zeta"].nunique() == 9
    exact = igusa.run(text=MIXED).to_pandas()
    assert exact["prime"].tolist() == [2**61 - 1, None, None, None, 3] and exact["job"].dtype == "int64"


def test_an_error_in_progress_stops_the_run_and_keeps_its_jobs(tmp_path):
    slow = {"polynomial": "x^2000000 + x + 1", "primes": "2^521 - 1"}

    def impatient(finished, _):
        if finished == 9:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        igusa.run({"experiments": [POWERS["experiments"], slow]}, out=tmp_path, progress=impatient)
    with pytest.warns(igusa.InputWarning, match="unfinished"):
        assert len(igusa.load(tmp_path)) == 9
