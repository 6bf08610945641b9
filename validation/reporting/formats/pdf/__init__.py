"""A document as numbered A4 pages, through ReportLab. It needs neither TeX nor a browser."""

from .pages import as_pdf

__all__ = ["as_pdf"]
