"""The case file: its keys, and how they become a Case. docs/case-file.md is the reference."""

from collections.abc import Collection
from os import PathLike
from pathlib import Path
from typing import Any

from beamtab.inputs import quantities as q
from beamtab.inputs.case.beam_keys import BEAM, mass_from_weight, read_beam
from beamtab.inputs.case.fields import (
    ByMode,
    Either,
    Flag,
    ListOf,
    Number,
    Schema,
    Section,
    Text,
    Whole,
    Word,
)
from beamtab.inputs.case.load_keys import DAMPING, INITIAL, LOAD, read_load
from beamtab.inputs.case.matrix_keys import BODY_MATRICES
from beamtab.inputs.case.overrides import written
from beamtab.inputs.case.profiles import ProfileField
from beamtab.inputs.case.schema import as_lenient_as_the_reader
from beamtab.inputs.case.shape_keys import AXIS, PLATE, read_axis, read_plate, read_plate_load
from beamtab.inputs.case.shell_keys import SHELL
from beamtab.inputs.document import Node, parse_document
from beamtab.inputs.files import decode, read_bytes
from beamtab.inputs.reading import Reading
from beamtab.methods.registry import METHODS
from beamtab.model import limits
from beamtab.model import units as u
from beamtab.model.attachment import Attachment
from beamtab.model.beam import Rotation
from beamtab.model.case import FITTED, MOTIONS, OPTIONAL_TERMS, SELF_WEIGHTS, Case
from beamtab.model.checks import check_number
from beamtab.model.ends import END_ALIASES, HOLDS, End
from beamtab.model.errors import InputError
from beamtab.model.loads import Damping, Initial
from beamtab.model.shell import SHELL_KEYS, Shell
from beamtab.model.units import SYSTEMS
from beamtab.model.validation import validate

_END = Either(
    Section({"hold": ListOf(Word(list(HOLDS)))}, required=["hold"]),
    Word([end.value for end in End], **END_ALIASES),
    kind="mapping",
)
_ATTACHMENT = Section(
    {
        **{name: Number(unit) for name, unit in u.ATTACHMENT_UNITS.items()},
        "support": Word(["pinned", "hinged"]),
        "hinge": Flag(),
        # These have several numbers each.
        "offset": ListOf(Number(u.LENGTH)),
        **BODY_MATRICES,
    },
    required=["x"],
)
_ROTATION = Section(
    {
        "speed": Number(u.OMEGA),
        "hub_radius": Number(u.LENGTH),
        "plane": Word(["flap", "lag"]),
        "precone": Number(u.ANGLE),
        "pitch": Number(u.ANGLE),
        "about": Word(["hub", "axis"]),
        "coriolis": Flag(),
    }
)
CASE = Section(
    {
        # These come first, because the others are read in their light.
        "units": Word(list(SYSTEMS)),
        "g": Number(u.ACCELERATION),
        "length": Number(u.LENGTH),
        "axis": AXIS,
        "plate": PLATE,
        "shell": SHELL,
        "motion": Word(MOTIONS),
        "rotation": _ROTATION,
        "ends": Section({"root": _END, "tip": _END}),
        "title": Text(),
        "beam": BEAM,
        "attachments": ListOf(_ATTACHMENT, limits.ATTACHMENTS),
        "axial_force": ProfileField(u.FORCE),
        "self_weight": Word(list(SELF_WEIGHTS)),
        "leave_out": ListOf(Word(list(OPTIONAL_TERMS))),
        "loads": ListOf(LOAD, limits.LOADS),
        "damping": DAMPING,
        "initial": INITIAL,
        "method": Word(list(METHODS)),
        "modes": Whole(),
        "intervals": Whole(),
        "stations": Either(ListOf(Number(u.LENGTH), limits.ROWS), Word([FITTED])),
        "normalise": Word(["tip", "mass"]),
        "iterations": Whole(),
        "start": ByMode(ListOf(Number(), limits.ROWS)),
        "assumed_omega2": ByMode(ListOf(Number(optional=True), limits.ITERATIONS)),
        "zero_slope": Number(u.LENGTH),
    },
)
_PLATE_KEYS = (
    "plate",
    "title",
    "units",
    "g",
    "attachments",
    "method",
    "modes",
    "intervals",
    "loads",
    "damping",
)


def load_case(path: str | PathLike[str]) -> Case:
    """Read and check a case file. Raises InputError, which names the file and line."""
    return read_case(*open_case(Path(path)))


def open_case(path: Path) -> tuple[Node, Reading]:
    name, data = str(path), read_bytes(path)
    text = decode(data, name)
    if not text.startswith("beam:") and "\nbeam:" not in text:
        from beamtab.inputs.turbines.formats import case_naming, format_of

        text = case_naming(path) if format_of(text) else text
    return parse_document(text, name), Reading(name, path.parent, text, contents={name: data})


def _check_kind(given: Collection[str]) -> None:
    """A case is a beam with a length, a beam with a curved axis, a plate or a shell."""
    for surface, keys in (("plate", _PLATE_KEYS), ("shell", SHELL_KEYS)):
        if surface in given and (others := [name for name in given if name not in keys]):
            raise InputError(f"{others[0]} has no meaning for a {surface}. Remove it.", others[0])
    if "axis" in given and "length" in given:
        raise InputError("the axis sets the length. Remove `length`.", "length")
    needed = ("axis" if "axis" in given else "length", "shell" if "shell" in given else "beam")
    if "plate" not in given and (missing := [name for name in needed if name not in given]):
        raise InputError(
            f"the case has no {missing[0]}. Add it; `beamtab examples` has cases to start from."
        )


def _note(name: str, reading: Reading) -> None:
    """Take in a value that later ones are read in the light of."""
    values = reading.known
    if name == "units":
        reading.converter = q.Converter(values["units"])
    elif name == "axis":
        values["axis"] = read_axis(values["axis"], reading)
        values["length"] = values["axis"].length
    elif name == "plate":
        values["plate"] = read_plate(values["plate"], reading)
        check_number(values["plate"].size[0], ("plate", "size"), "positive")
        values["length"], values["beam"] = values["plate"].size[0], {}
    elif name == "shell":
        values["shell"], values["beam"] = Shell(**values["shell"]), {}
    elif name in ("g", "length"):
        check_number(values[name], (name,), "positive")


def read_case(document: Node, reading: Reading) -> Case:
    reading.lines[()] = document.line
    nodes, values = CASE.nodes(document, (), reading), reading.known
    with reading.source().blamed():
        _check_kind(nodes)
        if "units" not in nodes and written(document, "beam.elastodyn"):
            values["units"] = "si"
            _note("units", reading)
        for name, field in CASE.fields.items():
            if name in nodes:
                values[name] = field.read(nodes[name], (name,), reading)
                _note(name, reading)
        if "speed" not in (spin := values.get("rotation", {"speed": 0})):
            # `critical` and `sweep` bring their own speeds, and need only know the kind of spin.
            if "about" not in spin:
                raise InputError("rotation has no speed. Add it.", "rotation")
            spin["speed"] = 0.0
        edgewise = values["beam"].get("direction") == "edge" and values.get("motion") != "spatial"
        if edgewise and "rotation" in values:
            values["rotation"].setdefault("plane", "lag")
        values["beam"] = read_beam(values["beam"], reading)
        listed = enumerate(values.get("attachments", []))
        values["attachments"] = tuple(_attachment(item, index, reading) for index, item in listed)
        values["attachments"] += tuple(reading.attachments)
        listed = enumerate(values.get("loads", []))
        length = values["length"]
        values["loads"] = tuple(
            read_plate_load(item, i, reading)
            if "plate" in values
            else read_load(_snapped(item, length), i, length)
            for i, item in listed
        )
    for use in reading.uses.values():
        from beamtab.inputs.tables.mentions import mention_the_rest

        mention_the_rest(use)
    for name, kind in (("rotation", Rotation), ("damping", Damping), ("initial", Initial)):
        if name in values:
            values[name] = kind(**values[name])
    case = Case(**values.pop("ends", {}), **values, source=reading.source())
    validate(case)
    return case


def _attachment(given: dict[str, Any], index: int, reading: Reading) -> Attachment:
    key = ("attachments", index)
    if "weight" in given:
        given["mass"] = given.pop("weight") * mass_from_weight(given, key, reading)
        reading.lines[*key, "mass"] = reading.lines[*key, "weight"]
    if given.keys() <= {"x", "y"}:
        raise InputError(
            "this attachment has only a position. Add a mass, a spring or a support.", *key
        )
    for name in ("mount", "cg_offset", "overhang", "offset"):
        if name in given and "mass" not in given:
            raise InputError(
                f"{name} belongs to a mass, and this attachment has none. Add one.", *key
            )
    if "offset" in given and len(given["offset"]) != 3:
        raise InputError("offset must be three lengths. Write [x, edge, flap].", *key, "offset")
    if given.get("support") == "hinged":
        given["support"] = "pinned"
        reading.warnings.append(
            f"{reading.source().place((*key, 'support'))}: `support: hinged` pins the beam to the "
            "ground. For a joint in the beam, write `hinge: true`; for the pin, `support: pinned`."
        )
    return Attachment(**_snapped(given, reading.known["length"]))


def _snapped(given: dict[str, Any], length: float) -> dict[str, Any]:
    """A change of units may leave the tip's position a hair from the length."""
    return given | {"x": length} if abs(given.get("x", 0) / length - 1) < 1e-12 else given


def case_schema() -> Schema:
    """A JSON Schema for editors, made from the very fields that read the file."""
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "beamtab case file",
        **CASE.schema(),
        "anyOf": [
            *({"required": keys} for keys in (["length", "beam"], ["axis", "beam"], ["plate"])),
            {"required": ["length", "shell"]},
            # A turbine file may give the length.
            {"required": ["beam"], "properties": {"beam": {"required": ["file"]}}},
        ],
        "$defs": {"profile": ProfileField(u.NUMBER).definition()},
    }
    return dict(as_lenient_as_the_reader(schema))
