"""Solves a plate by either method, and sets the converged answer beside a lumped one."""

from dataclasses import replace

import numpy as np

from beamtab.methods.judging import LARGE_ERROR, estimated, with_true_errors
from beamtab.methods.plates.modes import converged_plate
from beamtab.methods.plates.thickness import thickness_warnings
from beamtab.methods.registry import Method
from beamtab.methods.result import Result
from beamtab.methods.sizes import check_ahead
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.plate import Plate


def solved_plate(case: Case, plate: Plate, method: Method) -> Result:
    result = _converged(case, plate) if method.continuous else _lumped(case, plate)
    if plate.model == "crossed-beams":
        return result
    x, y = (np.linspace(0, side, 1 if plate.uniform else 101) for side in plate.size)
    thickest = float(plate.thickness(x[:, None], y[None, :]).max())
    return replace(
        result, warnings=result.warnings + thickness_warnings(plate, result.modes, thickest)
    )


def _converged(case: Case, plate: Plate) -> Result:
    try:
        return converged_plate(case, plate, case.modes_wanted)
    except InputError as refusal:
        if case.method:
            raise
        check_ahead(case, "lumped")
        result = _on_two_grids(case, plate, refusal)
        return replace(result, choice="method converged cannot take this plate")


def _lumped(case: Case, plate: Plate) -> Result:
    from beamtab.methods.links.plates_and_arches import plate_modes

    result = plate_modes(case, plate, case.modes_wanted, second_grid=False)
    # Crossed beams may twist as a rigid body, where the plate has its first mode.
    crossed = plate.model == "crossed-beams"
    try:
        exact = converged_plate(
            case, replace(plate, model="kirchhoff"), case.modes_wanted + crossed
        )
    except InputError as refusal:
        return _on_two_grids(case, plate, refusal)
    rigid_twists = max(result.rigid_body_modes - exact.rigid_body_modes, 0) if crossed else 0
    doubt = max(mode.error_estimate or 0.0 for mode in exact.modes)
    if not exact.converged and 100 * doubt > LARGE_ERROR / 20:
        result.warnings.append(f"the converged frequencies may be off by {100 * doubt:.1g} %.")
    return with_true_errors(result, exact.modes[rigid_twists:], remark=not crossed)


def _on_two_grids(case: Case, plate: Plate, refusal: InputError) -> Result:
    from beamtab.methods.links.plates_and_arches import plate_modes

    result = estimated(plate_modes(case, plate, case.modes_wanted))
    reason = refusal.cause.partition(". ")[0]
    result.warnings.append(
        f"the errors are estimated from a second grid, and may be many times too small: {reason}."
    )
    return result
