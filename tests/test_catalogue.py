"""Every problem's example, every `crossfem new` template and every built-in campaign runs."""

import json
import tomllib

import pytest

import crossfem
from crossfem.validation.catalogue import campaign_files, find_problem, problem_names, title_of
from crossfem.validation.cli import main

LOOSE = "10%"  # so that the three coarsest meshes mostly do
NEED_GMSH = ("lug", "mesh-contact", "plate-with-hole", "press-fit", "shouldered-shaft", "spur-pair")


def test_every_problem_has_one_subject():
    listed = [problem.name for group in crossfem.problems().values() for problem in group]
    assert sorted(listed) == problem_names()


def test_list_shows_the_titles_of_the_problems():
    assert all(title_of(name) == find_problem(name).title for name in problem_names())


@pytest.mark.needs("gmsh")
def test_a_built_in_problem_finds_the_file_of_its_example_as_an_object_too():
    problems = {one.name: one for group in crossfem.problems().values() for one in group}
    found = crossfem.solve(problems["mesh-contact"], accuracy=LOOSE, quantities="peak_pressure")
    assert found["peak_pressure"].status == "ok"


def example(name, capsys):
    assert main(["solve", name, "--json", "--accuracy", LOOSE]) == 0
    models = json.loads(capsys.readouterr().out)["models"]
    estimates = models[find_problem(name).reference].values()
    # A quantity that the example does not have, such as a roller's arc of contact, has no value.
    return [one["status"] for one in estimates if one["levels"] or one["value"] is not None]


def template(name, capsys):
    assert main(["new", name]) == 0
    return reduced(tomllib.loads(capsys.readouterr().out))


def campaign(name, capsys):
    return reduced(tomllib.loads(campaign_files()[name].read_text(encoding="utf-8")))


def reduced(table):
    """Run the first point only, and write its report."""
    table.pop("printed", None)
    if search := table.pop("discover", None):
        ranges = {key: text for key, text in search.items() if ".." in text}
        table["parameters"] = {key: text.split("..")[0] for key, text in ranges.items()}
        del table["expect"]
    compare = table.setdefault("compare", {})
    compare.pop("baseline", None)
    compare.update(validity=False, fit=False)
    if "tolerance" not in compare:
        compare["accuracy"] = LOOSE
    if "points" in table:
        del table["points"][1:]
    for name, values in table.get("sweep", {}).items():
        table["sweep"][name] = values[:1] if isinstance(values, list) else [values["from"]]
    results = crossfem.run(table, out="out", jobs=1)
    assert results.rows and "failed" not in {row.verdict for row in results.rows}
    assert crossfem.load("out").rows == results.rows
    assert not [warning for warning in results.warnings if "left out" in warning]
    return [row.reference_status for row in results.rows]


def case(run, name, problem):
    marks = [pytest.mark.needs("gmsh")] if problem in NEED_GMSH else []
    return pytest.param(run, name, id=f"{run.__name__}-{name}", marks=marks)


CASES = [case(run, name, name) for name in problem_names() for run in (example, template)] + [
    case(campaign, name, tomllib.loads(file.read_text(encoding="utf-8"))["problem"])
    for name, file in campaign_files().items()
]


@pytest.mark.parametrize(("run", "name"), CASES)
def test_it_runs_and_the_reference_is_resolved(run, name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    statuses = run(name, capsys)
    assert "ok" in statuses
    assert "unresolved" not in statuses
