"""Kirchhoff's plate, by Ritz's method on high-order panels. Twice the strain energy is

    ∫ D [w_xx² + w_yy² + 2ν w_xx w_yy + 2(1 − ν) w_xy²] dA,        D = E h³/12(1 − ν²),

with that of the stiffeners and springs. Each shape function is a function of x times one of y, with
a continuous slope. The panels' edges follow everything that breaks the plate. Where the curvature
is unbounded, nests of ever smaller panels are laid over them.

Each refinement raises every degree and deepens every nest, so the frequencies only fall, and
the last falls are the measure of the error. Arrays are indexed [x][y].
"""
