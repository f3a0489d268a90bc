"""What the reports of a loaded plate share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from beamtab.methods.plates.thickness import loading_warnings
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.loads import STEP
from beamtab.reports.amounts import labelled
from beamtab.reports.content.response.common import bounded, heading
from beamtab.reports.description import case_report, describe
from beamtab.reports.loading_description import describe_loading
from beamtab.reports.report import Drawing, Entry, Grid, Report, Strip, View, listing
from beamtab.response.fields import UNITS as BEAM_UNITS
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.plates.models import loaded_layout
from beamtab.response.plates.outputs import crowding
from beamtab.response.plates.places import plate_places
from beamtab.response.plates.static import PlateDeflection
from beamtab.response.transient import TransientResult

Response: TypeAlias = PlateDeflection | TransientResult | HarmonicResult
COMPONENTS = ("stress_x", "stress_y", "stress_xy")
UNITS = BEAM_UNITS | dict.fromkeys(COMPONENTS, u.STRESS)
UNITS |= dict.fromkeys(("moment_x", "moment_y", "moment_xy"), u.LINE_MOMENT)
_ORDER = ("deflection", "velocity", "acceleration", "stress")
_BLANKS = "Stress is left blank close to a point at which it may have no bound."


class Placed:
    """A result, with its columns turned back into places."""

    def __init__(self, result: Response) -> None:
        self.result, self.case, self.units = result, result.case, result.case.units
        assert self.case.plate
        self.layout = loaded_layout(self.case, self.case.plate)
        self.places = plate_places(self.layout)
        self.stations = self.places.points[self.places.stations]
        self.clear = self.places.clear[self.places.stations]
        self.largest = {name: result.largest[name] for name in _ORDER if name in result.largest}

    def split(self, fields: Mapping[str, Any]) -> dict[str, Any]:
        """By station, with the three components of stress apart."""
        found = {name: fields[name] for name in _ORDER[:-1] if name in fields}
        for name, part in zip(COMPONENTS, np.split(fields["stress"], 3, axis=-1), strict=True):
            found[name] = np.where(self.clear, part, np.nan)
        return found

    def strip(self, name: str, values: Floats, label: str = "") -> Strip:
        entries = [None if math.isnan(value) else value for value in values.tolist()]
        return Strip(
            label or heading(name), entries, style=".6g", unit=UNITS[name].name(self.units)
        )

    def place_strips(self, points: Any, label: str = "{}") -> list[Strip]:
        unit, columns = u.LENGTH.name(self.units), np.reshape(points, (-1, 2)).T
        return [
            Strip(label.format(name), values, style=".5g", unit=unit)
            for name, values in zip("xy", columns, strict=True)
        ]

    def station_strips(self, view: View) -> list[Strip]:
        """On a page they are one strip, which is repeated where a wide table is split."""
        if view in (View.DATA, View.WORKBOOK):
            return self.place_strips(self.stations)
        names: list[Entry] = [f"{x:.5g}, {y:.5g}" for x, y in self.stations.tolist()]
        return [Strip("(x, y)", names, unit=u.LENGTH.name(self.units))]

    def by_station(self, name: str, values: Floats, label: str = "") -> list[Strip]:
        return [
            self.strip(name, column, f"{label or name}({x:.6g}, {y:.6g})")
            for (x, y), column in zip(self.stations.tolist(), values.T, strict=True)
        ]

    def blanks(self) -> list[str]:
        return [] if self.clear.all() else [_BLANKS]

    def _size(self, value: complex) -> float:
        return abs(value) if isinstance(self.result, HarmonicResult) else value.real

    def largest_grid(self, when: Strip | None = None, remarks: tuple[str, ...] = ()) -> Grid:
        found = list(self.largest.values())
        names: list[Entry] = [labelled(heading(n), UNITS[n], self.units) for n in self.largest]
        strips = [
            Strip("Quantity", names, prose=True),
            Strip("Largest", bounded([self._size(each.value) for each in found]), style=".6g"),
            *self.place_strips([self.places.point(each.x) for each in found], "at {}"),
            *([replace(when, entries=[each.when for each in found], style=".5g")] if when else []),
            Strip("Error estimate", [each.error for each in found], style=".0e"),
        ]
        notes = ["The stress is the larger principal one, at the surface.", *remarks]
        return listing("Largest over the whole plate", *strips, remarks=notes)

    def largest_data(self, when: str = "") -> dict[str, Any]:
        data = {}
        for name, found in self.largest.items():
            x, y = self.places.point(found.x)
            item = {"value": self._size(found.value), "x": x, "y": y, "error_estimate": found.error}
            item |= {when: found.when} if when else {}
            data[name] = {key: None if math.isnan(v) else float(v) for key, v in item.items()}
        return data

    def report(
        self,
        grids: Callable[[View], list[Grid]],
        data: Callable[[], dict[str, Any]],
        figures: Mapping[str, Drawing],
        digits: int | None,
        omega: float = 0.0,
    ) -> Report:
        """`omega` is about the highest frequency at which the plate moves much."""
        result, case, stress = self.result, self.case, self.largest["stress"]
        if not isinstance(result, TransientResult):
            case = replace(case, loads=[replace(load, history=STEP) for load in case.loads])
        warnings = list(result.warnings)
        in_doubt = result.unbounded if isinstance(result, PlateDeflection) else True
        if in_doubt and stress.value and not np.isnan(stress.value):
            warnings += crowding(self.layout, *self.places.point(stress.x))
        warnings += loading_warnings(self.layout, abs(self.largest["deflection"].value), omega)
        return case_report(
            case,
            [*describe(case), *describe_loading(case), "Method: converged."],
            grids,
            lambda: {"method": "converged", "converged": result.converged, **data()},
            warnings,
            figures,
            digits=digits or 6,
        )
