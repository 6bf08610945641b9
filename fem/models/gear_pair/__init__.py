"""Two whole spur or helical gears in 3D: coarse solid rings, corrected by fine plane ones."""
