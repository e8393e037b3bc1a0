import datetime

import numpy as np
import pytest
from examples import house
from scipy import stats

TODAY = datetime.date(2026, 1, 31)
STUDY = """
[soils.sand]
c = { mean = 2, cov = 0.3 }
phi = 36
gamma = 18
ks = 1e-3
suction = 0.02
moisture_deficit = 0.2

[[slopes]]
name = "A"
surface = "infinite"
angle = 30
depth = 2
height = 10
soil = "sand"
""" + "".join(house(*own) for own in (("near <b>", "below", 3), ("far", "below", 900)))
STUDY += "[conditions.wet]\nannual_probability = 1\n"


@pytest.fixture
def forecast(lereng, write):
    """`past` ends today. None is a gap."""

    def run(past, ahead=(), *options, study=STUDY, today=TODAY):
        days = enumerate([*past, *ahead], 1 - len(past))
        rows = (f"{TODAY + datetime.timedelta(number)},{9999 if own is None else own}" for number, own in days)
        rain = write("\n".join(["date,RR", *rows]), "rain.csv")
        return lereng(
            "forecast", write(study), "--rain", rain, "--today", today, *(options or ["--json", "--no-report"])
        )

    return run


def pf_under(rain):
    """If all of this rain, in mm, stands on the base."""
    angle, spread = np.radians(30), np.sqrt(np.log(1.09))
    needed = 36 * np.sin(angle) * np.cos(angle) - (36 - 9.81 * rain / 200) * 0.75 * np.tan(np.radians(36))
    return stats.lognorm(spread, scale=2 / np.sqrt(1.09)).cdf(needed)


def test_pf_rises_with_the_water_on_the_base_and_falls_as_it_drains(forecast):
    found = forecast([0] * 20, [240, 0, 0, 0, 0]).json
    (slope,) = found["slopes"]
    pf = [day["pf"] for day in slope["days"]]
    assert max(pf[:20]) == slope["pf_without_rain"] == 0 and pf[-1] < max(pf) / 3
    assert pf_under(0.8 * 240) < max(pf) < pf_under(240)  # Some drains away while the rest sinks.
    assert [day["kind"] for day in found["rain"]] == ["measured"] * 20 + ["forecast"] * 5
    assert [(day["level"], day["houses"]) for day in slope["days"][19:21]] == [(0, []), (2, ["near <b>"])]


def thresholds(found):
    return [level["rain"] for level in found["slopes"][0]["thresholds"][0]["levels"]]


def test_thresholds_fall_after_wet_weeks_and_are_what_the_next_day_would_bring(forecast):
    dry, wet = (thresholds(forecast([rate] * 30).json) for rate in (0, 12))
    assert (np.array(wet) < np.array(dry) - 50).all()
    assert forecast([12] * 30, [round(wet[1])]).json["slopes"][0]["afterwards"]["pf"] == pytest.approx(0.1, rel=0.35)


def test_gaps_are_named_and_are_never_dry(forecast):
    ran, dry = forecast([0] * 20 + [None] * 3 + [0]), forecast([0] * 24).json
    assert ran.json["gaps"] == ["2026-01-28", "2026-01-29", "2026-01-30"] and "2026-01-28 – 2026-01-30" in ran.err
    assert thresholds(ran.json)[0] < thresholds(dry)[0] - 25
    short = forecast([0, 0])
    assert "starts only on 2026-01-30" in short.err and thresholds(short.json)[0] < thresholds(dry)[0] - 50


def test_an_old_record_says_nothing_of_today(forecast):
    ran = forecast([0] * 20, today="2026-03-01")
    assert "29 days ago" in ran.err and ran.json["today"] == str(TODAY)


@pytest.mark.parametrize("language, notice", [("en", "no official warning"), ("id", "bukan peringatan resmi")])
def test_the_table_and_the_page_say_that_they_are_not_official(forecast, tmp_path, language, notice):
    ran = forecast([5] * 20, [240], "--lang", language)
    page = (tmp_path / "study-forecast" / "forecast.html").read_text("utf-8")
    assert ran.status == 0 and notice in ran.out and notice in page
    assert "near <b>" in ran.out and "near &lt;b&gt;" in page and "near <b>" not in page


def test_soil_that_says_nothing_of_rain_and_an_empty_record_are_refused(forecast):
    for ran, cure in ((forecast([1], study=STUDY.replace("ks = 1e-3", "")), '"ks"'), (forecast([None]), "measured")):
        assert ran.status == 2 and cure in ran.err


def test_a_storm_that_the_gauge_splits_between_two_days_is_still_warned_of(forecast):
    clay = STUDY.replace("ks = 1e-3", 'ks = "10 mm/h"').replace("mean = 2,", "mean = 3,") + "[conditions.saturated]\n"
    clay = clay.replace("depth = 2", "depth = 2\nbase_depth = 20").replace("deficit = 0.2", "deficit = 0.1")
    whole, split = (
        forecast([0] * 20 + own, study=clay).json["slopes"][0]["days"][-1]["pf"] for own in ([240], [120, 120])
    )
    assert split > whole / 2 > 0.05


def test_a_run_and_a_forecast_agree_on_the_storm_that_the_same_wet_season_leaves_room_for(forecast, run):
    (ahead,) = forecast([0, 16] * 30 + [0]).json["slopes"]
    (curve,) = run(STUDY + '[rain]\ndurations = [1]\nbefore = "8 mm/day"').fragility
    assert curve.levels[1].rain == pytest.approx(ahead["thresholds"][0]["levels"][1]["rain"], rel=0.08)
