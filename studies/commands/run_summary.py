"""What `lereng run` prints."""

from ..analysis.sampling import NOTHING_RANDOM
from ..inputs.schema.study import Study
from ..language import Language
from ..language.errors import quote
from ..report import weather
from ..report.cautioning import listed_cautions
from ..report.describing import chance_of_moving, too_far, variable
from ..report.verdicts import Standing, annual_text, standings, wall_standings
from ..report.yearly import not_known, yearly_of
from ..results.cautions import Weight
from ..results.slopes import SlopeResult
from ..results.walls import WallResult
from ..results.whole import Results
from ..scenario.uses import is_about_a_key
from .terminal import show, show_table, tell

_LISTED = 20


def _chances(say: Language, own: SlopeResult | WallResult) -> list[str]:
    first = variable(say, own.importance[0].name) if own.has_ranking else ""
    return [say.estimate(own.pf, own.pf_interval) + "*" * bool(own.assumed), say.beta(own.beta), first]


def show_results(say: Language, study: Study, results: Results) -> None:
    ranked = standings(say, study, results)
    worst = ranked[:_LISTED]
    names = {own.name for own in worst}
    if listed := [own for own in results.results if own.slope in names]:
        _show_slopes(say, listed)
        show_table([say("Slope"), say("Verdict")], [[own.name, own.verdict] for own in worst])
    _show_earthquake(say, [own for own in listed if own.ky])
    for stormed in (own for own in listed if own.storm):
        _show_storm(say, stormed)
    if len(ranked) > _LISTED:
        show(say("These are the worst {} of {} slopes.", _LISTED, len(ranked)))
    if results.walls:
        _show_walls(say, results.walls)
        walls = wall_standings(say, study, results)[:_LISTED]
        show_table([say("Wall"), say("Verdict")], [[own.name, own.verdict] for own in walls])
    for name in weather.saturated(study):
        show(f"{say('What {} means here', quote(say.condition(name)))}: {weather.meanings(say, study)[name]}\n")
    _show_risk(say, study, results, worst)
    show_footnotes(say, results)


def _show_slopes(say: Language, listed: list[SlopeResult]) -> None:
    methods = list(dict.fromkeys(method for own in listed for method in own.fs))
    rows = [
        [
            own.slope,
            say.condition(own.condition),
            *(say.number(own.fs.get(m), ".3f") for m in methods),
            *_chances(say, own),
        ]
        for own in listed
    ]
    show_table(
        [say("Slope"), say("Condition"), *map(say.method, methods), "Pf", "beta", say("Matters most")],
        rows,
        range(2, len(methods) + 4),
    )


def _show_walls(say: Language, walls: list[WallResult]) -> None:
    checks = list(dict.fromkeys(key for own in walls for key in own.every_check))
    rows = []
    for wall in walls[: 3 * _LISTED]:
        cells = [
            say.number(own.fs) + "!" * (not own.passes) if (own := wall.every_check.get(key)) else "" for key in checks
        ]
        rows.append(
            [
                wall.wall,
                say.condition(wall.condition),
                *cells,
                say.number(wall.eccentricity) + "!" * (not wall.centred),
                *_chances(say, wall)[:1],
            ]
        )
    show_table(
        [say("Wall"), say("Condition"), *map(say.term, checks), "e (m)", "Pf"],
        rows,
        range(2, len(checks) + 4),
    )
    if any(cell.endswith("!") for row in rows for cell in row[2:]):
        show("! " + say("It does not meet the requirement."))


def _show_risk(say: Language, study: Study, results: Results, worst: list[Standing]) -> None:
    if results.annual:
        unknown, rows = not_known(study, results, worst), []
        for name, annual in ((own.name, own.annual) for own in worst if own.annual):
            figures = [annual_text(say, annual), annual_text(say, annual, annual.best_in_life)]
            rows.append([name, *([say("not known")] * 2 if name in unknown else figures)])
        show_table([say("Slope"), say("Pf per year"), say("In {} years", study.risk.design_life)], rows, (1, 2))
        yearly = yearly_of(study, results, worst).values()
        if left_out := dict.fromkeys(say.condition(name) for own in yearly for name in own.left_out):
            show(say("These figures leave out {}. Give each an annual_probability.", ", ".join(left_out)))
    if any(own.pf_given_survival is not None for own in results.annual):
        show(say("These figures use the knowledge that slopes have survived a condition."))
    if beyond := [name for name, risk in results.risk_by_house().items() if risk > study.risk.limit]:
        show(
            f"{say('Beyond the tolerable limit')}: {', '.join(beyond[: 5 * _LISTED])}"
            + " …" * (len(beyond) > 5 * _LISTED)
        )


def show_footnotes(say: Language, results: Results) -> None:
    if any(own.pf is not None for own in results.assessed):
        show(
            say("Pf in a condition is not per year.")
            if results.annual
            else say("Pf is given the condition, not per year.")
        )
    if any(own.assumed for own in results.assessed):
        show("* " + say("The scatter is assumed, not measured, and Pf depends strongly on it."))


def _show_earthquake(say: Language, results: list[SlopeResult]) -> None:
    if not results:
        return
    header = [say("Slope"), say("Condition"), say("Yield coefficient")]
    header += [too_far(say, results[0].displacement)] if results[0].displacement else []
    rows = [[own.slope, say.condition(own.condition), say.number(own.least_ky, ".3f")] for own in results]
    for row, own in zip(rows, results, strict=True):
        row += [chance_of_moving(say, own.displacement) + "*" * bool(own.assumed)] if own.displacement else []
    show_table(header, rows, (2, 3))


def _show_storm(say: Language, result: SlopeResult) -> None:
    assert result.storm
    show(say("{} ({}): FS through its storm, by depth", result.slope, say.condition(result.condition)))
    header = [say("Hour"), *(f"{say.number(depth, 'g')} m" for depth in result.storm.depths)]
    each = zip(result.storm.hours, result.storm.fs, strict=True)
    rows = [[say.number(hour, "g"), *(say.number(fs, ".3f") for fs in row)] for hour, row in each]
    show_table(header, rows, range(len(header)))


def warn(say: Language, results: Results, where_the_rest_are: str) -> None:
    """What can change a verdict, or concerns the whole study or a key that was not analysed, is printed."""
    each = listed_cautions(say, results)
    grave = [own for own in each if own.caution.weight is Weight.GRAVE]
    others = [own for own in each if own.caution.weight is not Weight.GRAVE]
    of_study = [own for own in others if not own.places]
    of_keys = [own for own in others if own.places and (own.caution == NOTHING_RANDOM or is_about_a_key(own.caution))]
    for own in grave[:_LISTED]:
        tell(f"{own.places}: {own.text}" if own.places else own.text)
    for own in [*of_study[:_LISTED], *of_keys[:_LISTED]]:
        tell(own.text)
    if count := len(each) - sum(len(own[:_LISTED]) for own in (grave, of_study, of_keys)):
        tell(f"{say('More cautions: {}.', count)} {where_the_rest_are}")
    for failed in results.failed:
        failure = say("{} could not be computed, and must not be taken as safe.", quote(failed.name))
        tell(f"{failure} {say.caution(failed.cautions[0])}")
