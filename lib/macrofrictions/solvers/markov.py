"""A Markov chain in place of an autoregression."""

import warnings
from typing import Any

from ..errors import ModelError, require_count, require_known, require_number

# Rouwenhorst's matrix is built by recursion, one level for each state.
MOST_STATES = 500


def discretise(
    rho: float,
    sd: float,
    states: int,
    *,
    mean: float | None = None,
    intercept: float | None = None,
    method: str = "rouwenhorst",
    width: float = 3,
) -> Any:
    """Return a `quantecon.MarkovChain` that mimics  z = intercept + rho z(-1) + e.

    `sd` is that of e. Give the mean of z or the intercept, which is (1 - rho) times it; both are
    zero by default. Rouwenhorst's method matches the variance and the autocorrelation exactly.
    Tauchen's puts the grid within `width` standard deviations of z from its mean.
    """
    import quantecon

    require_known(method, ["rouwenhorst", "tauchen"], "method")
    if require_count(states, "`states`", least=2) > MOST_STATES:
        raise ModelError(f"A chain can have {MOST_STATES} states, not {states}.")
    if not abs(require_number(rho, "`rho`")) < 1:
        raise ModelError(f"`rho` is {rho}. Only a process with |rho| < 1 has a fixed grid.")
    if min(require_number(sd, "`sd`"), require_number(width, "`width`")) <= 0:
        raise ModelError("`sd` and `width` must be positive.")
    if mean is not None and intercept is not None:
        raise ModelError("Give the mean or the intercept, not both: intercept = (1 - rho)*mean.")
    constant = require_number(intercept or 0, "`intercept`")
    constant += (1 - rho) * require_number(mean or 0, "`mean`")
    if method == "tauchen":
        return quantecon.tauchen(states, float(rho), float(sd), constant, width)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The API of rouwenhorst has changed")
        return quantecon.rouwenhorst(states, float(rho), float(sd), constant)
