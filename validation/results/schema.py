"""The types of all results, which are the one definition of results.json.

`read.py` checks a file against these annotations, and docs/results.md explains each key. A key that
is added must be `NotRequired` or have a default, so that earlier files still open.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field, fields
from typing import Annotated, Any, Literal, NotRequired, TypedDict

from .drawing import DrawingRecord

FORMAT = 1
LARGEST_ERROR = 1e300  # A larger relative error is given as this, so that it stays a finite number.

Status = Literal["ok", "unresolved", "singular"]
Verdict = Literal["agree", "disagree", "inconclusive", "singular", "failed"]
InputValue = Annotated[Any, "a number or a word; an infinite number is stored as 'inf'"]


@dataclass(frozen=True)
class Level:
    """A quantity's value on one mesh."""

    unknowns: int
    size: float
    value: float


@dataclass(frozen=True)
class UncertaintyParts:
    """The three absolute errors whose sum is a numerical value's uncertainty.

    Attributes:
        refinement: What finer meshes may still change, judged from the last changes.
        floor: The resolution of the last mesh, such as a node spacing.
        bias: Errors that refinement does not show, such as a truncated body or a force imbalance.
    """

    refinement: float
    floor: float
    bias: float

    @property
    def total(self) -> float:
        return self.refinement + self.floor + self.bias


class CurveData(TypedDict):
    """One model's curve: values of its coordinate, and its value and band at each."""

    places: list[float]
    value: list[float]
    uncertainty: list[float] | None


@dataclass(frozen=True)
class Estimate:
    """A value and how good it is.

    The uncertainty is absolute, and None for a closed formula. A singular quantity has no value.
    `note` gives the reason for any status but "ok". `uncertainty_parts` splits the uncertainty of
    a numerical model into refinement, floor and bias. `place` is where a part's extreme lies.
    The value of a curve is its peak, and `curve` has its `places`, `value` and `uncertainty`.

    >>> found = solve("line-contact", radius1=50, radius2="flat", length=100, load="100 kN")
    >>> peak = found["peak_pressure"]
    >>> round(peak.value, -1), peak.unit, peak.status, peak.uncertainty < 0.01 * peak.value
    (860.0, 'MPa', 'ok', True)
    """

    value: float | None
    unit: str
    uncertainty: float | None = None
    status: Status = "ok"
    note: str = ""
    levels: tuple[Level, ...] = ()
    uncertainty_parts: UncertaintyParts | None = None
    place: tuple[float, ...] | None = None
    curve: CurveData | None = field(default=None, repr=False, hash=False)

    def __float__(self) -> float:
        """Return the value. With none it raises ValueError, and an unresolved one warns."""
        if self.value is None:
            raise ValueError(f"there is no value, as it is {self.status}: {self.note}")
        if self.status != "ok":
            warnings.warn(f"this value is {self.status}: {self.note}", stacklevel=2)
        return float(self.value)


@dataclass(frozen=True, kw_only=True, slots=True)
class Row:
    """One model's value of one quantity at one point, beside the reference's.

    >>> row = run("nafems-roller").rows[0]
    >>> row.model, row.quantity, round(row.value), row.unit, row.verdict
    ('hertz', 'peak_pressure', 3585, 'MPa', 'agree')
    """

    parameters: dict[str, InputValue]
    model: str
    quantity: str
    unit: str
    value: float | None
    uncertainty: float | None
    status: Status
    reference_model: str
    reference: float | None
    reference_uncertainty: float | None
    reference_status: Status
    error: float | None
    error_uncertainty: float | None
    tolerance: float
    ratio: float | None
    reference_ratio: float | None
    verdict: Verdict
    in_range: bool
    note: str
    uncertainty_parts: UncertaintyParts | None = None
    reference_uncertainty_parts: UncertaintyParts | None = None
    worst_error: float | None = None
    worst_at: float | None = None

    def __getitem__(self, key: str) -> Any:
        if key not in ROW_KEYS:
            raise KeyError(key)
        return getattr(self, key)


ROW_KEYS = tuple(key.name for key in fields(Row))
# A table has a column for each key that holds a single value, and these only if it has curves.
CURVE_COLUMNS = "worst_error", "worst_at"
COLUMNS = tuple(
    key for key in ROW_KEYS[1:] if key not in CURVE_COLUMNS and not key.endswith("_parts")
)


class PassedOver(TypedDict):
    """The solved points at which a search's reference is in one unsound state."""

    state: str
    points: int
    example: str


class SearchRecord(TypedDict):
    """A search for formulas: what was asked, and how many points of each kind it met.

    `refused` counts the points tried that the problem does not accept, and `obstacle` says why
    there could be no search.
    """

    quantity: str
    base: str
    budget: int
    seed: int
    corners: int
    corners_checked: int
    refused: int
    passed_over: list[PassedOver]
    obstacle: str


class ReportRecord(TypedDict):
    """The user's own words for the report, from the campaign's `[report]` table."""

    author: NotRequired[str]
    revision: NotRequired[str]
    remarks: NotRequired[str]


class CampaignRecord(TypedDict):
    """The campaign as understood. `parameters` holds the fixed ones."""

    name: str
    title: str
    problem: str
    layout: str
    parameters: dict[str, InputValue]
    swept: dict[str, list[InputValue]]
    derived: NotRequired[dict[str, str]]
    reference: str
    models: list[str]
    formulas: NotRequired[dict[str, str]]
    quantities: list[str]
    tolerance: dict[str, float]
    accuracy: dict[str, float]
    baseline: dict[str, InputValue]
    validity: NotRequired[bool]
    fit: NotRequired[bool]
    expect: NotRequired[dict[str, dict[str, str]]]
    filled_in: dict[str, str]
    from_data: NotRequired[list[str]]
    unused: NotRequired[dict[str, str]]
    discover: NotRequired[SearchRecord]
    report: NotRequired[ReportRecord]


class _Described(TypedDict):
    unit: str
    description: str


class CoordinateRecord(_Described):
    name: str


class QuantityRecord(_Described):
    """Only a curve has a `coordinate`."""

    coordinate: NotRequired[CoordinateRecord]


class ParameterRecord(_Described):
    default: NotRequired[Any]
    optional: NotRequired[bool]
    choices: NotRequired[list[str]]


class ModelRecord(TypedDict):
    """`given` names a solver's values where they are inputs of the solve, and not results."""

    kind: str
    source: str
    assumptions: str
    quantities: NotRequired[list[str]]
    given: NotRequired[str]


class ProblemRecord(TypedDict):
    name: str
    title: str
    bodies: str
    caveats: list[str]
    parameters: dict[str, ParameterRecord]
    quantities: dict[str, QuantityRecord]
    models: dict[str, ModelRecord]


class Equation(TypedDict):
    """A name's expression, which may be a function of `arguments`. With none, `words` define it.

    One that is `repeated` stands in its formula's first case too, and is shown only there.
    """

    name: str
    expression: str
    arguments: NotRequired[list[str]]
    words: NotRequired[str]
    repeated: NotRequired[bool]


class SymbolRecord(_Described):
    """`named` says whether users know the name, as that of a parameter or a quantity."""

    symbol: str
    named: bool


class FormulaRecord(TypedDict):
    """A formula's equations in one `case` of the problem's choices, or where its `code` is."""

    model: str
    equations: list[Equation]
    symbols: dict[str, SymbolRecord]
    case: NotRequired[str]
    code: NotRequired[str]


class LevelRecord(TypedDict):
    unknowns: int
    size: float | None
    value: float | None


class Detail(TypedDict):
    """One point in depth: each mesh's values by model and quantity, and the models' pictures."""

    parameters: dict[str, InputValue]
    levels: dict[str, dict[str, list[LevelRecord]]]
    pictures: list[PictureRecord]


class PictureRecord(TypedDict):
    """A `Curve` or a `Field`, and the model that drew it. A missing value is None."""

    type: str
    model: str
    title: str
    x_axis: str
    y_axis: str
    to_scale: Any
    x: NotRequired[list[Any]]
    y: NotRequired[list[Any]]
    label: NotRequired[str]
    value_axis: NotRequired[str]
    points: NotRequired[list[Any]]
    triangles: NotRequired[list[Any]]
    values: NotRequired[list[Any]]
    edges: NotRequired[list[Any]]
    window: NotRequired[Any]


class About(TypedDict):
    model: str
    quantity: str


class ValidRange(About):
    """An interval of one parameter in which a model is within tolerance.

    An end that is only the end of the sweep has no uncertainty. `at` holds the other parameters.
    """

    parameter: str
    low: float
    high: float
    low_uncertainty: float | None
    high_uncertainty: float | None
    at: dict[str, InputValue]


class FittedConstant(TypedDict):
    """A free constant. It has no uncertainty where the points do not settle it."""

    value: float
    uncertainty: float | None


class Fit(About):
    """A correction of a model: reference ≈ value × factor × Π parameter^exponent.

    A formula with free constants has `constants` instead, and a factor of one.
    """

    factor: float
    exponents: dict[str, float]
    worst_error: float
    sure_error: NotRequired[float]
    holds: bool
    checked_points: int
    range: NotRequired[dict[str, list[float]]]
    covers_range: NotRequired[bool]
    reference_exponents: dict[str, float]
    model_exponents: dict[str, float]
    expression: str
    constants: NotRequired[dict[str, FittedConstant]]


class Collapse(TypedDict):
    """The reference, divided by the rest of a formula, against that formula's leading group."""

    x_axis: str
    y_axis: str
    x: list[float]
    y: list[float]
    uncertainty: list[float]
    fitted: list[bool]
    formula: list[float]


class Discovery(About):
    """A formula that the search found. `model` is its name in the rows."""

    expression: str
    groups: list[str]
    constants: int
    range: dict[str, list[float]]
    covers_range: bool
    checked_points: int
    measured_error: float
    worst_error: float
    holds: bool
    collapse: NotRequired[Collapse]


class CurveRecord(About):
    """The arrays of a row that is a curve. A side that has no curve or no band has None."""

    parameters: dict[str, InputValue]
    readings: bool
    places: list[float]
    value: list[float] | None
    uncertainty: list[float] | None
    reference: list[float] | None
    reference_uncertainty: list[float] | None


class Landmarks(TypedDict):
    """The number that each word of a parameter stands for, with the other varied ones `at`."""

    parameter: str
    at: dict[str, InputValue]
    places: dict[str, float]


class WorstPoint(About):
    parameters: dict[str, InputValue]
    error: float


class PrintedRecord(About):
    """A paper's number, beside what its formula and the reference give."""

    parameters: dict[str, InputValue]
    unit: str
    printed: float
    value: float | None
    reference: float | None
    reference_uncertainty: float | None
    reference_status: Status
    source: str
    misprint: str


class Expectation(About):
    expected: str
    met: bool
    note: str


@dataclass(frozen=True, kw_only=True, repr=False)
class StoredResults:
    """All that results.json holds. `crossfem.Results` adds the methods for users."""

    campaign: CampaignRecord
    problem: ProblemRecord
    versions: dict[str, str]
    rows: list[Row]
    check_rows: list[Row] = field(default_factory=list)
    details: list[Detail] = field(default_factory=list)
    validity: list[ValidRange] = field(default_factory=list)
    fits: list[Fit] = field(default_factory=list)
    discoveries: list[Discovery] = field(default_factory=list)
    worst: list[WorstPoint] = field(default_factory=list)
    printed: list[PrintedRecord] = field(default_factory=list)
    expectations: list[Expectation] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    curves: list[CurveRecord] = field(default_factory=list)
    equations: list[FormulaRecord] = field(default_factory=list)
    drawing: DrawingRecord | None = None
    landmarks: list[Landmarks] = field(default_factory=list)
