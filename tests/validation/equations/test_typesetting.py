"""What is typeset means what was typed, in every format."""

import json
import random
import re
from xml.etree import ElementTree

import pytest
from matplotlib.mathtext import MathTextParser

import crossfem
from crossfem.validation.equations.lines import ROOM, legend, typeset_formula
from crossfem.validation.equations.mathml import formula_html, legend_html, mathml
from crossfem.validation.equations.symbols import distinct_symbols
from crossfem.validation.equations.tex import tex, tex_rows
from crossfem.validation.equations.text import line_text
from crossfem.validation.units.arithmetic import evaluate
from crossfem.validation.units.expressions import parse

VALUES = {"a": 0.7, "b1": 1.9, "nu": 0.31, "E_star": 2.3, "span": 1.3}
NUMBERS = ["2", "3", "0.5", "1.5e-1", "1e1", "pi", "20 deg", "2 N/mm^2"]
FORMS = [
    *("(%s) + (%s)", "(%s) - (%s)", "(%s) * (%s)", "(%s) / (%s)") * 4,
    *("%s + %s", "%s - %s", "%s * %s", "%s / %s") * 2,
    *("-(%s)", "-%s", "(%s)^2", "(%s)^-1", "(%s)^(1/3)", "(%s)^(%s)", "sqrt(%s)", "cbrt(%s)") * 2,
    *("sin(%s)", "cos(%s)^2", "ln(%s)", "ln(%s)^2", "exp(%s)", "atan(%s)", "abs(%s)", "floor(%s)"),
    *("hypot(%s, %s)", "min(%s, %s)", "log10(%s)", "if(%s < 1, %s, %s)", "if(%s, %s, 2)"),
    "(%s if a < 1 < %s and not (nu > 1 or %s > 1) else 3)",
]


def record(expression, names=VALUES):
    symbols = distinct_symbols(["y", *names], {})
    return {
        "model": "mine",
        "equations": [{"name": "y", "expression": expression}],
        "symbols": {
            name: {"symbol": symbol, "description": "", "unit": "1", "named": True}
            for name, symbol in symbols.items()
        },
    }


def lines_of(expression, names=VALUES):
    return typeset_formula(record(expression, names)).lines


def drawn(rng, depth):
    if not depth or rng.random() < 0.1:
        return rng.choice([*VALUES, *VALUES, *NUMBERS])
    form = rng.choice(FORMS)
    return form % tuple(drawn(rng, depth - 1) for _ in range(form.count("%s")))


FUNCTIONS = {"sin", "cos", "ln", "exp", "arctan", "min", "log10"}
SPELT = {"ν": "nu", "π": "pi", "−": "-", "×": "*", "·": "*", "\u2062": "*", "≠": "!=", "°": "deg"}


def read(element):
    """Read MathML as a person would. It adds brackets only where the layout itself groups."""
    tag, parts = element.tag, [read(child) for child in element]
    if tag in ("mi", "mn", "mo", "mtext"):
        if element.get("form") in ("prefix", "postfix"):
            opening = {"(": "(", "|": "abs(", "⌊": "floor("}
            return opening[element.text] if element.get("form") == "prefix" else ")"
        return SPELT.get(element.text, element.text).replace("\xa0", " ")
    if tag == "msup" and parts[1] == "∗":
        return f"{parts[0]}_star"
    if tag == "msup" and parts[0] in FUNCTIONS:
        return f"{parts[0]}@{parts[1]}"
    if tag in ("msup", "msubsup") and parts[0] in ("mm", "N"):
        return f"{parts[0]}^{parts[1]}"
    forms = {
        "mspace": " ", "mfrac": "(({})/({}))", "msqrt": "sqrt({})", "mroot": "cbrt({})",
        "msub": "{}{}", "msup": "{}^({})", "msubsup": "{}{}^({})",
    }  # fmt: skip
    if tag in forms:
        return forms[tag].format(*parts)
    words = []
    while parts:
        word = parts.pop(0)
        name, _, power = word.partition("@")
        if name in FUNCTIONS:
            # Without brackets, a function takes all the factors up to the next function.
            argument = parts.pop(0)
            if argument == " ":
                argument = parts.pop(0)
                while parts[:1] == ["*"] and parts[1].partition("@")[0] not in FUNCTIONS:
                    argument += parts.pop(0) + parts.pop(0)
                argument = f"({argument})"
            word = f"{name}{argument}" + f"^{power}" * bool(power)
        words.append(word)
    return "".join(words)


def value_shown(lines):
    definitions = {}
    for line in lines:
        text = "".join(read(ElementTree.fromstring(mathml(piece))) for piece in line.pieces)
        name, _, right = text.partition("=")
        right = right.replace("else if", "if").replace("otherwise", "")
        definitions.setdefault(name, []).append(right)
    names = [*VALUES, *definitions]

    def value(name):
        expression = parse(" else ".join(definitions[name]), names)
        return evaluate(expression, {n: VALUES.get(n) or value(n) for n in expression.names})

    return value("y")


def test_the_mathml_means_what_the_expression_does_and_fits_a_phone():
    rng, compared = random.Random(1), 0
    for _ in range(250):
        expression = drawn(rng, rng.randint(1, 5))
        lines = lines_of(expression)
        assert max(piece.width for line in lines for piece in line.pieces) < ROOM + 3, expression
        typed = evaluate(parse(expression, VALUES), VALUES)
        if abs(typed) < 1e6:  # Regrouping a product changes the rounding, and no more.
            assert value_shown(lines) == pytest.approx(typed, rel=1e-6, abs=1e-9), expression
            compared += 1
    assert compared > 150


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("((a)) + (b1*nu)", "a + b₁·ν"),
        ("a + (b1 - nu)", "a + b₁ − ν"),
        ("a - (b1 - nu)", "a − (b₁ − ν)"),
        ("a/b1/nu", "a/(b₁·ν)"),
        ("-a^2 + (-a)^2", "−a² + (−a)²"),
        ("(a^2)^3 * E_star^2", "(a²)³·(E*)²"),
        ("a * -b1", "a·(−b₁)"),
        ("2.1e5 MPa * (3 mm)^2", "2.1×10⁵ MPa·(3 mm)²"),
        ("a * sin(nu)^2 * cos(nu)", "a·sin² ν·cos ν"),
        ("sin(nu) * a", "sin(ν)·a"),
        ("log(a, 3) + log(span)", "log₃(a) + ln(span)"),
        ("a < 1", "(a < 1)"),
    ],
)
def test_only_the_needed_brackets_are_set(typed, shown):
    assert [line_text(line) for line in lines_of(typed)] == [f"y = {shown}"]


def test_mathtext_takes_the_tex():
    rng, parser = random.Random(2), MathTextParser("path")
    odd = "ceil(длина_1 * длина) + log(a, 3) + atan2(1 µm, 2 mm) + flat + (a <= 1) + (a >= 1)"
    for expression in (odd, *(drawn(rng, 3) for _ in range(12))):
        for line in lines_of(expression, [*VALUES, "длина_1", "длина"]):
            for row in tex_rows(line, 25):
                assert parser.parse(f"${row}$").width > 0


def test_names_keep_distinct_symbols():
    symbols = distinct_symbols(["half_width", "b", "nu1", "nu_1", "a1", "a_1"], {"half_width": "b"})
    assert list(symbols.values()) == ["half_width", "b", "ν_1", "nu_1", "a1", "a_1"]


def test_stored_text_stays_text():
    stored = record("a + <b>")
    stored["code"] = "<i>"
    stored["symbols"]["y"] |= {"symbol": "<u>\\input{x}$", "description": "<s>", "unit": "<q>"}
    formula, rows = typeset_formula(stored), legend([stored])
    assert not re.search("<[biusq]>", formula_html(formula) + legend_html(rows))
    assert formula.lines[0].words == "a + <b>"
    assert tex(rows[0].symbol) == r"\mathrm{<u>?input?x??}"


def test_the_longest_and_deepest_expressions_are_shown():
    assert len(lines_of("+".join("a" * 1999))[0].pieces) == 1999
    assert lines_of("sqrt(" * 55 + "a" + "*a+a<a and a or a)" * 55)


def test_a_typed_formula_brings_its_helpers_constants_and_what_it_calls():
    formula = "w_0 = load/length; peak_pressure = c * w_0 / hertz(half_width)"
    shown = crossfem.typeset("line-contact", formula, free={"c": 0.6}, load="1kN..9kN")
    assert shown["text"].splitlines()[:6] == [
        "formula:",
        "p₀ = c·w₀/b^(hertz)",
        "c = 0.6 (a starting value, not fitted)",
        "w₀ = F/L",
        "hertz:",
        "b = √(4·F·R/(π·L·E*))",
    ]
    assert shown["warnings"] == [] and "<code>load</code>" in shown["html"]


@pytest.mark.parametrize(
    ("formula", "message"),
    [("half_width = lod", "Did you mean 'load'"), ("herz", "Did you mean 'hertz'")],
)
def test_a_faulty_formula_is_refused(formula, message):
    with pytest.raises(crossfem.InputError, match=message):
        crossfem.typeset("line-contact", formula)


def test_a_built_in_formula_is_shown_in_the_cases_that_the_points_meet():
    text = crossfem.typeset("crossed-teeth", "popov", angle=["0 deg", "1 deg", "2 deg"])["text"]
    assert [line for line in text.splitlines() if line.startswith("popov")] == [
        "popov, turned teeth, one material with ν = 0.3:",
        "popov, parallel teeth, one material with ν = 0.3 (the rest as in its first case):",
    ]
    assert text.count("R = 1/(1/R₁ + 1/R₂)") == 1
    assert "0.3393" not in crossfem.typeset("crossed-teeth", "popov", E2="70 GPa")["text"]
    warnings = crossfem.typeset("sliding-contact", "hamilton", shape="cylinder")["warnings"]
    assert warnings == ["hamilton does not apply to these inputs."]


def test_results_hold_the_equations_of_what_is_compared(tmp_path):
    def theirs(load):
        return {"half_width": load}

    mine = {"half_width": "c * sqrt(load*radius1/(length*E_star))", "free": {"c": 1}}
    campaign = {
        "problem": "line-contact",
        "parameters": {"radius1": 50, "radius2": "flat", "length": 100},
        "sweep": {"load": [1e3, 2e3, 4e3]},
        "formulas": {"mine": mine, "theirs": theirs},
        "compare": {"reference": "hertz", "quantities": ["half_width"]},
    }
    crossfem.run(campaign, tmp_path)
    found = {own["model"]: own for own in crossfem.load(tmp_path).equations}
    assert [own["name"] for own in found["hertz"]["equations"]] == ["half_width", "R", "E_star"]
    assert {"name": "c", "expression": "1.12838", "words": "fitted"} in found["mine"]["equations"]
    assert re.search(r"theirs in test_typesetting.py, line \d+", found["theirs"]["code"])
    assert "<math" not in json.dumps(found)
