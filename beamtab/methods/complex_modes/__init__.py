"""Modes that travel and die away: of dampers, cross-coupling, Coriolis force and spinning shafts.

    M ü + (C + Ω G) u̇ + (K + N) u = 0,        u = Re(mode × exp(s t))

K and M are those of `converged`. C is of the dampers, G of the gyroscopic moments or the Coriolis
force at unit speed, and N is the part of a stiffness that stores no energy. A root s has the damped
frequency ω = Im s, and the damping ratio −Re s/|s|.
"""
