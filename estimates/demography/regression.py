"""The straight line of parity on age (Islam, Rahman and Rahman, sections 2.3 and 2.4)."""

import math
from dataclasses import dataclass

import numpy as np

from ._arrays import known
from .terms import AGE_MIDPOINTS, Floats

FEWEST_GROUPS = 4


@dataclass(frozen=True)
class Coefficient:
    value: float
    standard_error: float
    t: float
    p: float
    low: float
    high: float


@dataclass(frozen=True)
class ParityLine:
    """t, p and F are NaN for a perfect fit, which leaves no error to test against."""

    intercept: Coefficient
    slope: Coefficient
    degrees_of_freedom: int
    r_squared: float
    f: float
    cross_validated_r_squared: float

    @property
    def shrinkage(self) -> float:
        return abs(self.r_squared - self.cross_validated_r_squared)

    def at(self, age: float) -> float:
        return self.intercept.value + self.slope.value * age


def fit_parity_line(parity: Floats) -> ParityLine | None:
    """Least squares on the groups' midpoints; None with under four groups, or parity that never changes."""
    x, y = np.array(AGE_MIDPOINTS)[known(parity)], parity[known(parity)]
    n = len(x)
    if n < FEWEST_GROUPS or np.ptp(y) < 1e-9:
        return None
    df = n - 2
    sxx, syy = float(((x - x.mean()) ** 2).sum()), float(((y - y.mean()) ** 2).sum())
    slope = float((x - x.mean()) @ y) / sxx
    intercept = float(y.mean() - slope * x.mean())
    unexplained = float(((y - intercept - slope * x) ** 2).sum()) / syy
    variance = unexplained * syy / df if unexplained > 1e-20 else 0.0
    slope_term = _coefficient(slope, math.sqrt(variance / sxx), df)
    k = 1  # explanatory variables
    stein = (n - 1) * (n - 2) * (n + 1) / (n * (n - k - 1) * (n - k - 2))
    return ParityLine(
        intercept=_coefficient(intercept, math.sqrt(variance * (1 / n + x.mean() ** 2 / sxx)), df),
        slope=slope_term,
        degrees_of_freedom=df,
        r_squared=1 - unexplained,
        f=slope_term.t**2,
        cross_validated_r_squared=1 - stein * unexplained,
    )


def _coefficient(value: float, error: float, df: int) -> Coefficient:
    t = value / error if error else math.nan
    margin = _critical_t(df) * error
    return Coefficient(value, error, t, _two_sided_p(t, df), value - margin, value + margin)


def _two_sided_p(t: float, df: int) -> float:
    """With t = √df tan θ, Student's density is proportional to cos θ to the power df - 1."""

    def tail(angle: float) -> float:
        # The reduction formula for the integral of a power of the cosine, from `angle` to π/2.
        area = math.pi / 2 - angle if df % 2 else 1 - math.sin(angle)
        for power in range(3 - df % 2, df, 2):
            area = ((power - 1) * area - math.cos(angle) ** (power - 1) * math.sin(angle)) / power
        return abs(area)

    return tail(math.atan(abs(t) / math.sqrt(df))) / tail(0)


def _critical_t(df: int) -> float:
    low, high = 0.0, 100.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if _two_sided_p(middle, df) > 0.05 else (low, middle)
    return low
