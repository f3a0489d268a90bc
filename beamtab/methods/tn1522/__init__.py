"""Successive approximation in tables: Houbolt and Anderson, NACA TN 1522.

    bending   (EI y″)″ = ω² m y          torsion   −(GJ φ′)′ = ω² I_p φ

Deflection is positive along a positive load, M = EI y″, and the shear S at a section is the sum
of the loads outboard of it. Torsion follows the same steps with two integrations in place of four,
so the code says "deflection", "mass" and "force" for twist, polar inertia and torque.
"""
