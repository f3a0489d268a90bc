"""A converged mode, proved by one pass of TN 1522's columns at fitted stations.

The mode's shape, vibrating at its ω, loads the beam. Shear, moment, slope and deflection follow,
and the deflection Y must be the shape y again. The frequency is eq. 12, made general:

    worked ω² = ω² × (work of the inertia loads on y) / (∫M²/EI + ∫S²/kGA + ∫T²/GJ + the rest)

The rest is the work done against the foundation, the springs, the tension and the spin. An error
in the ω that is given cancels out of this, to first order. Signs are those of the solver.

Where such a pass would magnify its own errors, `balance` cuts it in two at the moment.
"""

#: A table whose shape comes back worse than this proves nothing.
POOR_MISFIT = 0.05
