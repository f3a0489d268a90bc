"""A user's program, written against release 6c5ef25. It prints what it finds as JSON."""

import copy
import dataclasses
import json
from pathlib import Path

import beamtab
from beamtab import Attachment, Beam, Case, End, InputError, Mode, Profile, Result, Rotation

beam = Beam(EI=Profile.function(lambda s: (1 - s / 2) ** 4), mass=Profile.table([0, 1], [1, 0.25]))
case = Case(length=1, beam=beam, root=End.CLAMPED, attachments=[Attachment(x=1, mass=0.1)])
result = beamtab.solve(case, method="equivalent-load", modes=2, intervals=8)
first = result.modes[0]
stepped = dataclasses.replace(beam, mass=Profile.per_interval([2, 1]))
spinning = dataclasses.replace(case, beam=stepped, rotation=Rotation(speed=3, hub_radius=0.1))
loaded = beamtab.load_case(path=Path("cases/cantilever.yaml"))
longer = beamtab.solve(case=dataclasses.replace(copy.deepcopy(loaded), length=150.0))
try:
    beamtab.solve(dataclasses.replace(case, length=-1))
except InputError as error:
    refused = [isinstance(error, ValueError), *error.key, error.cause in str(error)]

found = {
    "kinds": [
        isinstance(result, Result),
        isinstance(first, Mode),
        dataclasses.is_dataclass(result),
    ],
    "result": [result.method, result.converged, result.rigid_body_modes, result.case.modes],
    "listed": isinstance(result.warnings, list),
    "mode": [first.number, first.omega, first.hertz, first.converged_omega, first.error_percent],
    "shape": [first.x.tolist(), first.deflection.tolist(), first.twist],
    "tables": len(result.tables) > 0,
    "notebook": "<table" in result._repr_html_(),
    "spinning": [mode.omega for mode in beamtab.solve(spinning, method="converged").modes],
    "loaded": [loaded.title, loaded.total_mass, loaded.attachments[0].mass, loaded.root],
    "longer": longer.modes[0].hertz,
    "refused": refused,
}
print(json.dumps(found))
