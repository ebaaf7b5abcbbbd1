"""The statistics of the experiments."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

GOAL = 0.95


@dataclass(frozen=True)
class Tally:
    loci: int
    right: int
    runs: int


@dataclass(frozen=True)
class Measured:
    value: float
    error: float  # one standard error; for a quantity on a log scale, of its logarithm


def loci_for_goal(tallies: Sequence[Tally]) -> Measured:
    """Fits success = Φ(a + b √loci), and averages where that reaches GOAL over the likelihood."""
    normal = NormalDist()
    most = max(tally.loci for tally in tallies)
    log_needed, start = np.meshgrid(
        np.log(most) + np.linspace(-4, 3, 141), np.linspace(-2.5, 0.5, 16)
    )
    log_likelihood = np.zeros_like(start)
    for tally in tallies:
        z = start + (normal.inv_cdf(GOAL) - start) * np.sqrt(tally.loci / np.exp(log_needed))
        success = np.clip(np.vectorize(normal.cdf)(z), 1e-9, 1 - 1e-9)
        log_likelihood += tally.right * np.log(success)
        log_likelihood += (tally.runs - tally.right) * np.log1p(-success)
    weights = np.exp(log_likelihood - log_likelihood.max())
    mean = np.average(log_needed, weights=weights)
    variance = np.average((log_needed - mean) ** 2, weights=weights)
    return Measured(float(np.exp(mean)), float(np.sqrt(variance)))


def slope(points: dict[float, Measured]) -> Measured:
    """Of the line through points on log axes. Its error grows where they do not lie on a line."""
    x = np.log(list(points))
    y = np.log([point.value for point in points.values()])
    weights = np.array([1 / point.error for point in points.values()])
    line, covariance = np.polyfit(x, y, 1, w=weights, cov="unscaled")
    misfit = np.sum(((y - np.polyval(line, x)) * weights) ** 2) / (len(x) - 2)
    return Measured(float(line[0]), float(np.sqrt(covariance[0, 0] * max(1, misfit))))
