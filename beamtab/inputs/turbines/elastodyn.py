"""ElastoDyn as a case: a main file, the .fst that names it, or a lone blade or tower file.

A blade's flap is downwind and its edge is towards the leading edge, so ElastoDyn's twist is minus
the pretwist. A tower's flap is fore-aft. The .fst of FAST 7 is itself the main file.
"""

from pathlib import Path

import numpy as np

from beamtab.inputs.turbines.bodies import HANGING, UPRIGHT, RigidBody
from beamtab.inputs.turbines.elastodyn_files import BLADE, TOWER, Member, Values
from beamtab.inputs.turbines.elastodyn_top import rigid_blade, tower_top
from beamtab.inputs.turbines.elastodyn_water import give_water, warn_of_water
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import TextFile

_PLATFORM_MOTIONS = [f"Ptfm{name}DOF" for name in ("Sg", "Sw", "Hv", "R", "P", "Y")]


class Part(Imported):
    """A blade or a tower, with what is needed to check its polynomials."""

    def __init__(self, member: Member) -> None:
        layout = member.layout
        super().__init__(f"ElastoDyn {layout.name}, {member.file.path.name}", member.place)
        self.member = member
        #: As --part gives it.
        self.name = layout.name
        #: The file that it was reached from, and each part of that which is unlike the others.
        self.deck, self.parts = member.file.name, [layout.name]
        #: Whether its deck lets its base move, on stiffness that other files hold.
        self.base_moves = False
        self.give("modes", 5 if layout is BLADE else 4, member.place)
        for key, (column, factor) in layout.properties.items():
            self.give(f"beam.{key}", member.adjusted(key), member.place, f"{column} × {factor}")
        if member.has("StrcTwst"):
            twist = {**member.profile(-member.column("StrcTwst")), "unit": "deg"}
            self.give("beam.pretwist", twist, member.place, "Minus StrcTwst")
        masses = [
            self.attach({"x": f"{fraction!r}*L", "mass": mass}, line.place, "TwCMass")
            for fraction, mass, line in member.point_masses()
        ]
        for caution, keys in member.cautions(masses).items():
            self.warn(caution, about=keys)
        self.warn(
            f"left out of {member.file.path.name}: its damping ratios. Add --set damping.ratio=...",
            when="loads",
            unless="damping",
        )
        if layout is TOWER:
            self.note("The tower's flap is fore-aft, and its edge is side to side.")


def read_member(file: TextFile, part: str | None) -> Imported:
    member = Member(file, BLADE, TOWER)
    chosen_part(part, [member.layout.name], file.name)
    case, name = Part(member), file.path.name
    if member.layout is BLADE:
        case.need("length", f"{name} has no length: that is TipRad − HubRad.", "61.5", file.name)
        case.lacks_hub(name, file.name)
    else:
        cause = f"{name} has no length: that is TowerHt − TowerBsHt."
        case.need("length", cause, "87.6", file.name)
        case.warn_of_top_mass("the rotor and nacelle, which ElastoDyn's main file has")
    return case


def read_deck(file: TextFile, part: str | None) -> Imported:
    deck = _Deck(file)
    blades = [f"blade{number}" for number in deck.blades]
    chosen = chosen_part(part, ["blade", "tower", *blades], file.name)
    case = deck.tower() if chosen == "tower" else deck.blade(int(chosen[5:] or 1))
    if isinstance(case, Part):
        case.deck, case.parts, case.name = file.name, deck.parts(), chosen
    if part is None:
        case.note("This is the deck's blade. For its tower, add --part tower.")
        if others := " or ".join(f"blade{number}" for number in deck.unlike_blades()[1:]):
            case.note(f"Its blades differ, and this is the first. Add --part {others}.")
    return case


class _Deck:
    def __init__(self, file: TextFile) -> None:
        self.top = Values(file)
        if self.top.number("CompElast", 1.0) == 3:
            raise self.top.line("CompElast").refuse(
                "CompElast is 3, so this turbine is rigid. Give a deck that uses ElastoDyn."
            )
        self.main = Values(self.top.named("EDFile")) if self.top.find("EDFile") else self.top
        self.blades = range(1, self.main.line("NumBl").whole("NumBl", 1, 3) + 1)
        self.uses_beamdyn = self.top.number("CompElast", 1.0) == 2
        self.name = self.main.file.path.name

    def parts(self) -> list[str]:
        numbers = [] if self.uses_beamdyn else self.unlike_blades()
        return [*(f"blade{number}" for number in numbers), "tower"]

    def unlike_blades(self) -> list[int]:
        """The first blade with each file, tip mass and cone."""
        main, found = self.main, dict[tuple[Path, float, float], int]()
        holder, label = (self.top, "BDBldFile") if self.uses_beamdyn else (main, "BldFile")
        for number in self.blades:
            name = holder.line(f"{label}({number})").words[0].replace("\\", "/").casefold()
            tip = 0.0 if self.uses_beamdyn else main.number(f"TipMass({number})", 0.0)
            found.setdefault((Path(name), tip, main.number(f"PreCone({number})")), number)
        return list(found.values())

    def _own_blade(self, number: int) -> Imported:
        main = self.main
        case, tip = Part(Member(main.named(f"BldFile({number})"), BLADE)), main.line("TipRad")
        if (length := tip.number("TipRad") - main.amount("HubRad")) <= 0:
            raise tip.refuse("TipRad must be more than HubRad. Correct it.")
        case.give("length", length, tip.place, "TipRad − HubRad")
        if mass := main.amount(f"TipMass({number})", 0.0):
            case.attach({"x": "L", "mass": mass}, main.line(f"TipMass({number})").place, "TipMass")
        return case

    def _beamdyn_blade(self, number: int) -> Imported:
        from beamtab.inputs.turbines import beamdyn

        case = beamdyn.read(self.top.named(f"BDBldFile({number})"), None)
        case.note("CompElast is 2, so the blade is BeamDyn's, on ElastoDyn's hub.")
        if self.main.number(f"TipMass({number})", 0.0):
            case.warn(f"left out of {self.name}: TipMass, since the blade is BeamDyn's.")
        if not any(entry.key in ("length", "axis.points") for entry in case.entries):
            raise self.top.line(f"BDBldFile({number})").refuse(
                "this file has no key points. Name BeamDyn's primary file."
            )
        return case

    def blade(self, number: int) -> Imported:
        main = self.main
        case = self._beamdyn_blade(number) if self.uses_beamdyn else self._own_blade(number)
        cone, hub = main.line(f"PreCone({number})"), main.line("HubRad")
        case.give("rotation.speed", 0, hub.place)
        case.give("rotation.hub_radius", main.amount("HubRad"), hub.place, "HubRad")
        case.give("rotation.precone", f"{cone.number('PreCone')!r} deg", cone.place, "PreCone")
        if speed := main.number("RotSpeed", 0.0):
            case.note(
                f"The deck's RotSpeed only starts a run. To use it, add --set "
                f"rotation.speed={speed:g}rpm.",
                about="rotation.speed",
            )
        if pitch := main.number(f"BlPitch({number})", 0.0):
            case.warn(
                f"left out of {self.name}: the initial BlPitch. To use it, add --set "
                f"rotation.pitch={-pitch:g}deg.",
                when="rotation.speed",
                unless="rotation.pitch",
            )
        if len(self.blades) == 2 and main.flag("TeetDOF"):
            case.warn(
                f"left out of {self.name}: teeter. The blade is clamped to a fixed hub.",
                unless="ends.root",
            )
        warn_of_water(case, self.top)
        return case

    def tower(self) -> Part:
        main = self.main
        case, top = Part(Member(main.named("TwrFile"), TOWER)), main.line("TowerHt")
        platform = Values(main.named("PtfmFile")) if main.number("PtfmModel", 0.0) else main
        older = main.number("TwrRBHt", 0.0) - platform.number("TwrDraft", 0.0)
        base = main.number("TowerBsHt", older)
        height = top.number("TowerHt") - base
        if not height:
            raise top.refuse("TowerHt is at the tower's base. Correct it.")
        # Under a floating tidal turbine, the tower hangs.
        axes, weight = (UPRIGHT, "standing") if height > 0 else (HANGING, "hanging")
        case.give("length", abs(height), top.place, "From the base to TowerHt")
        gravity = main if main.find("Gravity") else self.top
        if line := gravity.find("Gravity"):
            case.give("g", gravity.amount("Gravity") or 9.80665, line.place, "Gravity")
        if gravity.amount("Gravity", 1.0):
            case.give("self_weight", weight, top.place)
        body = tower_top(main, [rigid_blade(self.blade(number)) for number in self.blades])
        place = main.line("NacMass").place
        key = case.attach(body.attachment("L", axes), place, "Rotor and nacelle")
        case.note(self._how_made(body), about=key)
        if self.uses_beamdyn:
            case.note("The blades are BeamDyn's, and have no polynomials.")
        case.base_moves = any(map(platform.flag, _PLATFORM_MOTIONS))
        if case.base_moves and platform is main:
            place = main.line("PtfmMass").place
            if len(keys := _platform(main, base).attachment("0", axes)) > 1:
                case.attach(keys, place, "The platform, which matters once the root is freed")
        self._warn_of_tower(case, key)
        give_water(case, platform, base, height)
        warn_of_water(case, self.top, submerged=main.number("TowerBsHt", 0.0) < 0)
        return case

    def _how_made(self, body: RigidBody) -> str:
        count = len(self.blades)
        blades = f"{count} coned blades" if count > 1 else "1 coned blade"
        parked = ", parked at Azimuth" if count < 3 else ""
        centre, moments = (
            ", ".join(f"{value + 0:.5g}" for value in values)
            for values in (body.centre, np.diag(body.inertia))
        )
        return (
            f"Rotor and nacelle are one rigid body of {body.mass:,.1f} kg, made from the yaw "
            "bearing, the nacelle with its yaw inertia, the generator's inertia, the hub, and "
            f"{blades} with mass spread along the span, on the "
            f"tilted shaft{parked}. Its centre is ({centre}) m downwind, left and up from the "
            f"tower's top. About that centre its inertia is ({moments}) kg·m² in roll, pitch and "
            "yaw."
        )

    def _warn_of_tower(self, case: Part, body: str) -> None:
        main, top = self.main, self.top
        left_out = {
            "the blades' flexibility": True,
            "the rotor's freedom to turn": main.flag("GenDOF") or main.flag("DrTrDOF"),
            "teeter": len(self.blades) == 2 and main.flag("TeetDOF"),
            "the freedom to yaw": main.flag("YawDOF"),
            "the initial NacYaw": main.number("NacYaw", 0.0),
            "the tail and all else in FurlFile": main.flag("Furling"),
            "any tuned masses of ServoDyn": top.number("CompServo", 0.0),
        }
        listed = ", ".join(name for name, present in left_out.items() if present)
        case.warn(
            f"left out of {self.name}, since the top is one rigid body: {listed}.", about=body
        )
        if case.base_moves:
            case.warn(
                f"{self.name} lets the platform move, but the tower is taken as clamped at its "
                "base, which may be far off. What holds it is in the files of SubDyn, HydroDyn "
                "or the mooring, which are left out. In a case file, name this deck under "
                "`beam`, set `ends: {root: {hold: [axial, twist]}}`, and attach springs at x = 0.",
                unless="ends.root",
            )


def _platform(main: Values, base: float) -> RigidBody:
    """From the tower's base, which is at this height."""
    if main.find("PtfmCMzt"):
        centre = [main.number(f"PtfmCM{axis}t", 0.0) for axis in "xyz"]
    else:
        centre = [0.0, 0.0, -main.number("PtfmCM", 0.0)]
    xy, yz, xz = (main.number(f"Ptfm{axes}Iner", 0.0) for axes in ("XY", "YZ", "XZ"))
    xx, yy, zz = (main.amount(f"Ptfm{motion}Iner") for motion in "RPY")
    inertia = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return RigidBody(main.amount("PtfmMass"), np.array(centre) - [0, 0, base], inertia)
