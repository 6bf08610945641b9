"""The results of a campaign as users get them: the stored data, with checks and displays."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from .curve_lookup import find_curve
from .judging.expectations import describe_check, disagreements, held_to_account, run_checks
from .results.schema import Row, StoredResults
from .results.write import table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Results(StoredResults):
    """A campaign's rows, and all else that its report needs.

    Its attributes are the keys of results.json, which docs/results.md describes: `campaign`,
    `problem`, `versions`, `rows`, `check_rows`, `details`, `validity`, `fits`, `worst`, `printed`,
    `expectations`, `findings`, `warnings`, `curves`, `equations`, `drawing` and `landmarks`.

    >>> roller = {"radius1": 50, "radius2": "flat", "length": 100, "load": "100 kN"}
    >>> results = run({"problem": "line-contact", "parameters": roller})
    >>> results.assert_agrees(model="hertz")
    >>> [round(row.value) for row in results.rows if row.quantity == "peak_pressure"]
    [857]
    """

    def assert_agrees(self, model: str | None = None, quantity: str | None = None) -> None:
        """Raise AssertionError unless all rows in range agree, or those of a model or quantity."""
        __tracebackhide__ = True  # pytest then points at the caller

        if found := disagreements(held_to_account(self.rows, self.check_rows), model, quantity):
            raise AssertionError("\n".join(found))

    def assert_expected(self) -> None:
        """Raise AssertionError where `crossfem run --check` would fail."""
        __tracebackhide__ = True

        if unmet := [describe_check(check) for check in run_checks(self) if not check["met"]]:
            raise AssertionError("\n".join(unmet))

    def curve(self, quantity: str | Row, /, model: str | None = None, **at: Any) -> dict[str, Any]:
        """Return the arrays of a curve: those of a row, or of a quantity at a point.

        Parameters choose the point, and the model is by default the first under test. The keys are
        the coordinate's name, `value`, `uncertainty`, `reference` and `reference_uncertainty`.
        What a side does not have is NaN.

        >>> compare = {"quantities": ["pressure_profile"]}
        >>> roller = {"radius1": 50, "radius2": "flat", "length": 100}
        >>> results = run({"problem": "line-contact", "parameters": roller, "compare": compare,
        ...                "sweep": {"load": ["50 kN", "100 kN"]}})
        >>> profile = results.curve("pressure_profile", load="100 kN")
        >>> list(profile), round(profile["reference"].max())
        (['x', 'value', 'uncertainty', 'reference', 'reference_uncertainty'], 857)
        """
        return find_curve(self, quantity, model, at)

    def plot(
        self,
        quantity: str | None = None,
        *,
        kind: Literal["values", "errors", "ratios"] = "values",
        along: str | None = None,
    ) -> Figure:
        """Return a matplotlib figure of a quantity, by default the first, as the report draws it.

        `along` names the swept parameter for the x axis. Without it, a curve is drawn against its
        own coordinate at its worst point. Ratios are to the campaign's baseline.

        >>> figure = run("nafems-roller").plot("peak_pressure", kind="errors")
        >>> figure.axes[0].get_ylabel()
        'error in peak pressure [%]'
        """
        from .reporting.figure import plot

        return plot(self, quantity, kind, along)

    def to_pandas(self) -> Any:
        """The rows as a DataFrame with the columns of results.csv. Needs pandas."""

        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas needs pandas: pip install 'crossfem[pandas]'") from None
        header, lines = table(self)
        return pandas.DataFrame(lines, columns=header)

    def __repr__(self) -> str:
        return f"<Results of {self.campaign['name']}: {len(self.rows)} rows>"

    def __str__(self) -> str:
        from .reporting.summary import summary

        return summary(self)

    def _repr_html_(self) -> str:
        from .reporting.notebook import notebook_html

        return notebook_html(self)
