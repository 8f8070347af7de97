"""Every area of a survey in one list."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimates.demography import AGE_GROUPS, SEXES, Check, Flag
from estimates.models import Area

from .analysis import Analysis
from .search import folded
from .whole import is_whole


@dataclass(frozen=True)
class AreaSummary:
    """`index` is its place in the analysis; `flags` are those of its accepted groups; rank 1 is the highest.

    The whole has no rank among its parts.
    """

    area: Area
    index: int
    rank: int | None
    q5: float
    q5_low: float
    q5_high: float
    first_date: float
    last_date: float
    flags: Flag
    checks: tuple[Check, ...]

    @property
    def estimated(self) -> bool:
        return not math.isnan(self.q5)


def overview(analysis: Analysis, family: str, sex: str, search: str = "", order: str = "highest") -> list[AreaSummary]:
    """`order` is "highest", "lowest", "name" or "position". The whole comes before the ranked, and the rest after."""
    estimates, summary = analysis.estimates(family, sex), analysis.summary(family, sex)
    accepted = np.isin(AGE_GROUPS, analysis.survey.accepted_groups)
    flags = np.bitwise_or.reduce(estimates.flags[:, accepted], axis=1).tolist()
    fired: dict[Check, Any] = {check: where.any(axis=(1, 2)).tolist() for check, where in analysis.checks.items()}
    # Teenagers have few deaths nearly everywhere: mark only those that the summary rests on.
    fired[Check.FEW_DEATHS] = analysis.checks[Check.FEW_DEATHS][:, SEXES.index(sex), accepted].any(axis=1).tolist()
    of_parts = np.where([is_whole(area) for area in analysis.areas], np.nan, summary.q5)
    ranks = np.where(np.isnan(of_parts), 0, np.searchsorted(np.sort(-of_parts), -of_parts) + 1).tolist()
    numbers = np.array([summary.q5, summary.q5_low, summary.q5_high, summary.first_date, summary.last_date]).T.tolist()
    wanted = folded(search.strip())
    rows = [
        AreaSummary(
            area,
            index,
            ranks[index] or None,
            q5,
            low,
            high,
            first_date,
            last_date,
            Flag(flags[index]),
            tuple(check for check in Check if fired[check][index]),
        )
        for index, (area, (q5, low, high, first_date, last_date)) in enumerate(
            zip(analysis.areas, numbers, strict=True)
        )
        if not wanted or wanted in folded(str(area))
    ]
    if order == "name":
        rows.sort(key=lambda row: folded(str(row.area)))
    elif order != "position":
        rows.sort(
            key=lambda row: (
                not is_whole(row.area),
                row.rank is None,
                (row.rank or 0) * (1 if order == "highest" else -1),
            )
        )
    return rows
