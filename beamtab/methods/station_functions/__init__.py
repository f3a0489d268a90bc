"""Station Functions for cantilevers: Mendelson and Gendler, NACA Report 1005.

The twist and the deflection are polynomials through their values at stations 1 to n. With each
property constant over an interval of length δ, and λ = B₀/(m₀ δ⁴ ω²),

    λ θ = Γ α θ + εΓ γ y/r₀          λ y/r₀ = δ θ + β y/r₀          (eq. 12)

A positive twist moves a positive `cg_offset` along the positive deflection.
"""
