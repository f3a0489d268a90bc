"""A loaded plate: its static deflection, and its modal models for `transient` and `harmonic`.

    M_x = D (w_xx + ν w_yy),    M_y = D (w_yy + ν w_xx),    M_xy = D (1 − ν) w_xy,

so the signs are a beam's, M = EI y″. A stress is 6 M/h², at the face that a positive load is on.
"""
