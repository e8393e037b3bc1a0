"""An infinite slope through the storm that the user gives, at the means."""

from dataclasses import replace

import numpy as np

from ...models.ground.water import GAMMA_WATER
from ...models.hillside.column import Column, graded
from ...models.hillside.richards import FIXED_HEAD
from ...models.hillside.spells import Spell
from ..results.slopes import StormResult
from ..scenario.infiltration import SECONDS_A_DAY
from ..scenario.slopes import DesignStorm, InfiniteScenario
from ..scenario.variables import MEANS

_FINEST, _GROWTH = 8e-4, 1.5e-3  # of the cells; m, and with depth


def through_storm(slope: InfiniteScenario, storm: DesignStorm) -> StormResult:
    """FS is Lu and Godt's (2008): suction s adds Se s tan phi to the strength."""
    given = storm.given
    (dz,) = graded([given.water_table], _FINEST, _GROWTH, open_ended=True)
    column = Column(dz, np.zeros(len(dz), dtype=np.int64), storm.soil.at(MEANS), slope.angle, FIXED_HEAD)
    hours, rows = np.unique(given.hours, return_inverse=True)
    spells = [
        Spell(number, number + 1, days, given.rain * SECONDS_A_DAY)
        for number, days in enumerate(np.diff(hours, prepend=0) / 24)
    ]
    flow = column.flow(column.steady(given.before * SECONDS_A_DAY), spells)
    depths, cos2 = np.array(given.depths), np.cos(np.radians(slope.angle)) ** 2
    centres = np.append(column.depths, given.water_table)
    heads = np.array([np.interp(depths, centres, np.append(own, 0.0)) for own in flow.heads[1:][rows]])
    heads += np.maximum(depths - given.water_table, 0) * cos2
    saturation = np.array([np.interp(depths, centres, np.append(own, 1.0)) for own in flow.saturation[1:][rows]])
    soil = slope.earth.at(MEANS)
    suction = GAMMA_WATER * saturation * np.maximum(-heads, 0) * np.tan(np.radians(soil.phi))
    fs = slope.fs_on(MEANS, replace(soil, c_suction=suction), depths, heads / cos2)
    return StormResult(hours=given.hours, depths=given.depths, head=heads.tolist(), fs=fs.tolist())
