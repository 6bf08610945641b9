"""Values of the user's own whose names a later release has given to parameters.

Each is renamed, so that a stored campaign keeps its meaning and no model takes the value.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from ...added_names import added_names
from ...errors import InputError
from ...problem import Parameter, Problem
from ...units.values import split_measure

WORD = re.compile(r"[^\W\d]\w*")

# Whoever gave these a plain number meant what the parameter means, and the models ignored it.
_MEANT_ALIKE = "addendum", "friction"


def read_as_own(problem: Problem, derived: Mapping[str, object]) -> set[str]:
    """Return the added names from which [derived] works out a parameter of the first release."""
    added = added_names(problem.name)
    reads = {key: set(WORD.findall(str(text))) - {key} for key, text in derived.items()}
    helpers = set().union(*reads.values()) - problem.all_parameters.keys()
    reached = [key for key in reads if key not in added and key not in helpers]
    for key in reached:  # It grows meanwhile.
        reached += sorted(reads.get(key, set()) - {*reached})
    return set(added.intersection(reached))


def is_namesake(
    problem: Problem, parameter: Parameter, sample: object, read: Collection[str]
) -> bool:
    """Whether a value under this parameter's name is one of the user's own. See `read_as_own`."""
    if parameter.name not in added_names(problem.name):
        return False
    if parameter.kind != "choice" and parameter.name not in _MEANT_ALIKE:
        return parameter.name in read
    try:
        number, unit = split_measure(sample)
    except InputError:
        return False
    is_plain = unit in ("", "1", "%")
    is_unfit = (
        parameter.kind == "choice" or not is_plain or (not unit and number > parameter.maximum)
    )
    return is_unfit and (problem.own_names or parameter.name in read)


def respelt(text: object, renamed: Mapping[str, str]) -> object:
    """Return an expression with the new names in place of the old.

    >>> respelt("2*torque/(module*teeth)", {"teeth": "own_teeth"})
    '2*torque/(module*own_teeth)'
    """
    if not (renamed and isinstance(text, str)):
        return text
    return WORD.sub(lambda word: renamed.get(word[0], word[0]), text)


def respelt_formulas(raw: object, renamed: Mapping[str, str]) -> object:
    """Do so for each expression of a [formulas] table."""
    if not (renamed and isinstance(raw, Mapping)):
        return respelt(raw, renamed)
    return {k: v if k == "python" else respelt_formulas(v, renamed) for k, v in raw.items()}


def renaming_warning(problem: Problem, name: str, new: str) -> str:
    parameter = problem.all_parameters[name]
    if parameter.kind == "choice":
        cause, fix = "it is a number", f"give it one of {', '.join(parameter.choices)}"
    elif name in _MEANT_ALIKE:
        cause, fix = "that parameter cannot take it", "give it a plain number within its limits"
    else:
        cause = "[derived] works out another parameter from it"
        fix = f'call your value something else, and add {name} = "that name" under [derived]'
    return (
        f"'{name}' does not set the parameter of that name. It is taken as a value of your own, "
        f"and listed as {new}, since {cause}. To set the parameter, {fix}."
    )
