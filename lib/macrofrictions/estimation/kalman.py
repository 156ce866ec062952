"""The Kalman filter and smoother, in plain NumPy.

The states s and the observed series o follow

    s(t) = T s(t-1) + R e(t)
    o(t) = Z s(t-1) + W e(t) + measurement error,

where e(t) has unit variance. These are just rows of a model's solution, so the filter carries
only the variables that appear with a lag. Data have one row a period, and NaN is missing.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.compiler import Array

# A series is redundant if the others leave less than this share of its first forecast variance.
SINGULAR = 1e-12


@dataclass(frozen=True)
class Observed:
    """The matrices above, the variances of the measurement errors, and the law of s(0)."""

    T: Array
    R: Array
    Z: Array
    W: Array
    noise: Array
    mean: Array
    variance: Array


class SingularError(ArithmeticError):
    """Some combination of the observed series is known in advance."""

    def __init__(self, series: list[int]) -> None:
        super().__init__(series)
        self.series = series


def steps(system: Observed, data: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
    """Run the filter. Yields who was seen, the surprise v, its variance F, and the gain K.

    Given the past, the states and the series are jointly normal. Each step forecasts both,
    and then regresses the error in the states on the error in the series.
    """
    T, R, mean, variance = system.T, system.R, system.mean, system.variance
    first = np.diag(system.Z @ variance @ system.Z.T + system.W @ system.W.T) + system.noise
    for row in data:
        seen = np.flatnonzero(~np.isnan(row))
        Z, W = system.Z[seen], system.W[seen]
        v = row[seen] - Z @ mean
        F = Z @ variance @ Z.T + W @ W.T + np.diag(system.noise[seen])
        _require_independent(F, first[seen], seen)
        K = np.linalg.solve(F, Z @ variance @ T.T + W @ R.T).T
        mean = T @ mean + K @ v
        variance = T @ variance @ T.T + R @ R.T - K @ F @ K.T
        variance = (variance + variance.T) / 2
        yield seen, v, F, K


def log_densities(system: Observed, data: Array) -> Array:
    """Return the log density of each period's data given the past. Their sum is the likelihood."""
    return np.array(
        [
            -(len(v) * np.log(2 * np.pi) + np.linalg.slogdet(F)[1] + v @ np.linalg.solve(F, v)) / 2
            for _, v, F, _ in steps(system, data)
        ]
    )


def smooth(system: Observed, data: Array) -> tuple[Array, Array]:
    """Return the expected s(0) and the expected shocks, given all the data.

    Going backwards, r is the gradient of the later periods' log likelihood in s(t). The
    expected value of anything normal is its variance times the gradient that it affects.
    """
    r, shocks = np.zeros(len(system.T)), []
    for seen, v, F, K in reversed(list(steps(system, data))):
        u = np.linalg.solve(F, v) - K.T @ r
        shocks.append(system.W[seen].T @ u + system.R.T @ r)
        r = system.Z[seen].T @ u + system.T.T @ r
    return system.mean + system.variance @ r, np.array(shocks[::-1])


def simulate_smoother(
    system: Observed, data: Array, random: np.random.Generator
) -> tuple[Array, Array]:
    """Draw s(0) and the shocks from their distribution given the data.

    Invent a history, and smooth what it fails to explain. The invented history supplies a
    typical error of the smoother, whose distribution does not depend on the data.
    """
    values, vectors = np.linalg.eigh(system.variance)
    start = vectors @ (
        np.sqrt(np.maximum(values, 0)) * (vectors.T @ random.standard_normal(len(values)))
    )
    shocks = random.standard_normal((len(data), system.R.shape[1]))
    invented, state = np.sqrt(system.noise) * random.standard_normal(data.shape), start
    for t, e in enumerate(shocks):
        invented[t] += system.Z @ state + system.W @ e
        state = system.T @ state + system.R @ e
    rest = smooth(system, data - invented)
    return start + rest[0], shocks + rest[1]


def _require_independent(F: Array, first: Array, seen: Array) -> None:
    if len(seen):
        sd = np.sqrt(np.where(first > 0, first, 1.0))
        values, vectors = np.linalg.eigh(F / np.outer(sd, sd))
        if not values[0] > SINGULAR:
            weights = np.abs(vectors[:, ~(values > SINGULAR)]).max(axis=1)
            raise SingularError(seen[weights > 1e-5].tolist())
