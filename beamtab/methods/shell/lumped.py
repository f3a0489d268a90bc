"""The `lumped` method for a shell: crossed beams that move radially (TN D-3387, section VI).

Straight beams run along the axis, and wrap-around beams, with links of length b = Rφ and no ends,
run round it. Every hinge spring is K = EI/(l³(1 − ν²)). Nothing stretches, and nothing twists.

Every straight beam is alike, so a mode goes as cos nθ round the shell. A wrap-around beam's fourth
difference then only multiplies it by (2 sin(nφ/2))⁴. So for each n the whole model is one straight
beam on a foundation, which stiffens as n grows.
"""

import math
from dataclasses import replace

import numpy as np

from beamtab.methods.links.beams import chain_modes
from beamtab.methods.links.chain import Chain
from beamtab.methods.result import Result
from beamtab.methods.shell.modes import converged_shell, shell_table
from beamtab.model import units as u
from beamtab.model.beam import Beam
from beamtab.model.case import Case
from beamtab.model.mode import Mode, ModeShape
from beamtab.model.profile import as_profile, derived
from beamtab.model.shell import LINKS_ROUND
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table


class Grillage:
    def __init__(self, case: Case) -> None:
        assert case.shell
        self.case, self.shell, self.links = case, case.shell, LINKS_ROUND * case.interval_count
        self.link = math.tau * self.shell.radius / self.links

    def strip(self, hoop_waves: int) -> Case:
        """A straight beam, with the wrap-around ones as its foundation."""
        shell = self.shell
        modulus = shell.E * self.link / (12 * (1 - shell.poisson**2))
        stiffness = derived(lambda thickness: modulus * thickness**3, shell.thickness)
        curvature = (2 * math.sin(math.pi * hoop_waves / self.links) / self.link) ** 2
        beam = Beam(
            EI=stiffness,
            mass=shell.thickness * as_profile(shell.density * self.link),
            foundation=stiffness * as_profile(curvature**2) if hoop_waves else None,
        )
        return replace(self.case, shell=None, beam=beam, intervals=self.case.interval_count)

    def family(self, hoop_waves: int, count: int) -> Result:
        return chain_modes(self.strip(hoop_waves), count, "lumped")


def lumped_shell(case: Case, count: int) -> Result:
    model = Grillage(case)
    families: list[Result] = []
    lowest: list[tuple[int, Mode]] = []
    for hoop_waves in range(model.links // 2 + 1):
        families.append(model.family(hoop_waves, count))
        modes = families[-1].modes
        # The first has had its motions of zero frequency left out, so it bounds no other.
        if hoop_waves and modes and len(lowest) == count and modes[0].omega > lowest[-1][1].omega:
            break
        lowest += [(hoop_waves, mode) for mode in modes]
        lowest = sorted(lowest, key=lambda pair: pair[1].omega)[:count]
    modes = [
        Mode.of(number, m.omega, ModeShape(x=m.x, deflection=m.deflection, hoop_waves=waves))
        for number, (waves, m) in enumerate(lowest, 1)
    ]
    return Result(
        case=case,
        method="lumped",
        modes=modes,
        rigid_body_modes=families[0].rigid_body_modes,
        converged=all(family.converged for family in families),
        warnings=[*dict.fromkeys(text for family in families for text in family.warnings)][:1],
        _tables=lambda: [_model_table(model), *map(shell_table, modes), *_like_with_like(model)],
    )


def _model_table(model: Grillage) -> Table:
    chain = Chain(model.strip(1), "lumped")
    stiffness = chain.case.beam.EI
    assert stiffness
    table = Table("shell", "Masses and hinge springs, K = EI/(l³(1 − ν²))")
    numbers = np.arange(len(chain.nodes))
    hinges = Rows.at(numbers[1:-1])
    table.given("x", "x", chain.x, Rows.at(numbers), unit=u.LENGTH)
    table.given("mass", "M", chain.station_mass * chain.mass_unit, hinges, unit=u.MASS)
    along = chain.hinge_stiffness * chain.force_unit
    around = chain.in_cells(stiffness) * chain.cell / model.link**4
    table.given("springs_along", "K along", along, hinges, unit=u.SPRING)
    table.given("springs_round", "K round", around, hinges, unit=u.SPRING)
    table.given("link", "l, along", chain.cell, unit=u.LENGTH)
    table.given("link_round", "Rφ, round", model.link, unit=u.LENGTH)
    table.remarks.append(f"Each wrap-around beam has {model.links} of these masses and hinges.")
    return table


def _like_with_like(model: Grillage) -> list[Table]:
    """The true modes, each beside the model's of the same waves.

    Those of 0 or 1 hoop waves have no like: the model takes even a rigid motion for bending.
    """
    true = converged_shell(model.case, model.case.modes_wanted).modes
    pairs: list[tuple[Mode, Mode]] = []
    for waves in {m.hoop_waves for m in true if 2 <= m.hoop_waves <= model.links // 2}:
        family = [mode for mode in true if mode.hoop_waves == waves]
        pairs += zip(family, model.family(waves, len(family)).modes, strict=False)
    if not pairs:
        return []
    pairs.sort(key=lambda pair: pair[0].number)
    table = Table("alike", "The converged modes, beside this model's of the same waves")
    rows = Rows.named("Mode", [str(mode.number) for mode, _ in pairs])
    exact, own = np.array([[mode.omega for mode in pair] for pair in pairs]).T
    table.given("hoop_waves", "Hoop waves", [mode.hoop_waves for mode, _ in pairs], rows)
    table.given("stretch", "Stretch share", [1 - mode.bending_share for mode, _ in pairs], rows)
    table.given("converged_omega", "Converged ω", exact, rows, unit=u.OMEGA)
    table.given("omega", "Lumped ω", own, rows, unit=u.OMEGA)
    table.given("error_percent", "Error, %", 100 * (own / exact - 1), rows)
    return [table]
