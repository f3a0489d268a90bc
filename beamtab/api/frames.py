"""A command's JSON as DataFrames, whose columns have the JSON's names."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from beamtab.inputs.quantities import si_size
from beamtab.inputs.words import suggestion
from beamtab.model.errors import InputError
from beamtab.model.units import OMEGA

try:
    import pandas as pd
except ImportError as error:
    raise ImportError(
        f"to_pandas() needs pandas, which failed to load ({error}). "
        "Install it with: pip install 'beamtab[pandas]'"
    ) from None

Data = dict[str, Any]


def frame(command: str, data: Data, name: str | None) -> pd.DataFrame:
    layouts = _LAYOUTS[command]
    if name is None:
        return next(iter(layouts.values()))(data)
    tables = {table["key"]: table for table in data.get("tables", ()) if "key" in table}
    if name in tables:
        return _worksheet(tables[name])
    if name not in layouts:
        raise InputError(f"there is no table {name!r}. {suggestion(name, [*layouts, *tables])}")
    return layouts[name](data)


def _records(items: Sequence[Data], index: str | None = None) -> pd.DataFrame:
    """A row for each object, and a column for each of their values that is not an array."""
    rows = [{k: v for k, v in item.items() if not isinstance(v, np.ndarray)} for item in items]
    table = pd.json_normalize(rows)
    return table.set_index(index) if index and rows else table


def _along(data: Data, index: str) -> pd.DataFrame:
    """The arrays that have a value for each of `index`."""
    arrays = {k: v for k, v in data.items() if np.shape(data[index]) == getattr(v, "shape", None)}
    return pd.DataFrame(arrays).set_index(index)


def _side_by_side(arrays: Data, rows: pd.Index, columns: pd.Index) -> pd.DataFrame:
    """Arrays of [row][column]. The frame's top heading picks one."""
    parts = {name: pd.DataFrame(np.array(v, float), rows, columns) for name, v in arrays.items()}
    return pd.concat(parts, axis="columns")


def _modes(count: int) -> pd.Index:
    return pd.RangeIndex(1, count + 1, name="mode")


def _stations(data: Data) -> pd.Index:
    """A plate's have two coordinates."""
    if "y" in data:
        return pd.MultiIndex.from_arrays([data["x"], data["y"]], names=["x", "y"])
    return pd.Index(data["x"], name="x")


def _diagrams(data: Data) -> pd.DataFrame:
    if "y" not in data:
        return _along(data, "x")
    grids = {name: v.ravel() for name, v in data.items() if getattr(v, "ndim", 0) == 2}
    return pd.DataFrame(grids, pd.MultiIndex.from_product([data["x"], data["y"]], names=["x", "y"]))


def _by_station(data: Data, index: str) -> pd.DataFrame:
    arrays = {name: values for name, values in data.items() if getattr(values, "ndim", 0) == 2}
    return _side_by_side(arrays, pd.Index(data[index], name=index), _stations(data))


def _peaks(data: Data) -> pd.DataFrame:
    parts = {name: pd.DataFrame(peak, _stations(data)) for name, peak in data["peaks"].items()}
    return pd.concat(parts, axis="columns")


def _reactions(data: Data, index: str) -> pd.DataFrame:
    """In time or by frequency, with a column for each support."""
    found = data.get("reactions")
    if not found:
        return pd.DataFrame()
    names = [name for name, values in found[0].items() if isinstance(values, np.ndarray)]
    if not names:
        raise InputError("this run has too many reactions to keep. Use to_pandas('largest').")
    arrays = {name: np.transpose([each[name] for each in found]) for name in names}
    supports = pd.Index([each["x"] for each in found], name="x")
    return _side_by_side(arrays, pd.Index(data[index], name=index), supports)


def _largest(data: Data) -> pd.DataFrame:
    return _records([{"quantity": name, **v} for name, v in data["largest"].items()], "quantity")


def _shapes(data: Data) -> pd.DataFrame:
    if not (modes := data["modes"]):
        return pd.DataFrame()
    first, numbers = modes[0], [mode["number"] for mode in modes]
    if "y" in first:
        rows: pd.Index = pd.MultiIndex.from_product([first["x"], first["y"]], names=["x", "y"])
    else:
        rows = pd.Index(first["x"], name="x")
    # These may have as many values as there are stations, by chance.
    others = ("x", "y", "nodes", "sprung", "sprung_phase", "position", "displacement")
    names = [k for k, v in first.items() if isinstance(v, np.ndarray) and k not in others]
    arrays = {name: np.transpose([mode[name].ravel() for mode in modes]) for name in names}
    if "displacement" in first:
        axes = ("x", "y") if first["displacement"].shape[1] == 2 else ("x", "edge", "flap")
        for axis, name in enumerate(axes):
            arrays[f"displacement_{name}"] = np.transpose(
                [mode["displacement"][:, axis] for mode in modes]
            )
    return _side_by_side(arrays, rows, pd.Index(numbers, name="mode"))


def _swept(data: Data) -> str:
    return f"{data['input']}, {data['unit']}" if data["unit"] else str(data["input"])


def _sweep(data: Data) -> pd.DataFrame:
    name = _swept(data)
    arrays, count = {key: data[key] for key in ("hertz", "omega")}, len(data["omega"][0])
    arrays |= {key: data[key] for key in ("damping_ratio",) if key in data}
    rows, numbers = pd.Index(data["values"], name=name), _modes(count)
    table = _side_by_side(arrays, rows, numbers)
    if "label" not in data:
        return table
    words = {
        key: pd.DataFrame(data[key], rows, numbers) for key in ("label", "whirl") if key in data
    }
    return pd.concat([table, pd.concat(words, axis="columns")], axis="columns")


def _crossings(data: Data) -> pd.DataFrame:
    """The JSON's `speed` is in rad/s, so each row is labelled in the sweep's own unit."""
    found = data.get("crossings", [])
    size = si_size(data["unit"], OMEGA) if found and data["unit"] else 1.0
    table = _records([{"speed": row["speed"], "speed_unit": "rad/s", **row} for row in found])
    table.index = pd.Index([row["speed"] / size for row in found], name=_swept(data))
    return table


def _sensitivities(data: Data) -> pd.DataFrame:
    inputs, modes = data["inputs"], _modes(len(data["omega"]))
    arrays = {
        name: [[np.nan] * len(modes) if each[name] is None else each[name] for each in inputs]
        for name in ("relative", "derivative")
    }
    return _side_by_side(arrays, pd.Index([i["key"] for i in inputs], name="key"), modes)


def _along_the_span(data: Data) -> pd.DataFrame:
    name = "relative_by_segment"
    arrays = {each["key"]: each[name] for each in data["inputs"] if name in each}
    segments = pd.IntervalIndex.from_breaks(data["x"], name="x")
    return _side_by_side(arrays, segments, _modes(len(data["omega"])))


def _study(data: Data) -> pd.DataFrame:
    methods = data["methods"]
    pairs = [(method["method"], count) for method in methods for count in method["intervals"]]
    rows = pd.MultiIndex.from_tuples(pairs, names=["method", "intervals"])
    errors = {"error_percent": [row for method in methods for row in method["error_percent"]]}
    return _side_by_side(errors, rows, _modes(len(data["omega"])))


def _worksheet(table: Data) -> pd.DataFrame:
    """As it is printed, but from the root. Each column is still to be multiplied by its factor."""
    columns = table["columns"]
    stations = list(dict.fromkeys(row for column in columns for row in column["rows"]))
    if all(row.lstrip("-").replace(".", "", 1).isdecimal() for row in stations):
        stations.sort(key=float)
    values = [pd.Series(c["values"], c["rows"]).reindex(stations) for c in columns]
    headings = [(c["number"], c["label"], c["factor"]["label"]) for c in columns]
    return pd.DataFrame(
        np.transpose(values) if values else None,
        pd.Index(stations, name="station"),
        pd.MultiIndex.from_tuples(headings, names=["number", "label", "factor"]),
    )


def _findings(data: Data) -> pd.DataFrame:
    slips = [{"verdict": "slip", **finding} for finding in data["slips"]]
    return _records([*slips, *({"verdict": "carried", **f} for f in data["carried"])])


def _station_numbers(data: Data) -> pd.DataFrame:
    intervals = pd.RangeIndex(1, data["n"] + 1, name="k")
    return pd.DataFrame(np.transpose(data["values"]), data["rows"], intervals)


def _details(data: Data) -> pd.DataFrame:
    return _records([cell for table in data["tables"] for cell in table["details"]])


#: Each command's frames by name. The first is its main one.
_LAYOUTS: dict[str, dict[str, Callable[[Data], pd.DataFrame]]] = {
    "solve": {"modes": lambda data: _records(data["modes"], "number"), "shapes": _shapes},
    "static": {
        "diagrams": _diagrams,
        "reactions": lambda data: _records(data["reactions"]),
    },
    "transient": {
        "histories": lambda data: _by_station(data, "t"),
        "peaks": _peaks,
        "reactions": lambda data: _reactions(data, "t"),
        "largest": _largest,
    },
    "harmonic": {
        "response": lambda data: _by_station(data, "omega"),
        "resonances": lambda data: _records(data["resonances"]),
        "reactions": lambda data: _reactions(data, "omega"),
        "largest": _largest,
    },
    "sweep": {"frequencies": _sweep, "crossings": _crossings},
    "critical": {"speeds": lambda data: _records(data["speeds"])},
    "sensitivity": {"inputs": _sensitivities, "span": _along_the_span},
    "analyzer": {
        "inputs": lambda data: pd.json_normalize(data["amplifiers"], "inputs", ["output", "kind"])
    },
    "tune": {"tried": lambda data: _records(data["tried"], "value")},
    "study": {"errors": _study},
    "table": {"first": lambda data: _worksheet(data["tables"][0])},
    "compare": {
        "tables": lambda data: _records(data["tables"]).drop(columns="details"),
        "details": _details,
    },
    "elastodyn": {"shapes": lambda data: _records(data["shapes"], "label")},
    "check": {"findings": _findings},
    "explain": {"uses": lambda data: _records(data["uses"])},
    "station_numbers": {"numbers": _station_numbers},
    "examples": {"examples": lambda data: _records(data.get("examples", [data]), "name")},
}
