"""A document as HTML, Markdown, LaTeX or PDF."""
