"""Whole studies that combine features, as the tables of a study file, and the answers that Lereng gives for them."""

import copy
import math
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from lereng.studies import assess
from lereng.studies.running.loading import from_tables

METHODS = ("bishop", "spencer", "janbu", "fellenius", "janbu_corrected", "morgenstern_price")
# By Fellenius a box-shaped slip gets ever weaker as it gets squarer, so searches of any shape do not settle.
FOR_ANY_SHAPE = tuple(method for method in METHODS if method != "fellenius")
MARGIN = 45  # m of level ground beyond the faces


def between(low, high, step=0.1):
    return st.integers(round(low / step), round(high / step)).map(lambda count: round(count * step, 6))


def sometimes(strategy, one_in=3):
    return st.integers(1, one_in).flatmap(lambda roll: strategy if roll == one_in else st.none())


def given_only(**keys):
    return {key: own for key, own in keys.items() if own is not None}


@st.composite
def soils(draw):
    undrained = draw(sometimes(st.just(True), 7))
    gamma = draw(between(15, 20, 0.5))
    return given_only(
        c=draw(between(20, 60, 1) if undrained else between(3, 25, 0.5)),
        phi=0 if undrained else draw(between(15, 38, 1)),
        gamma=gamma,
        gamma_dry=gamma - 2,
        gamma_sat=gamma + 1,
        c_suction=draw(sometimes(between(1, 10, 1), 4)),
        c_gradient=draw(sometimes(between(0.5, 2), 5)),
        ru=draw(sometimes(between(0.05, 0.3, 0.05), 6)),
    )


@st.composite
def conditions(draw):
    name = draw(st.sampled_from(["wet", "wet", "saturated", "dry"]))
    kh, kv = draw(sometimes(between(0.02, 0.2, 0.01), 4)), draw(sometimes(between(-0.1, 0.1, 0.05), 6))
    return {name: given_only(kh=kh, kv=kv)}


@st.composite
def grounds(draw, far_face):
    """A face that rises to the right from the origin, perhaps a bench and a second riser, perhaps a far face."""
    points = [[-MARGIN, 0], [0, 0]]

    def go(run, rise):
        points.append([round(points[-1][0] + run, 3), round(points[-1][1] + rise, 3)])

    for riser in range(draw(st.sampled_from([1, 1, 2, 3]))):
        if riser:
            go(draw(between(1.5, 10)), 0)
        height = draw(between(1.5, 5) if riser else between(4, 10))
        go(height / math.tan(math.radians(draw(between(20, 78, 1)))), height)
    if far_face or (far_face is None and draw(sometimes(st.just(True), 4))):
        go(draw(between(25, 35) if far_face else between(6, 25)), 0)
        fall = draw(between(0.4, 0.9)) * points[-1][1]
        go(fall / math.tan(math.radians(draw(between(25, 70, 1)))), -fall)
    go(MARGIN, 0)
    return points


@st.composite
def waters(draw, ground):
    """A line under the ground, or a pond at the toe."""
    share, depth = draw(between(0.2, 1)), draw(between(0.2, 3))
    pond = draw(sometimes(between(0.5, 3), 4))
    line = [[x, round(share * y - depth, 3)] for x, y in ground]
    if pond:
        line = [[x, max(y, pond) if number < 3 else y] for number, (x, y) in enumerate(line)]
    return {"line": line}


@st.composite
def walls(draw, tallest):
    height = draw(between(2, max(min(tallest, 5), 2), 1))
    base = draw(between(math.ceil(height) * 0.5, height + 1, 0.5))
    courses = [{"width": base, "height": height / 2}, {"width": base - 0.5, "height": height / 2}]
    courses[1]["setback"] = draw(st.sampled_from([0, 0.5]))
    return given_only(
        name="W",
        courses=courses,
        gamma=17,
        backfill="a",
        foundation="b",
        embedment=draw(sometimes(st.just(0.5), 2)),
        batter=draw(sometimes(between(3, 10, 1), 4)),
        drained=draw(st.booleans()),
    )


@st.composite
def works(draw, run, height):
    """Nails, piles or plants on the first face."""
    kind, force = (
        draw(st.sampled_from(["reinforcement", "piles", "plants"])),
        draw(st.sampled_from(["passive", "active"])),
    )
    if kind == "plants":
        return {kind: [{"cohesion": draw(between(2, 10)), "depth": draw(between(0.5, 2)), "from": -2, "to": run + 3}]}
    if kind == "piles":
        size = draw(st.sampled_from([{"shear": 80}, {"diameter": 0.3}]))
        place = {"at": round(run * draw(between(0.2, 0.8)), 3), "tip": -draw(between(1, 4))}
        return {kind: [place | size | {"spacing": 2, "force": force}]}
    length, count = height * draw(between(0.6, 1.2)), draw(st.integers(1, 4))
    make = given_only(strength=draw(between(30, 120, 10)), bond=draw(between(5, 30, 1)), force=force, spacing=1.5)
    make |= given_only(plate=draw(sometimes(between(10, 60, 10))), direction=draw(sometimes(st.just("tangent"))))
    heads = [[run * (row + 0.5) / count, height * (row + 0.5) / count] for row in range(count)]
    return {kind: [make | {"head": [x, y], "tail": [x + length, y - length / 4]} for x, y in heads]}


@st.composite
def sections(draw, surfaces=None, with_wall=None, far_face=None):
    ground = draw(grounds(far_face))
    (crest_x, height), (left, _), (right, _) = ground[2], ground[0], ground[-1]
    level, dip = draw(between(-3, height - 1)), draw(between(-0.05, 0.05, 0.01))
    layers = [{"soil": "a"}, {"soil": "b", "top": [[left, level + dip * left], [right, level + dip * right]]}]
    if thickness := draw(sometimes(between(1, 3), 5)):  # A mantle, which follows the ground.
        layers[1]["top"] = [[x, round(y - thickness, 6)] for x, y in ground]
    start, water = crest_x + draw(between(0.2, 4)), draw(sometimes(waters(ground), 2))
    surface = draw(st.sampled_from(surfaces or ["circular"] * 6 + ["composite", "noncircular", "circle", "polyline"]))
    given = {
        "circle": {"circle": [round(crest_x / 4, 3), 2 * ground[-3][1] + height, 2 * ground[-3][1] + height + 1.5]},
        "polyline": {"polyline": [[-5, 1], [0, -1.5], [crest_x, -1], [crest_x + 2 * height + 20, 2 * height + 20]]},
    }
    slope = given_only(
        name="A",
        ground=ground,
        bottom=-draw(between(4, 12)),
        layers=layers[: draw(st.integers(1, 2))],
        water=water,
        drain_depth=draw(sometimes(between(0.5, 3), 6)),
        loads=draw(sometimes(between(5, 30, 1).map(lambda q: [{"from": start, "to": start + 4, "q": q}]))),
        crack=draw(
            sometimes(st.fixed_dictionaries({"depth": between(0.3, 1.4), "water_fraction": between(0, 1, 0.5)}), 4)
        ),
        min_depth=draw(sometimes(between(0.5, 1.5), 8)),
        surface=given.get(surface, surface),
    )
    slope |= draw(sometimes(works(crest_x, height), 4)) or {}
    has_wall = surface not in given and (draw(sometimes(st.just(True), 4)) if with_wall is None else with_wall)
    method = draw(st.sampled_from(FOR_ANY_SHAPE if surface == "noncircular" else METHODS))
    return {
        "analysis": {"methods": [method], "samples": 2000},
        "soils": {"a": draw(soils()), "b": draw(soils())},
        "conditions": draw(conditions()),
        "slopes": [slope],
        "walls": [draw(walls(height)) | {"slope": "A"}] if has_wall else [],
    }


@st.composite
def walls_in_layers(draw):
    """A wall dug into beds that may be thin, dip, or end in front of its toe, where the ground may fall away."""
    wall = draw(walls(5)) | {"slope": "A", "embedment": draw(between(0, 1.5, 0.25))}
    toe, height = -wall["courses"][0]["width"], 2 * wall["courses"][0]["height"] - wall["embedment"]
    brink, fall = toe - draw(between(0.5, 4)), draw(sometimes(between(0.5, 3), 4)) or 0
    ground = [[-MARGIN, -fall], [brink - 6, -fall], [brink, 0], [0, 0], [height, height], [MARGIN, height]]
    names, layers, level = ["a", "b", "c"], [{"soil": "a"}], 0.03
    dip = draw(sometimes(between(-0.2, 0.2, 0.05))) or 0
    for _ in range(draw(st.integers(1, 4))):
        level -= draw(between(0.1, 1.5))
        top = [[x, round(level + dip * (x - toe), 6)] for x in (-MARGIN, MARGIN)]
        layers.append({"soil": draw(st.sampled_from(names)), "top": top})
    if gap := draw(sometimes(between(0.1, 5))):  # All of those end here, against the last.
        edge = toe - gap
        layers.append({"soil": "b", "top": [[-MARGIN, -5], [edge - 0.5, -5], [edge, 1], [MARGIN, 1]]})
    water = draw(sometimes(between(0.2, 6).map(lambda depth: {"line": [[x, y - depth] for x, y in ground]})))
    slope = given_only(name="A", ground=ground, bottom=-12, layers=layers, water=water, surface="circular")
    used = {"a", "b", *(layer["soil"] for layer in layers)}
    return {
        "analysis": {"methods": ["bishop"], "samples": 2000},
        "soils": {name: draw(soils()) for name in names if name in used},
        "conditions": draw(conditions()),
        "slopes": [slope],
        "walls": [wall | {"at": toe}],
    }


@st.composite
def walls_before_seams(draw):
    """A wall whose back is cut just into a steep bank, out of which a weak seam dips toward it."""
    wall = draw(walls(5)) | {"slope": "A", "embedment": 0, "batter": 0}
    wall["courses"][1]["setback"] = 0.5  # Its back is flush.
    height, ground = 2 * wall["courses"][0]["height"], [[-MARGIN, 0], [-0.004, 0]]
    ground.append([-0.002, height])
    for _ in range(draw(st.integers(1, 2))):
        x, y = ground[-1]
        bench, rise = draw(between(0.5, 4)), draw(between(2, 5))
        ground += [[x + bench, y], [x + bench + rise * draw(between(1, 2.5)), y + rise]]
    ground.append([MARGIN, ground[-1][1]])
    foot, dip = height * draw(between(0.1, 0.8)), draw(between(0.15, 0.45, 0.05))
    tops = [[[x, y + dip * x] for x in (-MARGIN, MARGIN)] for y in (foot + draw(between(0.05, 0.4, 0.05)), foot)]
    layers = [{"soil": "a"}, {"soil": "seam", "top": tops[0]}, {"soil": "b", "top": tops[1]}]
    crack = draw(sometimes(st.fixed_dictionaries({"depth": between(0.3, 1.4), "water_fraction": between(0, 1, 0.5)})))
    seam = {"c": draw(between(0, 3, 1)), "phi": draw(between(8, 16, 1)), "gamma": 18}
    return {
        "analysis": {"methods": ["bishop"], "samples": 2000},
        "soils": {"a": draw(soils()), "seam": seam, "b": draw(soils())},
        "conditions": draw(conditions()),
        "slopes": [given_only(name="A", ground=ground, bottom=-20, layers=layers, crack=crack, surface="circular")],
        "walls": [wall | {"at": -wall["courses"][0]["width"]}],
    }


@st.composite
def infinite_slopes(draw):
    slope = given_only(
        name="A",
        surface="infinite",
        soil="a",
        height=10,
        angle=draw(between(15, 50, 1)),
        depth=draw(between(1, 4)),
        water_height=draw(sometimes(between(0.1, 1), 2)),
        root_cohesion=draw(sometimes(between(1, 5))),
        plants=draw(sometimes(between(1, 3).map(lambda depth: [{"cohesion": 4, "depth": depth}]), 4)),
    )
    tables = {"soils": {"a": draw(soils())}, "conditions": draw(conditions()), "slopes": [slope], "walls": []}
    return tables | {"analysis": {"samples": 2000}}


@st.composite
def lone_walls(draw):
    wall = draw(walls(5)) | given_only(
        surcharge=draw(sometimes(between(5, 20, 1))),
        water_height=draw(sometimes(between(0.2, 1.5))),
        backfill_slope=draw(sometimes(between(5, 14, 1))),
    )
    fill = draw(soils())
    if wall.get("backfill_slope", 0) > fill["phi"]:
        del wall["backfill_slope"]
    tables = {"soils": {"a": fill, "b": draw(soils())}, "conditions": draw(conditions()), "slopes": [], "walls": [wall]}
    return tables | {"analysis": {"samples": 2000}}


def studies():
    return st.sampled_from([sections] * 4 + [infinite_slopes, lone_walls]).flatmap(lambda kind: kind())


def condition_of(tables):
    return next(iter(tables["conditions"].values()))


def changed(tables, change):
    """A copy, after `change` has edited it in place."""
    copied = copy.deepcopy(tables)
    change(copied)
    return copied


def scattered(tables):
    """With random strengths."""

    def scatter(own):
        for soil in own["soils"].values():
            soil["c"] = {"mean": soil["c"], "cov": 0.3}
            soil["phi"] = soil["phi"] and {"mean": soil["phi"], "cov": 0.1}

    return changed(tables, scatter)


def near_failure(tables):
    """A slope with its strengths scaled to an FS near 1.1, where Pf is quick to find and quick to move."""
    fs = fs_of(tables).get("slope")
    factor = min(max(1.1 / fs, 0.2), 1.9) if fs else 1.0
    return changed(tables, lambda own: condition_of(own).update(c_factor=factor, phi_factor=factor))


def loaded(tables):
    return from_tables(copy.deepcopy(tables), Path("generated.toml"))


def results_of(tables):
    results = assess(loaded(tables))
    assert not any(own.fault != "study" for own in results.failed), results.failed
    return results


def fs_of(tables):
    """The slope's FS and each of its wall's own checks, by name. Empty if the slope has no solution."""
    results = results_of(tables)
    found = {"slope": results.results[0].first_fs} if results.results else {}
    for wall in results.walls:
        found |= {name: own.fs for name, own in wall.checks.items() if name != "overall"}
    return found


def ground_level(slope, x):
    return float(np.interp(x, *np.transpose(slope["ground"])))
