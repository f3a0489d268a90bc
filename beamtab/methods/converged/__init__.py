"""The continuous beam, solved to a tolerance with no mesh to choose.

The modes make  strain − ω² × kinetic  stationary. In a plane, with y the deflection, θ the rotation
of a section, φ the twist and N the tension:

    strain  = ∫ EI θ′² + kGA (y′ − θ)² + GJ φ′² + k y² + N y′²  dx
    kinetic = ∫ m y² + 2 m e y φ + I_p φ² + ρI θ²  dx

`spatial.py` has the same for six motions. The unknowns are the strains, as polynomials on a few
panels, and the motion of the root. Displacements follow by integration, as in TN 1522, so nothing
is ever differenced and no digits are lost on a short panel. A strain that is left out is rigid.
M = EI θ′; the shear is the sum of the loads outboard.
"""
