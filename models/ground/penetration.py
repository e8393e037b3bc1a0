"""Strength and weight from cone and SPT readings. Stresses are in kPa.

The correlations are for electric cones in sedimentary soil, and were read second-hand. None gives c'.
"""

import numpy as np

from ..arrays import FloatArray
from .water import GAMMA_WATER

ATMOSPHERE = 100.0
CONE_FACTOR = 15.0  # Nk, from 10 to 19 (Lunne and Kleven 1982)
CLAY_LIKE = 2.6  # the behaviour index above which soil is sheared undrained by a cone
_GREATEST_RATIO = 10.0  # per cent; the edge of Robertson's chart, which mechanical cones often pass
_LEAST_STRESS = 25.0  # so that a shallow reading is at most doubled


def friction_ratio(qc: FloatArray, fs: FloatArray) -> FloatArray:
    """Rf in per cent, held within the chart."""
    return np.asarray(np.clip(100 * fs / qc, 0.1, _GREATEST_RATIO))


def behaviour_index(qc: FloatArray, fs: FloatArray) -> FloatArray:
    """Robertson's (2010) index of the soil's behaviour type, which needs no stresses."""
    return np.asarray(np.hypot(3.47 - np.log10(qc / ATMOSPHERE), np.log10(friction_ratio(qc, fs)) + 1.22))


def cone_unit_weight(qc: FloatArray, fs: FloatArray) -> FloatArray:
    """gamma_w (0.27 log Rf + 0.36 log(qc / pa) + 1.236), by Robertson and Cabal (2010)."""
    return np.asarray(
        GAMMA_WATER * (0.27 * np.log10(friction_ratio(qc, fs)) + 0.36 * np.log10(qc / ATMOSPHERE) + 1.236)
    )


def cone_undrained_strength(qc: FloatArray, overburden: FloatArray) -> FloatArray:
    """su = (qc - sigma_v) / Nk."""
    return np.asarray(np.maximum(qc - overburden, 0) / CONE_FACTOR)


def _depth_factor(overburden: FloatArray) -> FloatArray:
    return np.asarray(np.sqrt(ATMOSPHERE / np.maximum(overburden, _LEAST_STRESS)))


def cone_friction_angle(qc: FloatArray, overburden: FloatArray) -> FloatArray:
    """phi' of sand = 17.6 + 11 log((qc / pa) / sqrt(sigma_v' / pa)), by Kulhawy and Mayne (1990)."""
    return np.asarray(17.6 + 11 * np.log10(qc / ATMOSPHERE * _depth_factor(overburden)))


def spt_undrained_strength(n60: FloatArray) -> FloatArray:
    """su = 6.25 N60, by Terzaghi and Peck. Hara's correlation gives more than twice as much."""
    return np.asarray(6.25 * n60)


def spt_friction_angle(n60: FloatArray, overburden: FloatArray) -> FloatArray:
    """phi' of sand = sqrt(15.4 N1,60) + 20, by Hatanaka and Uchida (1996)."""
    return np.asarray(np.sqrt(15.4 * n60 * _depth_factor(overburden)) + 20)
