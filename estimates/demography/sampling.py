"""Sampling error of a proportion."""

import numpy as np

from ._arrays import divide, only
from .assumptions import Assumptions
from .counts import Counts
from .terms import Floats

Z_95 = 1.959963984540054


def wilson_interval(proportion: Floats, sample_size: Floats) -> tuple[Floats, Floats]:
    """The 95% score interval (Wilson, 1927); empty without a sample size."""
    n = only(sample_size > 0, sample_size)
    p = only((proportion >= 0) & (proportion <= 1), proportion)
    upper = n * p + Z_95**2 / 2 + Z_95 * np.sqrt(n * p * (1 - p) + Z_95**2 / 4)
    # The lower root is written as a quotient, which cannot round below 0.
    return n * p * p / upper, upper / (n + Z_95**2)


def sampling_fraction(counts: Counts, assumptions: Assumptions) -> Floats:
    """For each area, people observed for each one in the worksheets; empty where that is not known."""
    areas = len(counts.typed.areas)
    if not assumptions.weighted:
        return np.ones(areas)
    interviewed = np.array(assumptions.women_interviewed or [None] * areas, dtype=float)
    if interviewed.shape != (areas,):
        raise ValueError("women_interviewed needs one entry for each area")
    return divide(interviewed, np.nansum(counts.completed["women"], axis=(1, 2)))


def effective_births(counts: Counts, assumptions: Assumptions) -> Floats:
    """(area, sex, age group): children ever born in the sample, over the design effect."""
    scale = sampling_fraction(counts, assumptions) / assumptions.design_effect
    return counts.completed["children_ever_born"] * scale[:, None, None]
