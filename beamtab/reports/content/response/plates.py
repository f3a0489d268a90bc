"""The reports of `static`, `transient` and `harmonic` for a plate."""

from dataclasses import replace
from typing import Any

import numpy as np

from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.reports.amounts import labelled
from beamtab.reports.content.response.common import bounded, heading
from beamtab.reports.content.response.harmonic import (
    frequency_strips,
    keys_of,
    polar,
    resonance_grid,
)
from beamtab.reports.content.response.plate_common import COMPONENTS, UNITS, Placed
from beamtab.reports.report import Drawing, Grid, Report, Strip, View, drawing, listing
from beamtab.response.harmonic import HarmonicResult
from beamtab.response.plates.static import PlateDeflection
from beamtab.response.transient import TransientResult


def static_report(result: PlateDeflection, digits: int | None) -> Report:
    placed, force = Placed(result), u.FORCE.name(result.case.units)
    on_edges = result.total_load - sum(each.force for each in result.reactions)
    on_edges *= abs(on_edges) > 1e-7 * sum(abs(each.force) for each in result.reactions)

    def table(title: str, places: list[Strip], fields: dict[str, Floats]) -> Grid:
        strips = [placed.strip(name, values.ravel()) for name, values in fields.items()]
        return listing(title, *places, *strips, remarks=placed.blanks())

    def grids(view: View) -> list[Grid]:
        found = []
        if view in (View.DATA, View.WORKBOOK):
            points = np.stack(np.meshgrid(result.x, result.y, indexing="ij"), axis=-1)
            found.append(table("Grid", placed.place_strips(points), result.grids))
        if view is View.DATA:
            return found
        found.append(table("Stations", placed.station_strips(view), result.at_stations))
        if result.reactions:
            places = placed.place_strips([each[:2] for each in result.reactions])
            forces = Strip("Force", [each.force for each in result.reactions], unit=force)
            found.append(listing("Reactions", *places, forces))
        total, edges = (f"{v + 0:.6g} {force}".strip() for v in (result.total_load, on_edges))
        remark = f"The loads come to {total}, of which the edges take {edges}."
        return [*found, placed.largest_grid(remarks=(remark,))]

    def data() -> dict[str, Any]:
        x, y = placed.stations.T
        return {
            "x": result.x,
            "y": result.y,
            **result.grids,
            "stations": {"x": x, "y": y, **result.at_stations},
            "reactions": [each._asdict() for each in result.reactions],
            "edge_reaction": on_edges + 0.0,
            "largest": placed.largest_data(),
        }

    units = {name: UNITS[name] for name in result.grids}
    figures = {
        title: drawing("plate_figures:contours", result, {name: units[name] for name in names})
        for title, names in (
            ("response", ("deflection", "stress")),
            ("moments", ("moment_x", "moment_y", "moment_xy")),
        )
    }
    return placed.report(grids, data, figures, digits)


def transient_report(result: TransientResult, digits: int | None) -> Report:
    placed, seconds = Placed(result), u.TIME.name(result.case.units)
    values = placed.split(result.values)
    peaks, times = (placed.split({n: pair[k] for n, pair in result.peaks.items()}) for k in (0, 1))

    def grids(view: View) -> list[Grid]:
        time, found = Strip("t", result.t, unit=seconds), []
        if view is View.DATA:
            return [
                listing("", time, *(s for item in values.items() for s in placed.by_station(*item)))
            ]
        if view is View.WORKBOOK:
            found = [listing(heading(n), time, *placed.by_station(n, v)) for n, v in values.items()]
        strips = [placed.strip(name, each) for name, each in peaks.items()]
        places = placed.station_strips(view)
        remarks = (f"From {result.modes} modes. The histories are in --output FILE.csv or .xlsx.",)
        return [
            *found,
            listing("Peaks", *places, *strips, remarks=placed.blanks()),
            placed.largest_grid(Strip("at t", [], unit=seconds), remarks),
        ]

    def data() -> dict[str, Any]:
        return {
            "x": placed.stations[:, 0],
            "y": placed.stations[:, 1],
            "t": result.t,
            **values,
            "peaks": {name: {"value": peaks[name], "t": times[name]} for name in peaks},
            "modes": result.modes,
            "largest": placed.largest_data("t"),
            "error_estimate": result.errors,
        }

    time = labelled("t", u.TIME, result.case.units)
    figures = _curves(placed, time, result.t, values, logarithmic=False)
    # What rings with the largest velocity is what moves the plate most.
    moved, speed = (abs(result.largest[name].value) for name in ("deflection", "velocity"))
    shaken = any(load.displacement for load in result.case.loads)
    return placed.report(grids, data, figures, digits, speed / moved if moved and not shaken else 0)


def harmonic_report(result: HarmonicResult, digits: int | None) -> Report:
    placed = Placed(result)
    pairs = {name: polar(values) for name, values in result.values.items()}
    sizes, phases = (placed.split({name: pair[k] for name, pair in pairs.items()}) for k in (0, 1))
    frequencies = frequency_strips(result)
    crests = {
        name: (np.abs(result.crests[name][0]), [*map(placed.places.point, result.crests[name][1])])
        for name in placed.largest
    }

    def grids(view: View) -> list[Grid]:
        found = []
        if view in (View.DATA, View.WORKBOOK):
            strips = []
            for name in sizes:
                amplitude, phase = keys_of(name)
                strips += placed.by_station(name, sizes[name], amplitude)
                strips += [
                    replace(s, unit="°") for s in placed.by_station(name, phases[name], phase)
                ]
            found.append(listing("Response", *frequencies, *strips))
        if view is View.DATA:
            return found
        if len(result.omega) == 1:
            strips = [placed.strip(name, each[0]) for name, each in sizes.items()]
            strips.insert(1, Strip("Phase, °", bounded(phases["deflection"][0])))
            title = f"Amplitudes at ω = {result.omega[0]:g} rad/s"
            places = placed.station_strips(view)
            found.append(listing(title, *places, *strips, remarks=placed.blanks()))
        else:
            strips = [
                replace(placed.strip(name, each), entries=bounded(each), style=".6g")
                for name, (each, _) in crests.items()
            ]
            found.append(listing("Largest amplitudes on the plate", *frequencies, *strips))
        points = [placed.places.point(each.x) for each in result.resonances]
        found.append(resonance_grid(result, placed.place_strips(points, "At {}")))
        return [*found, placed.largest_grid(Strip("at ω, rad/s", []))]

    def data() -> dict[str, Any]:
        keyed = {
            k: v for n in sizes for k, v in zip(keys_of(n), (sizes[n], phases[n]), strict=True)
        }
        return {
            "x": placed.stations[:, 0],
            "y": placed.stations[:, 1],
            "omega": result.omega,
            **keyed,
            "phase_unit": "degree",
            "resonances": [
                each._asdict() | dict(zip("xy", placed.places.point(each.x), strict=True))
                for each in result.resonances
            ],
            "envelope": {
                name: {"value": value, **dict(zip("xy", np.transpose(points), strict=True))}
                for name, (value, points) in crests.items()
            },
            "largest": placed.largest_data("omega"),
            "error_estimate": result.errors,
        }

    figures = _curves(placed, "ω, rad/s", result.omega, sizes, logarithmic=True)
    if len(result.omega) == 1:
        labels = {
            n: labelled(heading(n), UNITS[n], placed.units)
            for n in ("deflection", "stress_x", "stress_y")
        }
        fields = {label: sizes[name][0] for name, label in labels.items()}
        figures = {"response": drawing("plate_figures:spots", result.case, placed.stations, fields)}
    return placed.report(grids, data, figures, digits, float(result.omega.max()))


def _curves(
    placed: Placed, abscissa: str, along: Floats, fields: dict[str, Floats], logarithmic: bool
) -> dict[str, Drawing]:
    labels = {name: labelled(heading(name), UNITS[name], placed.units) for name in fields}
    return {
        title: drawing(
            "plate_figures:curves",
            (abscissa, along),
            {labels[name]: fields[name] for name in fields if (name in COMPONENTS) == stressed},
            placed.stations,
            logarithmic,
        )
        for title, stressed in (("response", False), ("forces", True))
    }
