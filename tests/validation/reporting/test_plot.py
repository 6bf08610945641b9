"""`results.plot`, against the rows that it draws."""

import math

import pytest
from matplotlib.figure import Figure

from crossfem import InputError


def line(figure, label):
    (found,) = [line for line in figure.axes[0].lines if line.get_label() == label]
    return found


def test_the_axes_hold_the_rows_in_the_units_of_their_labels(crossed):
    figure = crossed.plot(along="load")
    axes = figure.axes[0]
    assert isinstance(figure, Figure)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("load [kN]", "centre pressure [MPa]")
    x, y = line(figure, "fem-3d").get_data()
    assert list(x) == [10, 20, 40]
    assert y == pytest.approx([663 * math.sqrt(load / 40) * 1.0395 for load in x], rel=1e-12)


def test_errors_are_in_per_cent_and_ratios_start_at_one(crossed):
    assert min(line(crossed.plot(kind="errors"), "hertz, 20 kN").get_ydata()) == pytest.approx(-40)
    assert line(crossed.plot(kind="ratios"), "popov").get_ydata()[0] == 1


@pytest.mark.parametrize(
    "swept", [{}, {"shape": ["A", "round"]}, {"radius": [0.0, 1.0, 10.0, 1000.0, math.inf]}]
)
def test_words_and_a_users_dollar_signs_can_be_drawn(made_up, swept):
    figure = made_up(swept, {r"_$\nonsense$": lambda p: 0.1}).plot()
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert len(figure.legends[0].get_texts()) == 2


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"quantity": "center_pressure"}, "Did you mean 'centre_pressure'"),
        ({"kind": "error"}, "Did you mean 'errors'"),
        ({"along": "radius"}, "swept parameter 'radius'"),
        ({"kind": "ratios"}, "baseline"),
    ],
)
def test_what_cannot_be_drawn_is_refused(made_up, arguments, said):
    with pytest.raises(InputError, match=said):
        made_up({"load": [1.0, 2.0]}, {"mine": lambda p: 0.1}).plot(**arguments)
