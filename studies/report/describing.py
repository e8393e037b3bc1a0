"""A study's inputs in words, in SI."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from ..design.candidates import KINDS
from ..design.search import target_of
from ..inputs import units
from ..inputs.fitting import SoilFit
from ..inputs.schema.retention import Retention
from ..inputs.schema.slopes import Crack, Layer, Load, Slope, Storm, Surface, Water
from ..inputs.schema.soils import RandomField
from ..inputs.schema.study import Study
from ..inputs.schema.table import Table
from ..inputs.schema.terrain import MapFile, MapStorm, Soils, Terrain, Zone
from ..inputs.schema.values import Value
from ..inputs.schema.village import USUAL_RECESSION, Costs, Rain
from ..inputs.schema.walls import Course, Road, Wall
from ..inputs.schema.works import Piles, Plants, Reinforcement
from ..language import Language
from ..language.cautions import LEAST_CHANCE
from ..results.risk import Measure, WarningLevel
from ..results.slopes import Displacement, Hold
from ..results.verdict import Level, wall_level
from ..risk.storms import Climate
from ..running.proposals import Proposal
from ..scenario.conditions import Rule, WaterRule, after_rain, before_rain, soaked
from ..scenario.geometry import face_of
from ..scenario.soils import WEIGHT_KEYS
from .plain import money
from .verdicts import verdict_text

_UNITS = {
    **dict.fromkeys(
        (
            "height",
            "width",
            "bottom",
            "min_depth",
            "drain_depth",
            "embedment",
            "c_datum",
            "toe",
            "crest",
            "at",
        ),
        " m",
    ),
    **dict.fromkeys(("angle", "batter", "backfill_slope", "latitude", "longitude"), "°"),
}
_WATER_RULES = {
    WaterRule.NONE: "no pore pressure",
    WaterRule.OWN: "the slope's own water",
    WaterRule.AT_GROUND: "water table at the ground",
}
_POINTS_SHOWN = 40


def variable(say: Language, name: str) -> str:
    """Such as "cohesion (clay)" for clay.c."""
    owner, _, key = name.rpartition(".")
    if load := re.fullmatch(r"load(\d+)", name):
        return say("load {}", load[1])
    if held := re.fullmatch(r"(reinforcement|piles|plants)(\d+)\.(strength|plate|bond|shear|cohesion)", name):
        return f"{say.term(held[3])} ({say.term(held[1])} {held[2]})"
    return f"{say.term(key)} ({re.sub(r'[.](wall|stone)$', '', owner)})" if owner else say.term(key)


def value_text(say: Language, value: Value) -> str:
    text = f"{say.number(value.mean, '.4g')} {units.own_unit(value.range.kind)}".replace(" °", "°").strip()
    if not (own := value.distribution):
        return text
    scatter = (
        f"{say('cov')} {say.number(100 * own.sd / own.mean, '.3g')}%"
        if own.mean > 0
        else f"{say('sd')} {say.number(own.sd, '.3g')}"
    )
    return f"{text} ({say.term(value.written['dist'])}, {scatter}{'*' * value.assumed})"


def _text(say: Language, given: object) -> str:
    def numbers(*figures: float) -> str:
        return "; ".join(say.number(figure, ".10g") for figure in figures)

    match given:
        case Value():
            return value_text(say, given)
        case bool():
            return say("yes")
        case float():
            return say.number(given, ".8g" if abs(given) > 1 else ".5g")
        case tuple():
            return f"({numbers(*given)})"
        case [tuple(), *_] if len(given) > _POINTS_SHOWN:
            return say("{} points from {} to {}", len(given), _text(say, given[0]), _text(say, given[-1]))
        case list():
            return (" " if isinstance(given[0], tuple) else ", ").join(_text(say, item) for item in given)
        case Layer():
            thickness = say("{} m thick", numbers(given.thickness)) if given.thickness else ""
            return " ".join(filter(None, [given.soil, _text(say, given.top) if given.top else "", thickness]))
        case Water():
            place = _text(say, given.line) if given.line else say("{} m below the ground", numbers(given.depth or 0))
            return place + (f", {say.term('water_shift')} {value_text(say, given.shift)}" if given.shift else "")
        case Load():
            return f"{value_text(say, given.size)}, x = ({numbers(*given.span)})"
        case Crack():
            return say("{} m deep, {}% full of water", numbers(given.depth), numbers(100 * given.water_fraction))
        case Surface():
            return say.term(given.search) if given.search else _text(say, given.circle or given.polyline)
        case Retention():
            keys = [key for key in ("alpha", "n", "theta_s", "theta_r") if getattr(given, key)]
            constants = [f"{key} {value_text(say, getattr(given, key))}" for key in keys]
            return ", ".join([say.term(given.named or given.model), *constants])
        case Storm():
            rain, before = (say.number(3.6e6 * rate, ".4g") for rate in (given.rain, given.before))
            return say("{} mm/h after {} mm/h, over water {} m deep", rain, before, numbers(given.water_table))
        case Reinforcement() | Piles() | Plants():
            return _works_text(say, given)
        case MapFile():
            return PurePath(given.file).name
        case Zone():
            return " ".join(text for _, text in inputs_of(say, given))
        case Soils():
            zones = [f"{name} = {_text(say, own)}" for name, own in given.zones.items()]
            return "; ".join(filter(None, [PurePath(given.file or "").name, *zones, given.elsewhere]))
        case MapStorm():
            return storm_text(say, given.depth, given.days)
        case RandomField():
            return f"lx {numbers(given.lx)} m, ly {numbers(given.ly)} m"
        case Course():
            return f"{numbers(given.width)} × {numbers(given.height)} m" + (
                f" (+{numbers(given.setback)})" if given.setback else ""
            )
        case Road():
            return say(
                "axle of {} kN on squares of {} m, with {} layers of pavement",
                say.number(given.axle, ".4g"),
                numbers(given.contact),
                len(given.pavement),
            )
    return str(given)


def _works_text(say: Language, given: Table) -> str:
    """Forces are of one element or pile, and a bond is for each metre of its length."""
    fields = {field.alias or key: getattr(given, key) for key, field in type(given).model_fields.items()}
    texts = {key: say.term(_text(say, fields[key])) for key in given.written()}
    each = (f"{say.term(key)} {own if key == 'bond' else own.replace('kN/m', 'kN')}" for key, own in texts.items())
    return f"[{', '.join(each)}]"


def storm_text(say: Language, depth: float, days: int) -> str:
    rain = say.number(depth, "g")
    return say("{} mm in a day", rain) if days == 1 else say("{} mm in {} days", rain, days)


def inputs_of(say: Language, table: Table) -> list[tuple[str, str]]:
    """Each key that is not at its default."""
    found = []
    for key in table.written():
        if key not in ("name", "required", "source"):
            given = getattr(table, key)
            word = {"survived": say.condition, "slid": say.condition, "retains": say.term}.get(key)
            text = word(given) if word else _text(say, given)
            found.append((say.term(key), text + (_UNITS.get(key, "") if isinstance(given, float) else "")))
    source = getattr(table, "source", "")
    return [*found, (say("source"), say(source))] if source else found


def rule_of(say: Language, rule: Rule) -> str:
    """What the condition does to the soil and the water."""
    condition, own = rule.written, rule.written.water
    water = say(_WATER_RULES[rule.water])
    if rule.line and rule.water is WaterRule.OWN:
        water = f"{say.term('water')} {_text(say, rule.line)}"
    parts = [say.term(WEIGHT_KEYS[rule.moisture]), water]
    parts += [f"{say.term('water_shift')} {value_text(say, own.shift)}"] if own and own.shift else []
    factors = [
        f"{say.term(key)} × {say.number(k, '.4g')}"
        for key, k in (("c", rule.c_factor), ("phi", rule.phi_factor))
        if k != 1
    ]
    parts += factors or [say("full strength")]
    for key in ("kh", "pga", "kv", "ru", "water_height", "load_factor", "model_factor"):
        parts += [f"{say.term(key)} {value_text(say, given)}"] if (given := getattr(condition, key)) else []
    if condition.loads is not None:
        parts.append(f"{say.term('loads')} {_text(say, condition.loads) if condition.loads else 0}")
    if condition.annual_probability is not None:
        parts.append(say("worst of the year with a chance of {}", say.number(condition.annual_probability, "g")))
    return "; ".join(parts)


def storm_rules(say: Language, study: Study) -> tuple[str, str]:
    """The conditions that a storm may find, and the rules for the soil that it wets."""
    found = before_rain(study)
    wetted = [rule_of(say, soaked(before, after)) for before in found for after in after_rain(study)]
    return " / ".join(say.condition(rule.name) for rule in found), " / ".join(dict.fromkeys(wetted))


def climate(say: Language, rain: Rain) -> str:
    own = Climate.of(rain, seeps=False)
    before, evaporation = (say.number(1000 * rate, ".3g") for rate in (own.before, own.evaporation))
    return say(
        "Before a storm {} mm fall each day. Evaporation is {} mm a day, and standing water drains in about {} days.",
        before,
        evaporation,
        say.number(rain.recession, "g") if rain.recession else f"≥{USUAL_RECESSION:g}",
    )


def prices(say: Language, costs: Costs) -> list[tuple[str, str]]:
    given = {key: own for key, own in costs.written().items() if key != "currency"}
    return [(say.term(f"price_{key}"), money(say, own, costs.currency)) for key, own in given.items()]


def cost_of_a_life(say: Language, measure: Measure, currency: str | None) -> str:
    """To two figures, and not where the deaths avoided are too few to be known."""
    if not measure.cost or measure.loss_removed < LEAST_CHANCE:
        return say.number(None)
    return money(say, float(f"{measure.cost / measure.loss_removed:.2g}"), currency)


def warning_rain(say: Language, level: WarningLevel) -> str:
    """Rounded down, to the safe side."""
    return say.number(None if level.rain is None else int(level.rain), ".0f")


def toe_and_crest(say: Language, slope: Slope) -> str:
    toe, crest = ("; ".join(say.number(own) for own in point) for point in face_of(slope))
    return "" if slope.infinite else say("The toe is at ({}) and the crest at ({}).", toe, crest)


def by_name(items: Sequence[Slope | Wall]) -> list[tuple[str, Table]]:
    return [(item.name, item) for item in items]


def fit_rows(say: Language, fit: SoilFit) -> list[list[str]]:
    """The property, the count of tests, the mean, the tests' scatter, and the scatter to use."""
    rows = []
    for key, own in fit.properties.items():
        unit = {"c": "kPa", "phi": "°"}.get(key, "kN/m3")
        used = say.number(own.predictive_cov, ".1%") + (f" ({say('assumed')})" if own.cov is None else "")
        rows.append(
            [
                f"{say.term(key)} ({unit})",
                str(own.tests),
                say.number(own.mean),
                say.number(own.cov, ".1%"),
                used,
            ]
        )
    used = say.number(fit.block().get("rho_c_phi", 0.0), "+.2f")
    return [
        *rows,
        [say.term("rho_c_phi"), str(len(fit.samples)), "", say.number(fit.correlation, "+.2f"), used],
    ]


def target(say: Language, study: Study) -> str:
    own = target_of(study)
    parts = [f"{say('FS')} ≥ {say.number(fs, 'g')}" for fs in dict.fromkeys(own.fs.values())]
    parts += [f"Pf ≤ {say.number(own.pf, 'g')}"] if own.pf and any(study.random_values()) else []
    conditions = ", ".join(map(say.condition, own.conditions))
    return say("Target: {} ({}). A wall must also meet each of its required checks.", ", ".join(parts), conditions)


def proposal_row(say: Language, proposal: Proposal) -> list[str]:
    """The measure, what came of it, its quantity and any cost, FS and Pf."""
    outcome = proposal.outcome
    if not outcome.candidate or not outcome.trial:
        why = (
            say("It does not apply here.") if outcome.needed else say("It is not needed, as the target is already met.")
        )
        return [say.term(f"measure_{outcome.measure}"), why, "", "", ""]
    words = say(outcome.candidate.words)
    words = (
        words if outcome.meets else f"{say('Nothing within the limits meets the target. This comes nearest.')} {words}"
    )
    failing = [own.condition for own in proposal.after.results if own.first_fs < 1]
    failing += [own.condition for own in proposal.after.walls if wall_level(own, 1) is Level.FAILS]
    if failing:
        words += " " + say("It is still expected to fail ({}).", ", ".join(map(say.condition, dict.fromkeys(failing))))
    elif outcome.meets and proposal.study and proposal.verdict and proposal.verdict.level is not Level.MEETS:
        verdict = verdict_text(say, proposal.verdict, proposal.study.analysis.max_pf, *proposal.after.annual[:1])
        words += f" {say('It meets this target, but not all that the study requires.')} {verdict}"
    parts = outcome.candidate.parts
    quantity = " + ".join(f"{say.number(own.quantity, '.4g')} {KINDS[own.measure].unit}" for own in parts)
    if proposal.cost is not None and proposal.study:
        currency = proposal.study.risk.costs.currency
        words += f" {say('Cost')}: {money(say, proposal.cost, currency)}."
    return [
        " + ".join(say.term(f"measure_{own.measure}") for own in parts),
        words,
        quantity,
        say.number(proposal.fs, ".3f"),
        say.chance(proposal.pf),
    ]


def terrain_of(say: Language, terrain: Terrain) -> list[tuple[str, str]]:
    """With the defaults that set Pf, and without the folders of its files."""
    shown = terrain.model_copy(update={"dem": [PurePath(own).name for own in terrain.dem]})
    always = [
        (say.term(key), _text(say, getattr(terrain, key))) for key in ("depth", "wetness", "recharge", "slide_volume")
    ]
    return list(dict.fromkeys([*inputs_of(say, shown), *always]))


def work(say: Language, held: Hold) -> str:
    """Such as "reinforcement 1 (0.0; 5.0)", by its head."""
    kind = held.name.rstrip("0123456789")
    place = f" ({'; '.join(say.number(own, '.1f') for own in held.start)})" if held.share is None else ""
    return f"{say.term(kind)} {held.name.removeprefix(kind)}{place}"


def hold(say: Language, held: Hold) -> str:
    if held.limit == "none":
        return say("not cut")
    limit = say.term(f"limit_{held.limit}") if held.share is None else say("{}% of the slip", round(100 * held.share))
    return f"{say.number(held.force, '.1f')} ({limit})"


def too_far(say: Language, moved: Displacement) -> str:
    return say("Chance of over {} m at {} g", say.number(moved.limit, "g"), say.number(moved.pga, "g"))


def chance_of_moving(say: Language, moved: Displacement) -> str:
    """The regressions say nothing of smaller chances."""
    return say.chance(moved.chance) if moved.chance >= 1e-4 else "<" + say.chance(1e-4)
