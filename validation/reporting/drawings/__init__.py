"""Lays a stored drawing out as shapes. Points are complex numbers in pixels, with y up."""
