"""Values of the user's own whose names a later release has given to parameters.

Each is renamed, so that a stored campaign keeps its meaning and no model takes the value.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from ...added_names import OWN_PREFIX, added_names
from ...errors import InputError, matching_name
from ...problem import Parameter, Problem
from ...units.expressions import WORD
from ...units.values import split_measure

# Whoever gave these a plain number meant what the parameter means, and the models ignored it.
_MEANT_ALIKE = "addendum", "friction"


class Namesakes:
    """Decides, where a name first has a value, whether it is the parameter's or the user's own.

    Attributes:
        renamed: The new name of each of the user's own, by the parameter's name.
    """

    def __init__(
        self, problem: Problem, derived: Mapping[str, object], exempt: Collection[str] = ()
    ) -> None:
        self._problem = problem
        parameters = problem.all_parameters
        self._added = {n: parameters[n] for n in added_names(problem.name) if n in parameters}
        self._spelt: dict[str, str] = {}
        self._derived = set(self._parameters_among(derived))
        self._read = set(self._parameters_among(self._sources(derived))).difference(exempt)
        self._decided: set[str] = set()
        self.renamed: dict[str, str] = {}
        self.warnings: list[str] = []

    def kept_as(self, typed: str, sample: object) -> str:
        """Return the name under which a value is kept."""
        if not (name := self._parameter_of(typed)):
            return typed
        if name not in self._decided:
            self._decided.add(name)
            if reason := self._why_own(self._added[name], sample):
                self.renamed[name] = OWN_PREFIX + typed
                self.warnings.append(
                    f"'{typed}' does not set the parameter of that name. It is taken as a value "
                    f"of your own, and listed as {self.renamed[name]}, since {reason}."
                )
        return self.renamed.get(name, typed)

    def respelt(self, raw: object) -> object:
        """Return an expression, or a table of them, with the new names in place of the old."""
        if self.renamed and isinstance(raw, str):
            return WORD.sub(lambda w: self.renamed.get(self._parameter_of(w[0]), w[0]), raw)
        if self.renamed and isinstance(raw, Mapping):
            return {key: v if key == "python" else self.respelt(v) for key, v in raw.items()}
        return raw

    def _parameter_of(self, typed: str) -> str:
        """Long lists of points repeat their names, so each is matched once."""
        if typed not in self._spelt:
            # Letter case tells a user's own `e` from the modulus.
            options = (name for name in self._added if len(name) > 2 or name == typed)
            self._spelt[typed] = matching_name(typed, options) or ""
        return self._spelt[typed]

    def _parameters_among(self, names: Iterable[str]) -> Iterable[str]:
        return filter(None, map(self._parameter_of, names))

    def _sources(self, derived: Mapping[str, object]) -> list[str]:
        """Return the names from which [derived] works out a parameter of the first release."""
        reads = {key: set(WORD.findall(str(text))) - {key} for key, text in derived.items()}
        helpers = set().union(*reads.values()) - self._problem.all_parameters.keys()
        reached = [key for key in reads if not self._parameter_of(key) and key not in helpers]
        for key in reached:  # It grows meanwhile.
            reached += sorted(reads.get(key, set()) - {*reached})
        return reached

    def _why_own(self, parameter: Parameter, sample: object) -> str:
        """Return the cause, and how to set the parameter; or nothing, if the value does set it."""
        name, is_choice = parameter.name, parameter.kind == "choice"
        if not is_choice and (name not in _MEANT_ALIKE or name in self._derived):
            return (name in self._read) * (
                "[derived] works out another parameter from it. To set the parameter, call your "
                f'value something else, and add {name} = "that name" under [derived]'
            )
        if not (self._problem.own_names or name in self._read):
            return ""
        try:
            number, unit = split_measure(sample)
        except InputError:
            return ""
        if is_choice:
            words = ", ".join(parameter.choices)
            return f"it is a number. To set the parameter, give it one of {words}"
        if unit in ("1", "%") or (not unit and number <= parameter.maximum):
            return ""
        return "that parameter cannot take it. To set it, give a plain number within its limits"
