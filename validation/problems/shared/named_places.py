"""Words that a parameter takes in place of numbers, and where each lies among the numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...problem import Inputs


@dataclass(frozen=True)
class NamedPlaces(Sequence[str]):
    """A parameter's `choices`. `at` gives the number of each word that has one at a point."""

    words: tuple[str, ...]
    at: Callable[[Inputs], Mapping[str, float]]

    def __getitem__(self, index: Any) -> Any:
        return self.words[index]

    def __len__(self) -> int:
        return len(self.words)
