"""A drawing as `crossfem.draw` returns it."""

from __future__ import annotations

from functools import cached_property

from ...results.drawing import DrawingRecord
from ..charts.shapes import Drawing
from ..charts.svg import to_svg
from .layout import caption_of, in_one_column, thumbnail_of, views_of


class Diagram:
    """A problem's bodies as SVG. Each dimension's elements have the attribute `data-parameter`."""

    def __init__(self, title: str, record: DrawingRecord) -> None:
        self._title, self._record = title, record

    @property
    def svg(self) -> str:
        """All views and notes, in one column that is 400 pixels wide."""
        return to_svg(in_one_column(self._pages, caption_of(self._record)), self._title)

    @property
    def views(self) -> list[str]:
        """Each view on its own, for a page that arranges them."""
        views = zip(self._pages, self._record["views"], strict=True)
        return [to_svg(page, view["title"]) for page, view in views]

    @property
    def notes(self) -> list[str]:
        """What is modelled and what is not to scale, or why there are no views."""
        return list(self._record["notes"])

    @property
    def thumbnail(self) -> str:
        """The first view, small and with no text."""
        return to_svg(thumbnail_of(self._record), self._title)

    @cached_property
    def _pages(self) -> list[Drawing]:
        return views_of(self._record)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Drawing: {self._title}>"
