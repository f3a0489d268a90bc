"""Each format, and how a file of it is known by its content."""

import re
from importlib import import_module
from pathlib import Path

from beamtab.inputs.mappings import as_yaml
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import TextFile

#: A reader, as `module:function` in this package, and what only its files hold. They are tried in
#: order, in any letter case; ^ is the start of a line.
FORMATS: dict[str, str] = {
    "windio:read": r"""^[ {]{0,4}["']?(?:windIO_version|components)["']? *:""",
    "hawc2:read": r"^[ \t]*begin[ \t]+(?:new_htc_structure|main_body|simulation)"
    r"|^[ \t]*continue_in_file\b",
    "hawc2_sections:read": r"^[ \t]*\$ ?\d+[ \t]+\d+(?:[ \t;].*)?$",
    "beamdyn:read": r"^[ \t]*\S+[ \t]+(?:member_total|kp_total|station_total|GlbPos\(1\))(?!\S)"
    r"|\A.{0,40}-- BEAMDYN ",
    "elastodyn:read_member": r"^[ \t]*[^\s#]+[ \t,]+N(?:Bl|Tw)InpSt\b"
    r"|\A-+ ?ELASTODYN.{0,40} (?:BLADE|TOWER) INPUT FILE",
    "elastodyn:read_deck": r"^[^#\n]{1,400}[ \t,]EDFile\b|^[ \t]*\w+[ \t,]+(?:FlapDOF1|NumBl)\b"
    r"|\A-+ ?(?:ELASTODYN|OpenFAST|FAST v8).{0,40} INPUT FILE",
    "bmodes:read": r"\A.*\bBModes\b.*\bInput File|^[ \t]*[12][ \t,]+beam_type\b",
    "bmodes:refuse_sections": r"^[ \t]*\d+[ \t,]+n_secs\b",
    "formats:refuse_module": r"\A.*--.*\b(?:(?:Aero|Servo|Hydro|Sub|Moor)Dyn|InflowWind).* FILE",
}
#: A file shows its format within this many characters.
_OPENING = 200_000


def format_of(text: str) -> str | None:
    opening, flags = text[:_OPENING], re.IGNORECASE | re.MULTILINE
    if "\ncomponents:" in text:
        # windIO's may come after a megabyte of airfoils.
        opening = "components:"
    return next((name for name, sign in FORMATS.items() if re.search(sign, opening, flags)), None)


def case_naming(path: Path) -> str:
    """The case that a turbine file stands for, when it is given in place of one."""
    return f"beam:\n  file: {as_yaml(path.name, ())}\n"


def refuse_module(file: TextFile, part: str | None) -> Imported:
    raise file.lines[0].refuse(
        "beamtab reads no beam from this module of OpenFAST. Open the .fst file, or ElastoDyn's "
        "or BeamDyn's."
    )


def read_turbine(file: TextFile, reader: str, part: str | None) -> Imported:
    module, function = reader.split(":")
    read = getattr(import_module(f"beamtab.inputs.turbines.{module}"), function)
    imported: Imported = read(file, part)
    return imported
