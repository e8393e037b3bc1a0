"""Nails, a row of piles, and planting, each from the least."""

import functools
import itertools
import math
from typing import Any

import numpy as np

from ...models.ground.lines import level
from ...models.ground.reshaping import Face
from ..inputs import limits
from ..inputs.schema.study import Study
from ..inputs.schema.works import Reinforcement
from ..scenario.conditions import rules_of
from ..scenario.works import pattern_on
from .candidates import Candidate, redrawn

# The layouts are customary ones, and the scatters are our assumption. No standard was read for them.
_NAIL_SPACINGS, _NAIL_DIP, _NAIL_LENGTHS = (2.0, 1.5, 1.0), 15, (0.4, 0.6, 0.8, 1.0, 1.25, 1.5)  # m, degrees, heights
_HOLE, _BOND_COV = 0.1, 0.3  # m
_PILE_PLACES, _PILE_SPACINGS = (0.25, 0.5, 0.75), (6, 4, 3, 2)  # of the run; diameters
_PILE_LENGTHS = (0.6, 1.0, 1.5, 2.0, 2.5)  # heights
_COUNTED = 2 / 3  # of a pile's length. The rest holds it in the ground that stays.
_PLANTED_MARGINS, _ROOT_COV = (0.0, 0.5, 1.0), 0.5  # heights, beyond the toe and the crest


def _assumed(mean: float, cov: float) -> dict[str, Any]:
    return {"mean": mean, "cov": cov, "assumed": True}


def _with_more(study: Study, key: str, items: list[dict[str, Any]]) -> Study:
    return redrawn(study, **{key: [*study.slopes[0].written().get(key, []), *items]})


def _lengths(shares: tuple[float, ...], face: Face, most: int) -> list[int]:
    return sorted({min(max(math.ceil(own * face.height), 2), most) for own in shares})


def nails(study: Study, face: Face) -> list[Candidate]:
    """In a square pattern over the whole face."""
    slope, design, found = study.slopes[0], study.design, []
    make = {"strength": design.nail_strength, "plate": design.nail_plate, "bond": _assumed(_bond(study), _BOND_COV)}
    room = limits.WORKS - len(slope.reinforcement)
    for spacing, length in itertools.product(_NAIL_SPACINGS, _lengths(_NAIL_LENGTHS, face, design.max_nail_length)):
        pattern = Reinforcement.model_validate(make | {"length": length, "inclination": _NAIL_DIP, "every": spacing})
        ends = np.round(list(pattern_on(pattern, slope.section().ground, face)), 3).tolist()
        rows = [{"head": head, "tail": tail, "spacing": spacing} | make for head, tail in ends]
        if 0 < len(rows) <= room:
            description = f"Set nails {length} m long and {spacing:g} m apart each way, dipping at {_NAIL_DIP}°."
            build = functools.partial(_with_more, study, "reinforcement", rows)
            found.append(Candidate("nails", len(rows) * length / spacing, description, build, family=spacing))
    return sorted(found, key=lambda own: own.quantity)


def _bond(study: Study) -> float:
    """Unless it is given, no more than an undrained soil of the slope could hold."""
    if "nail_bond" in study.design.written():
        return study.design.nail_bond
    soils, factor = (
        [study.soils[name] for name in study.slopes[0].soil_names],
        min(own.c_factor for own in rules_of(study)),
    )
    of_clays = [math.pi * _HOLE * own.c.mean * factor for own in soils if own.phi.mean < 10]
    return max(round(min([study.design.nail_bond, *of_clays]), 1), 0.1)


def piles(study: Study, face: Face) -> list[Candidate]:
    design, ground, found = study.design, study.slopes[0].section().ground, []
    lengths = _lengths(_PILE_LENGTHS, face, design.max_pile_length) if face.height > 0 else []
    for place, diameters, length in itertools.product(_PILE_PLACES, _PILE_SPACINGS, lengths):
        x, spacing = round(face.toe[0] + face.side * place * face.run, 2), diameters * design.pile_diameter
        row = {"at": x, "tip": round(float(level(ground, x)) - length, 3), "spacing": spacing}
        row |= {"shear": design.pile_shear, "diameter": design.pile_diameter}
        description = f"Bore piles {length} m long and {spacing:g} m apart at x = {x:.2f}."
        description += f" Each is {design.pile_diameter:g} m wide, and must carry {design.pile_shear:g} kN at the slip."
        build, counted = functools.partial(_with_more, study, "piles", [row]), functools.partial(_shortened, length)
        land = (x - design.pile_diameter, x + design.pile_diameter)
        found.append(Candidate("piles", length / spacing, description, build, land, place, counted=counted))
    return sorted(found, key=lambda own: own.quantity)


def _shortened(length: float, study: Study) -> Study:
    *others, row = study.slopes[0].written()["piles"]
    return redrawn(study, piles=[*others, row | {"tip": row["tip"] + (1 - _COUNTED) * length}])


def plants(study: Study, face: Face) -> list[Candidate]:
    """None where there are roots already, which would then count twice."""
    slope, design, found = study.slopes[0], study.design, []
    if slope.plants or slope.root_cohesion or face.height <= 0:
        return []
    roots = {"cohesion": _assumed(design.root_cohesion, _ROOT_COV), "depth": design.root_depth}
    grown = f"Their roots must reach {design.root_depth:g} m, which takes years."
    for margin in [0.0] if slope.infinite else sorted({math.ceil(own * face.height) for own in _PLANTED_MARGINS}):
        ends = {"from": face.toe[0] - face.side * margin, "to": face.crest[0] + face.side * margin}
        where = f"Set plants on the face and for {margin} m beyond each end." if margin else "Set plants on the face."
        if slope.infinite or abs(ends["to"] - ends["from"]) > 0.01:
            build = functools.partial(_with_more, study, "plants", [roots | ({} if slope.infinite else ends)])
            found.append(Candidate("plants", math.hypot(face.run, face.height) + 2 * margin, f"{where} {grown}", build))
    return found
