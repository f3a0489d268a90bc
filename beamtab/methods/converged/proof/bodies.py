"""The columns of attached masses, fixed or on mounts."""

from collections.abc import Callable
from typing import NamedTuple

from beamtab.methods.converged.planar import pull_of, spin_softening
from beamtab.methods.converged.proof.loading import Loading
from beamtab.model import units as u
from beamtab.model.attachment import Attachment
from beamtab.model.motions import DEFLECTION, ROTATION, TWIST
from beamtab.model.units import Unit
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Rule, summed


class Mounted(NamedTuple):
    """Masses on springs."""

    suffix: str
    #: Where the mode has them, and how far their springs are stretched.
    displacement: Column
    stretch: Rule
    offset: Column | None


class _Bodies:
    """A set of attached inertias, no two of them at one station."""

    def __init__(self, loading: Loading, suffix: str, rows: Rows, items: list[Attachment]) -> None:
        self.loading, self.suffix, self.rows, self.items = loading, suffix, rows, items
        self.case = loading.beam.case

    def given(
        self, name: str, label: str, value: Callable[[Attachment], float], unit: Unit
    ) -> Column | None:
        values = [value(item) for item in self.items]
        if not any(values):
            return None
        return self.loading.beam.table.given(
            name + self.suffix, label, values, self.rows, unit=unit
        )

    def motion(self, motion: int) -> Rule:
        return self.loading.motion_at(motion, self.rows)

    def derive(self, name: str, label: str, rule: Rule, meaning: str) -> Column:
        return self.loading.table.derive(name + self.suffix, label, rule, meaning)

    def add(self, column: Column, motion: int, inertial: bool) -> None:
        self.loading.points[motion].append(column)
        self.loading.work(column, column * self.motion(motion), inertial)

    def turn(self) -> None:
        """What the bodies' own inertias add."""
        loading, case = self.loading, self.case
        if case.bends and (
            own := self.given("point_inertia", "J_j", lambda i: i.rotary_inertia, unit=u.INERTIA)
        ):
            turning = own * self.motion(ROTATION)
            couple = self.derive("C", "ω²J_j θ", loading.omega2 * turning, "inertia couple")
            self.add(couple, ROTATION, inertial=True)
            if spin_softening(case)[1]:
                rule = loading.spin() * turning
                couple = self.derive("C_flap", "Ω²J_j θ", rule, "centrifugal couple in flap")
                self.add(couple, ROTATION, inertial=False)
        if case.twists and (
            own := self.given("disc", "I_j", lambda i: i.own_polar_inertia, unit=u.INERTIA)
        ):
            rule = loading.omega2 * own * self.motion(TWIST)
            self.add(self.derive("Tc", "ω²I_j φ", rule, "inertia torque"), TWIST, inertial=True)

    def swing(self, sprung: list[float] | None) -> Mounted | None:
        """What their masses add. `sprung` has their displacements, if they are on mounts."""
        loading, case, kind = self.loading, self.case, "s" if sprung else "j"
        offset = self.given(
            f"offset_{kind}", f"e_{kind}", lambda i: case.twists * i.cg_offset, unit=u.LENGTH
        )
        name = "sprung_mass" if sprung else "point_mass"
        if not (case.bends or offset) or not (
            mass := self.given(name, f"m_{kind}", lambda i: i.mass, unit=u.MASS)
        ):
            return None
        overhang = self.given("overhang", "h", lambda i: case.bends * i.lever, unit=u.LENGTH)
        swung = offset * self.motion(TWIST) if offset else None
        if sprung:
            centre: Rule = loading.table.given(
                f"sprung{self.suffix}", "z", sprung, self.rows, unit=u.LENGTH
            )
        else:
            parts = [self.motion(DEFLECTION)] if case.bends else []
            parts += [overhang * self.motion(ROTATION)] if overhang else []
            centre = summed([*parts, swung] if swung else parts)
        name, label = ("Ps", "ω²m_s z") if sprung else ("Pc", "P_c")
        inertia = self.derive(
            name, label, loading.omega2 * mass * centre, "inertia force of a mass"
        )
        loading.work(inertia, inertia * centre, inertial=True)
        force: Rule = inertia
        if spin_softening(case)[0]:
            lateral = centre - swung if swung else centre
            rule = loading.spin() * mass * lateral
            lag = self.derive(f"{name}_lag", f"P_Ω{kind}", rule, "centrifugal force in lag")
            loading.work(lag, lag * lateral, inertial=False)
            force = inertia + lag
        if case.bends:
            loading.points[DEFLECTION].append(force)
        if offset:
            torque = self.derive(f"{name}_torque", f"e_{kind} P", offset * inertia, "its torque")
            loading.points[TWIST].append(torque)
        if overhang:
            self._overhang(overhang, force)
        return self._mount(centre, force, offset) if isinstance(centre, Column) else None

    def _overhang(self, overhang: Column, force: Rule) -> None:
        couple = self.derive(
            "overhang_couple", "hP", overhang * force, "couple of an overhung mass"
        )
        self.loading.points[ROTATION].append(couple)
        if pull := self.given("pull", "N_j", lambda item: pull_of(self.case, item), unit=u.FORCE):
            rule = -(pull * overhang * self.motion(ROTATION))
            couple = self.derive("pull_couple", "−N_j hθ", rule, "couple of its weight and spin")
            self.add(couple, ROTATION, inertial=False)

    def _mount(self, displacement: Column, force: Rule, offset: Column | None) -> Mounted:
        stiffness = self.given("mount", "α_s", lambda item: item.mount or 0.0, unit=u.SPRING)
        assert stiffness
        energy = self.derive(
            "mount_energy", "∫ in the mounts", (force * force / stiffness).total(), ""
        )
        self.loading.strained.append(energy)
        return Mounted(self.suffix, displacement, force / stiffness, offset)


def add_bodies(loading: Loading) -> list[Mounted]:
    beam = loading.beam
    items, sprung = beam.case.attachments, beam.mode.sprung
    turning = [item for item in items if item.rotary_inertia or item.own_polar_inertia]
    fixed = [item for index, item in enumerate(items) if item.mass and index not in sprung]
    for layer in beam.layers(fixed, lambda item: item.x):
        _Bodies(loading, *layer).swing(None)
    mounted = [
        _Bodies(loading, suffix, rows, [items[i] for i in chosen]).swing(
            [sprung[i] for i in chosen]
        )
        for suffix, rows, chosen in beam.layers(list(sprung), lambda index: items[index].x)
    ]
    for layer in beam.layers(turning, lambda item: item.x):
        _Bodies(loading, *layer).turn()
    return [each for each in mounted if each]
