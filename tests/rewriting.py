"""Edits of a generated study, in place: the same slope written otherwise, a trifle added, or something made worse."""

import numpy as np
from generated import condition_of, ground_level
from lereng.models.ground.lines import on_common_x


def _redraw(tables, point):
    """Move every coordinate by the function `point`."""
    for slope in tables["slopes"]:
        lines = [slope["ground"], *(layer["top"] for layer in slope["layers"][1:])]
        lines += [slope["water"]["line"]] if "water" in slope else []
        surface = slope["surface"] if isinstance(slope["surface"], dict) else {}
        for line in [*lines, surface.get("polyline", [])]:
            line[:] = [point(x, y) for x, y in line]
        if "circle" in surface:
            surface["circle"][:2] = point(*surface["circle"][:2])
        for strip in (*slope.get("loads", ()), *slope.get("plants", ())):
            strip["from"], strip["to"] = point(strip["from"], 0)[0], point(strip["to"], 0)[0]
        for nail in slope.get("reinforcement", ()):
            nail["head"], nail["tail"] = point(*nail["head"]), point(*nail["tail"])
        for row in slope.get("piles", ()):
            row["at"], row["tip"] = point(row["at"], row["tip"])
        slope["bottom"] = point(0, slope["bottom"])[1]


def mirror(tables):
    _redraw(tables, lambda x, y: [-x, y])


def move_to_utm(tables):
    _redraw(tables, lambda x, y: [x + 9_123_456.5, y + 1234.25])


def split_the_top_layer(tables):
    slope = tables["slopes"][0]
    slope["layers"].insert(1, {"soil": "a", "top": [[x, y - 1.3] for x, y in slope["ground"]]})


def split_every_layer(tables):
    """Each gets a second top, 0.2 m under its own."""
    slope, layers = tables["slopes"][0], []
    for layer in slope["layers"]:
        top = [[x, y - 0.2] for x, y in layer.get("top", slope["ground"])]
        layers += [layer, {"soil": layer["soil"], "top": top}]
    slope["layers"] = layers


def split_every_layer_between_two_names(tables):
    """As a log does, which gives each reading a soil of its own."""
    split_every_layer(tables)
    for layer in tables["slopes"][0]["layers"][1::2]:
        tables["soils"][f"{layer['soil']}2"] = dict(tables["soils"][layer["soil"]])
        layer["soil"] += "2"


def add_points_on_the_ground(tables):
    slope = tables["slopes"][0]
    middles = [
        [(x0 + x1) / 2, (y0 + y1) / 2] for (x0, y0), (x1, y1) in zip(slope["ground"], slope["ground"][1:], strict=False)
    ]
    slope["ground"] = sorted(slope["ground"] + middles)


def draw_higher_and_shift_down(tables):
    if water := tables["slopes"][0].get("water"):
        water.update(line=[[x, y + 0.15] for x, y in water["line"]], shift=-0.15)


def move_the_water_to_the_condition(tables):
    slope = tables["slopes"][0]
    if "water" in slope and "wet" in tables["conditions"]:
        condition_of(tables)["water"] = slope.pop("water")


def move_the_loads_to_the_condition(tables):
    loads = tables["slopes"][0].pop("loads", [])
    condition_of(tables).update(loads=[load | {"q": 2 * load["q"]} for load in loads], load_factor=0.5)


def factor_the_strength(tables):
    for soil in tables["soils"].values():
        soil.update({key: 2 * soil[key] for key in ("c", "c_gradient", "phi") if key in soil})
    condition_of(tables).update(c_factor=0.5, phi_factor=0.5)


def move_kh_to_the_slope(tables):
    if kh := condition_of(tables).pop("kh", None):
        (tables["slopes"] or tables["walls"])[0]["kh"] = kh


def give_kh_as_a_pga(tables):
    if kh := condition_of(tables).pop("kh", None):
        condition_of(tables)["pga"] = 2 * kh


def double_the_nails_and_their_spacing(tables):
    for nail in (own for slope in tables["slopes"] for own in slope.get("reinforcement", ())):
        nail.update({key: 2 * nail[key] for key in ("strength", "plate", "bond", "spacing") if key in nail})


def rename_the_condition(tables):
    ((name, condition),) = tables["conditions"].items()
    tables["conditions"] = {"other": condition | {"gamma": name}}


def reverse_the_soils(tables):
    tables["soils"] = dict(reversed(tables["soils"].items()))


def add_to_soils(key, amount):
    def add(tables):
        for soil in tables["soils"].values():
            soil[key] = soil.get(key, 0) + amount

    add.__name__ = f"add_{amount}_to_{key}"
    return add


def add_kh(amount):
    def add(tables):
        condition_of(tables)["kh"] = condition_of(tables).get("kh", 0) + amount

    add.__name__ = f"add_{amount}_to_kh"
    return add


def tiny_shift(tables):
    """A dry condition with a shift is a dry season, which has the slope's water."""
    if "dry" not in tables["conditions"] and any(wall.get("water_height") for wall in tables["walls"]) | bool(
        tables["slopes"]
    ):
        condition_of(tables)["water"] = {"shift": -1e-5}


def tiny_load(tables):
    slope = tables["slopes"][0]
    slope.setdefault("loads", []).append({"from": -3, "to": slope["ground"][2][0] + 3, "q": 1e-4})


def tiny_crack(tables):
    tables["slopes"][0].setdefault("crack", {"depth": 1e-4})


def tiny_works(tables):
    slope = tables["slopes"][0]
    run, height = slope["ground"][2]
    slope.setdefault("reinforcement", []).append(
        {"head": [run / 2, height / 2], "tail": [run + 8, 0], "strength": 1e-4}
    )
    slope.setdefault("piles", []).append({"at": run / 3, "tip": -3, "shear": 1e-4})
    slope.setdefault("plants", []).append({"cohesion": 1e-5, "depth": 1})


def far_kerb(tables):
    ground = tables["slopes"][0]["ground"]
    x, y = ground.pop()
    ground += [[x - 1, y], [x - 0.7, y + 0.1], [x, y + 0.1]]


def far_ditch(tables):
    ground = tables["slopes"][0]["ground"]
    x, y = ground.pop()
    ground += [[x - 1.5, y], [x - 1.1, y - 0.15], [x - 0.7, y], [x, y]]


def weaken(key):
    def weaker(tables):
        for soil in tables["soils"].values():
            soil[key] *= 0.8
        for wall in tables["walls"]:
            wall["backfill_slope"] = min(wall.get("backfill_slope", 0), tables["soils"]["a"]["phi"])

    weaker.__name__ = f"less_{key}"
    return weaker


def soften_the_ground_in_front(tables):
    """Soft clay takes the place of the top 3 m, up to half a metre from the wall's toe."""
    slope, edge = tables["slopes"][0], tables["walls"][0]["at"] - 0.5
    (left, low), (right, high) = slope["ground"][0], slope["ground"][-1]
    pit = [[left, low - 3], [edge - 0.1, low - 3], [edge, high + 1], [right, high + 1]]
    for layer in slope["layers"]:
        at, (top, cut) = on_common_x([np.array(layer.get("top", slope["ground"])), np.array(pit)])
        layer["top"] = np.column_stack([at, np.minimum(top, cut)]).tolist()
    slope["layers"].insert(0, {"soil": "soft"})
    tables["soils"]["soft"] = {"c": 2, "phi": 0, "gamma": 13, "gamma_dry": 13, "gamma_sat": 13}


def raise_the_water(tables):
    """But not a pond, which supports a face."""
    for part in tables["slopes"] or tables["walls"]:
        if "ground" not in part:
            part["water_height"] = part.get("water_height", 0) + 0.5
        elif "water" not in part:
            part["water"] = {"line": [[x, y - 2] for x, y in part["ground"]]}
        elif all(y < ground_level(part, x) for x, y in part["water"]["line"]):
            part["water"]["shift"] = 0.8


def deepen_the_crack(tables):
    crack = tables["slopes"][0].setdefault("crack", {"depth": 0})
    crack["depth"] += 1


def remove_the_drain(tables):
    for slope in tables["slopes"]:
        slope.pop("drain_depth", None)


def remove_the_suction(tables):
    for soil in tables["soils"].values():
        soil.pop("c_suction", None)


def remove_the_works(tables):
    for slope in tables["slopes"]:
        for key in ("reinforcement", "piles", "plants"):
            slope.pop(key, None)


def leave_a_sliver_of_fill(tables):
    """The face of the bank, which the wall's back cut into, is drawn a few millimetres behind it."""
    for point in tables["slopes"][0]["ground"][1:3]:
        point[0] += 0.008
