"""The maintenance model by plain value iteration, compiled: a yardstick and a second opinion.

It shares only the calibration with the library.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from macrofrictions.economics.lumpy_investment.calibration import Calibration

Array = NDArray[np.float64]


def plain_iteration(c: Calibration, tolerance: float) -> tuple[Array, int]:
    """Return the values by (a, age, debt, limit, eps), and the number of sweeps."""
    eps, chain = c.shocks()["eps"], c.shocks()["a"]
    A, k = np.exp(chain.state_values)[:, None], (1 - c.delta) ** np.arange(c.ages)
    hiring = ((1 - c.alpha) / c.wage) ** ((1 - c.alpha) / c.alpha)
    profit = c.alpha * hiring * (A * eps)[:, None, :] ** (1 / c.alpha) * k[:, None]
    granted = np.minimum(1, eps * A / (eps**c.zeta + A**c.zeta) ** (1 / c.zeta))
    upkeep = np.maximum(c.upkeep_floor, c.price - c.upkeep_slope * np.arange(c.ages))
    terms = (c.disruption ** (1 / c.alpha), c.price, c.interest, c.minimum, c.ceiling)
    W = np.zeros((len(A), c.ages, c.debts))
    V = np.zeros((*W.shape, len(c.limits), len(eps)))
    for sweeps in range(1, 100_000):
        failed = c.restart * c.beta * W[:, c.entry_age, 0]
        mean = sweep(V, c.beta * W, failed, profit, granted, upkeep, np.array(c.limits), terms)
        W, old = np.tensordot(chain.P, np.asarray(mean), 1), W
        if np.abs(W - old).max() * c.beta / (1 - c.beta) <= tolerance:
            return V, sweeps
    raise RuntimeError("Plain iteration did not converge.")


@njit()
def sweep(
    V: Array,
    W: Array,
    failed: Array,
    profit: Array,
    granted: Array,
    upkeep: Array,
    limits: Array,
    terms: tuple[float, float, float, float, float],
) -> Array:
    kept, price, interest, minimum, ceiling = terms
    states, ages, debts = W.shape
    mean, due, ahead = np.zeros(W.shape), np.zeros(3), np.zeros(3)
    for a, age, d, l in np.ndindex((states, ages, debts, len(limits))):
        debt, best = ceiling * d / (debts - 1), V[a, age, d, l]
        best[:] = failed[a]
        for work in range(3):
            cost = (0.0, float(upkeep[age]), price)[work]
            row = W[a, (min(age + 1, ages - 1), age, 0)[work]]
            for pay in range(3):
                share = (1.0, minimum, 0.0)[pay]
                balance = 0.0 if pay == 0 else (1 + interest - share) * debt
                card = min(cost, max(float(limits[l]) - balance, 0.0))
                place = (balance + card) / ceiling * (debts - 1)
                low = min(int(place), debts - 2)
                ahead[pay] = row[low] + (place - low) * (row[low + 1] - row[low])
                due[pay] = share * debt + cost - card if balance <= ceiling else np.inf
            for e in range(len(best)):
                cash = profit[a, age, e] * (kept if work == 2 else 1.0)
                if cash >= due[0]:
                    best[e] = max(best[e], cash - due[0] + ahead[0])
                refused = failed[a]
                if cash >= due[1]:
                    refused = cash - due[1] + ahead[1]
                    best[e] = max(best[e], refused)
                if cash >= due[2]:
                    p = granted[a, e]
                    best[e] = max(best[e], p * (cash - due[2] + ahead[2]) + (1 - p) * refused)
        mean[a, age, d] += best.mean() / len(limits)
    return mean
