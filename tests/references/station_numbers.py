"""Report 1005's Station Numbers from the product form of its functions (eqs. B5a and B14a)."""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial


@cache
def station_function(n, j, bending):
    base = Polynomial.fromroots([0] * (1 + bending) + [i for i in range(1, n + 1) if i != j])
    z = Polynomial([0, 1])
    orders = (2, 3) if bending else (1,)
    terms = [base * z**power for power in range(len(orders) + 1)]
    conditions = [[term(j) for term in terms]] + [[t.deriv(d)(n) for t in terms] for d in orders]
    weights = np.linalg.solve(conditions, np.eye(len(terms))[0])
    return sum(weight * term for weight, term in zip(weights, terms, strict=True))


@cache
def weights_after(a):
    z = Polynomial([0, 1])
    return {"M": z**0, "N": z, "P": (z - a) ** 2 / 2, "Q": z**3 / 6 - a**2 * z / 2 + a**3 / 3}


def station_number(n, name, j, k):
    a = k - 1
    integral = (weights_after(a)[name[0]] * station_function(n, j, len(name) > 1)).integ()
    return integral(k) - integral(a)
