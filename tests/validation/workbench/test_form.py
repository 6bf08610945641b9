"""What the form's texts come to. Hertz's formula is the reference, so nothing is meshed."""

import base64

import pytest


def solved(server, data="", values=(), **more):
    form = {"reference": "hertz", "data": base64.b64encode(data.encode()).decode(), **more}
    return server.solve(server.roller | form | {"values": server.roller["values"] | dict(values)})


@pytest.mark.parametrize(
    ("text", "loads"),
    [("1 kN..4 kN, 4 points", [1e3, 2e3, 3e3, 4e3]), ("10..1000; 3 log points", [10, 100, 1000])],
)
def test_a_range_takes_a_number_of_points(server, text, loads):
    state = solved(server, values={"load": text})
    assert [point["load"] for point in state["points"]] == pytest.approx(loads)
    assert server.state("ask/picture", server.roller | {"values": {"load": text}})["views"]


@pytest.mark.parametrize(
    ("change", "field", "said"),
    [
        ({"values": {"load": "1..5 kN, 3 points"}}, "values.load", "only one end"),
        ({"values": {"load": "5 kN, 3 points"}}, "values.load", "10..50, 20 points"),
        ({"values": {"load": "10, 20, 50"}}, "values.load", "a list such as `10; 20; 50`"),
        ({"values": {"radius2": "50..flat"}}, "values.radius2", "a list such as `10; 20; 50`"),
        ({"data": "load,peak_pressure,T\n10,9,21"}, "data", "`T` under Columns to ignore"),
        ({"data": "load;peak_pressure\n1,500;9"}, "data", "under Decimal mark"),
        (
            {"data": "load,peak_pressure\n10,9", "values": {"length": "20; 50"}},
            "values.length",
            "the data have no column for it",
        ),
        ({"sought": "half_width", "base": "formula"}, "base", "under Your formula"),
    ],
)
def test_a_fix_is_told_in_the_fields_of_the_page(server, change, field, said):
    state = solved(server, **change)
    assert state["fields"] == [field] and said in state["message"]


def test_what_a_run_does_not_honour_is_warned_of(server):
    state = solved(server, "load,peak_pressure\n10,9", {"E1": "70 GPa; 100 GPa"})
    assert any("no column for E1" in text for text in state["warnings"])
    search = {"sought": "half_width", "quantities": ["max_shear"]}
    state = solved(server, values={"load": "1 kN..5 kN"}, **search)
    assert any("ticked under Options" in text for text in state["warnings"])


@pytest.mark.needs("gmsh")
def test_a_formula_is_typeset_for_a_part_with_a_parameter_called_free(server):
    text = server.state("ask/gallery", {})["part"].replace("width", "free")
    form = {"problem": "part", "part": text, "formula": "kt = 3 - 6*r/free"}
    assert "<math" in server.state("ask/formula", form)["html"]
