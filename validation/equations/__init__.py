"""Formulas as they are shown: stored as expressions and symbols, and typeset from those."""
