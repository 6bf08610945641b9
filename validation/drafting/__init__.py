"""What a problem's `drawing.py` draws with. Points are complex numbers x + iy, in mm, with y up."""
