"""Solves a shell by either method, and sets the converged answer beside a lumped one."""

from dataclasses import replace

from beamtab.methods.judging import with_true_errors
from beamtab.methods.registry import Method
from beamtab.methods.result import Result
from beamtab.methods.shell.modes import converged_shell
from beamtab.model.case import Case


def solved_shell(case: Case, method: Method) -> Result:
    if method.continuous:
        return converged_shell(case, case.modes_wanted)
    result = method.run(case, case.modes_wanted)
    exact = converged_shell(case, case.modes_wanted)
    result = replace(
        result,
        warnings=result.warnings + exact.warnings,
        converged=result.converged and exact.converged,
    )
    return with_true_errors(result, exact.modes)
