"""`import_case`, which is the `import` command."""

from pathlib import Path

from beamtab.api.arguments import PathName, path_of
from beamtab.api.cases import Changes, drafted, with_part
from beamtab.inputs.case.drafts import Draft
from beamtab.model.case import Case
from beamtab.model.errors import InputError, setting_place
from beamtab.reports.output import write_whole


def import_case(
    file: PathName, output: PathName | None = None, *, part: str | None = None, set: Changes = None
) -> str:
    """A turbine file as the text of an ordinary case, which is also written to any `output`.

    Its comments say where each value came from, and what was left out.
    """
    return imported(file, output, with_part(set, part))[0]


def imported(file: PathName, output: PathName | None, changes: Changes) -> tuple[str, Case]:
    target = None if output is None else path_of("output", output)
    if target and target.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"a case file is YAML. End the name of {target} with .yaml.")
    draft = drafted(path_of("file", file), changes)
    assert isinstance(draft, Draft)
    case = draft.case()
    if draft.imported is None:
        raise InputError(
            "this is a case file already, and names no turbine file. Give an ElastoDyn, BeamDyn, "
            "BModes, HAWC2 or windIO file.",
            place=case.source.name,
        )
    text = draft.commented(_heading(case))
    if target:
        write_whole(target, text, case.source.paths)
    return text, case


def _heading(case: Case) -> list[str]:
    source = case.source
    names = ", ".join(dict.fromkeys(Path(name).name for name in source.paths))
    warnings = source.warnings
    for name in source.paths:
        warnings = tuple(warning.replace(name, Path(name).name) for warning in warnings)
    return [
        f"Imported by beamtab from {names}.",
        *(f"Changed on import: {setting_place(*setting)}" for setting in source.settings),
        *source.passed_over,
        *(f"Warning: {warning}" for warning in warnings),
    ]
