"""A thin circular cylinder by Sanders' theory, for each number n of waves round it.

Lengths are in radii, and ω in √(E/ρ)/R. The wall, of thickness h, moves U(x) cos nθ along the
axis, V(x) sin nθ round it, and W(x) cos nθ outward. With n = 0, V is the same all round: torsion.
Its stretches, shear, curvatures and twist are

    ε₁ = U′       ε₂ = nV + W       γ = V′ − nU
    κ₁ = −W″      κ₂ = nV + n²W     τ = 2nW′ + (3V′ + nU)/2

and the modes make  strain − ω² × kinetic  stationary:

    strain  = ∫ h Q(ε₁, ε₂, γ) + h³/12 Q(κ₁, κ₂, τ)  dx
    kinetic = ∫ h (U² + V² + W²)  dx
    Q(a, b, c) = (a² + 2ν ab + b²)/(1 − ν²) + c²/2(1 + ν)
"""
