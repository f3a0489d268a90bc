"""What the tests of response share."""

import numpy as np

UNIT = {"length": 1, "beam": {"EI": 1, "mass": 1}}
PINNED = {"ends": {"root": "pinned", "tip": "pinned"}}


def near(found, exact, share=1e-4):
    """Everywhere within a share of the peak."""
    assert np.abs(found - exact).max() <= share * np.abs(exact).max()


def steady(result, name):
    prefix = "" if name == "deflection" else f"{name}_"
    phase = np.radians(getattr(result, f"{prefix}phase"))
    return getattr(result, f"{prefix}amplitude") * np.exp(1j * phase)
