"""Every calibrated number that sets an error bar, each with the study that gave it.

A floor is the scatter of a reading between meshes of one fineness, which a sequence of levels may
hide by luck. None of these numbers changes a value toward a formula. `benchmarks/coverage.py`
tests those of the blocks on cases that had no part in setting them.
"""

import math

# Blocks on fitted faces. Study: other seeds of the families of Hertz, power-law, wedge,
# rounded-land and thin-layer, on every level. Each floor is about twice the error that was left.

FITTED_SCATTER = {
    "pressure": (5e-5, 2.5e-4),
    "window": (5e-5, 5e-4),
    "edge": (5e-5, 2.5e-4),
    "tip": (math.nan, 2e-3),
    "approach": (math.nan, 2.5e-4),
    "shear": (2e-5, 1e-4),  # of the peak pressure
    "section": (5e-5, 2.5e-4),  # of the window pressure
    "depth": (1e-4, 5e-4),  # of the half-width
}
"""Each kind of value on level 2, relative, in the plane and in 3D."""
BENT = {
    "pressure": (0.008, 0.008),
    "window": (0.008, 0.008),
    "edge": (0.006, 0.008),
    "tip": (math.nan, 0.008),
    "approach": (math.nan, 0.05),
    "shear": (0.015, 0.05),
    "section": (0.015, 0.05),
    "depth": (0.1, 0.3),
}
"""What the coarse meshes of a curved body add to that, for each unit of its slope at the edge.

Study: 34 rollers and ellipses with slopes up to 0.12, against their own finest level.
"""
SPREAD = {True: 1e-3, False: 4e-3}
"""What the coarse meshes add, if the contact spreads over the body: with one free end, or two.

Study: 14 turned, crowned and tilted teeth with faces of 0.3 to 4 radii, likewise.
"""
SEATED = 0.07
"""What they add to an edge in a seat, for each unit of the square of the seat's slope there.

Study: three rollers in tight seats with slopes of 0.25 to 0.45, against whole meshes.
"""
FITTED_SHRINK = 0.5
"""What each level leaves of all four."""
MISFIT = 0.05
"""Of the distance from an edge to the element end that was meant for it. A judgement."""
RIPPLE = 1.0
"""Of the highest mode of the pressure in the peak's element. Study: power-law gaps."""
SLENDER = 1.35
"""From this aspect ratio on, the tips are narrower than the elements, and come from the loads."""
BY_FACE = 0.025
"""Of a peak at a free face that stands on a longer body. It fades within one half-width.

Study: four rollers with peaks 0.02 to 0.24 half-widths from the face, against coarse meshes that
were five times as fine. They were 1 to 1.5 % high.
"""
TIP_BY_CORNER = 20.0
"""Times the way from a roller's tip to its corner: the most that the tip's scatter is a share of.

Study: seven rollers with logarithmic profiles or round corners, against their own finer levels.
"""
ROUND_APPROACH = (3e-3, 6e-3)
"""The least scatter of an approach on level 2 where a body is a half cylinder: plane, and 3D.

Study: four strips and nine rollers against their own finer levels, which added 0.15 and 0.4 %.
"""
MISSED_GAP = 2e-3
"""Of the approach: what a gap may do between the nodes. A judgement."""

# Blocks on whole meshes, as the model `scikit-fem` solves them. Study: Hertz's cylinders and
# ellipses and wedges with lands, over loads that move the edge through one rung of the ladder.

GRID_EDGE = 0.03
"""An edge from `edges.contact_edge`, over the size of the elements there."""
GRID_TIP = 0.1
"""The tip of a slender patch, over the size of the elements there."""
EDGE_BY_CORNER = 0.1
"""An edge beside a corner, over the size of the elements there."""
STEEP_WINDOW = 0.2
"""The pressure in a window that holds both a corner and an edge, over least element / window."""
GRID_SCATTER = {
    "pressure": (0.07, 0.04),
    "window": (0.15, 0.15),
    "approach": (math.nan, 0.16),
    "shear": (0.035, 0.05),
    "section": (0.12, 0.12),
    "depth": (0.11, 0.07),
}
"""As `FITTED_SCATTER`, but over (element / half-width)²."""
BLOCK_SHARE = 0.05
"""Of the part of the approach that lies beyond the blocks. Study: blocks of twice the size."""

# Meshes that do not match. Study: Hertz's cylinders and spheres on meshes from gmsh.

MORTAR_SIZE = {2: 0.09, 3: 0.045}
"""A contact's size, in rings of elements around it, by dimension."""
MORTAR_RINGS = {2: (1.3, 4.3), 3: (1.5, 5.0)}
"""The rings of open elements that the size is fitted to. The first is too close to trust."""
CRAMPED_RINGS, CRAMPED_SIZE = {2: (0.7, 2.7), 3: (1.0, 3.0)}, {2: 0.17, 3: 0.06}
"""The same two where the end of a face leaves no room. Study: spur teeth, and the spheres."""
FITTED_REACH, FITTED_SIZE = (2.0, 12.0), 0.12
"""The same two on a pin's mesh, which is fitted to the edge, in its least elements.

Study: pins of unlike materials, against their integral equation.
"""
LEAST_PEAK = 3e-4
"""Of a peak pressure: how far it strayed after it seemed to have settled."""
LOCKING_PEAK = 8e-4
"""The same over ν = 1/3, where a triangle has one pressure. Cylinders strayed 2.7 times more."""
MOST_PEAK = 0.004
"""Of a peak pressure. More is a spike, whose growth must not pass as scatter."""
MOST_MISFIT = 0.03
"""Of a peak stress in tetrahedra: how far two ways to read it may differ, if it is resolved.

On the spheres, they differed by up to 2 % with three elements in a half-width, and 0.6 % with six.
"""
MOST_FACET_ERROR = 0.01
"""Of a peak pressure: what facets may add, as wedges of their angle, before it is unresolved."""
SPUR_PEAK = 0.004
"""Of a spur pair's peaks on level 0, and a tenth of it for the load's share. Study: remeshing."""

# Gears in 3D. Study: gears of many kinds against a level finer than the last, in
# `benchmarks/gear_pairs.py`. Each is relative, and holds on level 2.

GEAR_CELLS = 0.08
"""Of a pressure, over the square of the cells that its band has in a half-width."""
GEAR_LAYERS = 0.2
"""Of a pressure on crowned teeth, over the square of the layers in half its patch's length.

It holds on every level, and comes from Hertz's ellipse on strongly crowned spur teeth.
"""
GEAR_SCATTER = {"pressure": 0.003, "root": 0.006, "load": 0.002, "error": 0.0015}
"""What the coarse solid adds to a pressure, a root stress, a line load and a deflection."""
GEAR_HELIX = 2.0
"""Times the square of the base helix's tangent: by how much more the skewed cells scatter."""
GEAR_LINE_ENDS = 0.01
"""Of the deflection: what the error's range gains where loaded helical lines end between layers."""
GEAR_LOW_LOAD = 1.5
"""By how much more a root stress scatters if its tooth is in the first half of the path."""
GEAR_BESIDE_LOAD = 4.0
"""The same, where its peak borders on the stretch that a load's own stress rules."""
GEAR_UNEVEN = {"spur": 0.022, "helical": 0.035}
"""Of a line load's excess over the mean, as its peak then lies close to a free end."""

# Blocks with friction. Study: another seed of the families full-sliding, partial-slip and rolling,
# at the accuracies of the coverage study. Each is about twice the error that was left.

ZONE_EDGE, STICK_EDGE = 0.15, 0.5
"""The contact's edge and a stick zone's, over the size of the elements there."""
RUBBED_WIDTH, RUBBED_PRESSURE, RUBBED_STRESS = 0.012, 0.035, 0.07
"""Of the half-width, and twice of the peak pressure, times (longest element / half-width)²."""
RUBBED_CURVE = 0.08
"""The same for a whole curve."""
RUBBED_CUSP = 0.015
"""Of a stress at an edge, times longest element / half-width."""
RUBBED_FIT = 1.0
"""Of the difference between two extrapolations to an edge, which start an element apart."""
RUBBED_KINK = 2.0
"""Of the difference between the tops of two parabolas, through three elements and through five."""
RUBBED_SHIFT, RUBBED_CREEP = 6e-3, 2e-3
"""Relative, on level 0. Each level halves them."""
STEP_EDGE, STEP_STRESS = 0.13, 0.45
"""Of the half-width and of the largest traction, over the steps in which unlike bodies are pressed.

Study: aluminium on steel and steel on a rigid body, in 24 to 240 steps on one mesh.
"""

# Users' parts. Study: holes, thick rings, shafts and beams with exact answers, on every level.

PART_STRESS = {2: 1.0, 3: 2.0}
"""Of the standard deviation of a stress between the cells that share a corner, by dimension."""
PART_LOCKING = 2.0
"""The factor on that over ν = 1/3. A cell then has one pressure, whose error is of first order."""
PART_LOCKING_SCATTER = 0.15
"""The share of that which is scatter, and not a steady error. Study: spherical cavities' poles."""
PART_PRESSURE = 0.25
"""Of the range of a contact pressure over the faces at its node."""
PART_MEAN, PART_LEAST = 2e-3, 3e-4
"""Relative, on level 0: a mean of stresses, and any value at all, between unrelated meshes."""
PART_ROUNDING = 1e-16
"""Of the energy that the nodes would store if each moved alone. Study: slender cantilevers."""

# Layers on meshes that are graded toward the edge. Study: 160 cases of the family `coating`, from
# three seeds. Nine in ten errors on levels 2 and 3 were under their floor alone.

LAYER_SCATTER = {
    "pressure": 0.04,
    "approach": 0.02,
    "stiffness": 0.15,
    "shear": 0.7,
    "stress": 0.04,
}
"""Relative, times the square of the number of elements in the half-width."""
LAYER_EDGE = 0.012
"""An edge, over the size of the elements there."""
SHARP_PEAK = 0.15
"""Of how far a peak that is off the axis stands above the elements beside it."""

# A sphere or a cylinder that yields. Study: six of them, from 1.5 to 110 times the interference
# of first yield, with the mesh's edge in five places; and eleven cases of
# `benchmarks/plasticity.py --bars`, from seed 0.

YIELDED_SCATTER, DENT_SCATTER = 0.4, 0.1
"""The force or the travel, and the dent as a share of the travel, times the mesh's count²."""
YIELDED_DRIFT = 0.09
"""The same three times the count, as a bias: the steps' error and the mesh's hide each other."""
FULLY_YIELDED = 3.0
"""The plastic strain, in yield strains, from which all of that bias applies."""
YIELDED_EDGE = 0.1
"""An edge, over the size of the elements there."""
EDGE_DRIFT = 1.5
"""Of the edge's floor, as a bias. The edge converges so slowly that the floor hides it."""
FIRST_YIELD = 1.2
"""The load at first yield, times the square of its own mesh's count."""

# The flexspline. Study: the same wheel with another modulus, which changes only the rounding.

RING_ROUNDING, RING_LEAST = 5e-15, 1e-7
"""The relative noise of a ring is the first times (radius / thickness)⁴, plus the second."""
BRICK_ROUNDING = 5e-16
"""The error of a brick's stiffness, taken at twice the scatter that was found."""
CUP_SWAMPED = 0.03
"""The relative rounding beyond which finer meshes of a cup are of no use."""
CUP_LEAST, CUP_PEAK = 1e-4, 2e-3
"""Relative: for sequences that settle by luck, and for a peak between nodes and between angles.

These two are judgements, and no study stands behind them.
"""

TOOTHED_RIM = 2e-3
"""Relative, on level 0, and halved by each level. Study: 29 seeded rims, against their level 4."""

# Elastic rollers. Study: 43 seeded gears, walls and torques, against their own finer levels.

SEATED_ROLLER = 7e-3
"""Relative, on level 0. It falls with the square of the elements' size."""

# A whole coupling. Study: the example under eight wedges, and `benchmarks/coupling_bars.py` from
# seed 1.

COUPLING_SECTION = 3e-3
"""Relative: what the coarse section leaves in the approach and in the load's centre."""
COUPLING_SCATTER = 6e-3
"""The nodes' scatter in the same two, on level 2."""
COUPLING_NARROW = 0.1
"""The same, over the square of the number of nodes along a tooth that carry its load."""
COUPLING_FACTOR = 1.5
"""The factor on all three, for a tooth's difference from the mean force."""
COUPLING_GAP = 1e-6
"""Of the clearance: what the search for each tooth's least gap leaves."""

# The references of pure geometry, whose searches are limited by rounding. Only the first number
# was measured, and its cases were not recorded. No study is on record for the others.

RACK_SEARCH = 5e-5
"""Relative: the noise that the searches along the path of contact leave in a rack's criteria."""
NOVIKOV_ANGLE = 2e-6
"""A contact angle in rad. The point of first touch is a flat minimum, which rounding blurs."""
NOVIKOV_POWER = 0.015
"""How far the power of the force in a Novikov patch's approach may be from 2/3.

Study: half-spaces on the example's flanks from 0.1 to 10 kN, where it was off by up to 0.004.
"""
NOVIKOV_CHORD = 1e-11
"""A chord's length and height, over the pitch radius: the rounding of a finite difference."""
ROLLER_SEARCH = 1e-9
"""A roller's clearance, over the rim's radius: what is left after the search's last step."""
ROLLER_RATIO, ROLLER_ANGLE = 1e-7, 1e-9
"""A roller gear's speed ratio, over its number of pockets, and its pressure angle in rad."""

# The witnesses. Study: Hertz's cylinders and ellipses.

CALCULIX_EDGE, CALCULIX_TIP = 0.05, 0.1
"""An edge and a slender patch's tip, over the size of the elements."""
CALCULIX_PRESSURE = 0.12
"""A pressure, over (element / half-width)²."""
HALF_SPACE_EDGE, HALF_SPACE_TIP = 0.05, 0.1
"""An edge and a tip, in cells."""
HALF_SPACE_PRESSURE = 0.3
"""A pressure, over (cell / width)²."""
