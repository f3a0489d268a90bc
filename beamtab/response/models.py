"""The modal models of a case, by its method."""

from collections.abc import Iterator

import numpy as np

from beamtab.model.case import Case
from beamtab.response.continuous import continuous_models
from beamtab.response.dynamic_checks import check_dynamics
from beamtab.response.modal_model import ModalModel


def modal_models(case: Case, most_modes: float = np.inf) -> Iterator[ModalModel]:
    """Ever larger ones. There are at least two, unless the first is complete."""
    check_dynamics(case)
    if case.plate:
        from beamtab.response.plates.models import plate_models

        return plate_models(case, case.plate, most_modes)
    if case.method == "converged":
        return continuous_models(case, most_modes)
    from beamtab.response.chains import chain_models

    return chain_models(case, most_modes)
