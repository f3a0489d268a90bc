"""The proof of a spatial or axial mode: one pass, with a block of columns for each motion.

With u the six motions, g their gradients and F the forces on a section, summed from the tip:

    load = (ω² m − k) u     F = Σ load     strain = c (F − N g)     U = Σ strain

m, k, c and N are the solver's matrices of inertia, bedding, compliance and tension, by their
entries that are not zero. U must be u again, and ω follows from eq. 12, as in a plane.
"""
