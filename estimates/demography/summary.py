"""One figure for each area: the mean q(5) of the accepted age groups (the Guide's chapter V)."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ._arrays import divide, known, only
from .estimation import Estimates
from .terms import AGE_GROUPS, DEFAULT_ACCEPTED_GROUPS, Bools, Floats, require_one_of


@dataclass(frozen=True)
class Summary:
    """Arrays over areas. `used` is (area, age group): the accepted groups that are in the mean."""

    q5: Floats
    q5_low: Floats
    q5_high: Floats
    first_date: Floats
    last_date: Floats
    extrapolated: Bools
    used: Bools


def summarise(estimates: Estimates, accepted: Collection[str] = DEFAULT_ACCEPTED_GROUPS) -> Summary:
    """The groups are separate samples, so the arms of their intervals add in squares.

    A group without deaths counts as 0, since leaving it out would raise the mean of every small area.
    """
    for group in accepted:
        require_one_of("an accepted group", group, AGE_GROUPS)
    wanted, deathless = np.array([group in accepted for group in AGE_GROUPS]), estimates.qx == 0
    used = wanted & known(estimates.q5)
    used |= wanted & deathless & used.any(axis=1, keepdims=True)
    groups = used.sum(axis=1)
    each, low = (np.where(deathless, 0, values) for values in (estimates.q5, estimates.q5_low))
    high = np.where(deathless, estimates.q5_high_without_deaths, estimates.q5_high)

    def arm(bound: Floats) -> Floats:
        return divide(np.sqrt(((bound - each) ** 2).sum(axis=1, where=used)), groups)

    q5 = divide(each.sum(axis=1, where=used), groups)
    dates = only(used, estimates.reference_date)
    return Summary(
        q5=q5,
        q5_low=q5 - arm(low),
        q5_high=q5 + arm(high),
        first_date=np.fmin.reduce(dates, axis=1),
        last_date=np.fmax.reduce(dates, axis=1),
        extrapolated=np.asarray((used & estimates.match.extrapolated).any(axis=1)),
        used=used,
    )
