"""Which family fits an independent q(1) and q(5): the Guide's Table 15."""

from dataclasses import dataclass

import numpy as np

from .indices import match
from .life_tables import life_tables
from .terms import DEFAULT_SEX_RATIO, FAMILIES


@dataclass(frozen=True)
class FamilyFit:
    family: str
    model_q5: float
    ratio: float
    extrapolated: bool


def rank_families(q1: float, q5: float, sex: str = "both", sex_ratio: float = DEFAULT_SEX_RATIO) -> list[FamilyFit]:
    """Each family's q(5) at this q(1), over the observed q(5); the ratio nearest 1 comes first."""
    if not 0 < q1 < q5 < 1:
        raise ValueError("0 < q(1) < q(5) < 1 must hold")
    fits = []
    for family in FAMILIES:
        place = match(np.array([q1]), [1], life_tables(family, sex, sex_ratio))
        model_q5 = float(place.q(5)[0])
        fits.append(FamilyFit(family, model_q5, model_q5 / q5, bool(place.extrapolated[0])))
    return sorted(fits, key=lambda fit: abs(fit.ratio - 1))
