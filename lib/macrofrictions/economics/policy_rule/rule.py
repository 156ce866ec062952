"""The rule, III.5, and the equation for velocity, III.25."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from ...estimation.gmm import GMM, gmm
from .data import SAMPLES, instruments


@dataclass(frozen=True, eq=False)
class Rule:
    """An estimated rule. Its methods apply it at every date, in or out of its sample."""

    data: pd.DataFrame
    fit: GMM
    real_rate: float  # the sample's average, which identifies the inflation target

    def table(self) -> pd.DataFrame:
        return self.fit.table(partial(structure, real_rate=self.real_rate))

    def one_step(self) -> pd.Series:
        """Return the rate that the rule gives after the actual past rates."""
        return regressors(self.data) @ self.fit.coefficients

    def target(self) -> pd.Series:
        """Return the rate at which it aims, before smoothing."""
        b, lagged = self.fit.coefficients, ["r(-1)", "r(-2)"]
        return regressors(self.data).drop(columns=lagged) @ b.drop(lagged) / (1 - b[lagged].sum())

    def on_its_own(self, sample: str) -> pd.Series:
        """Return the rate that it gives after its own past rates, from the start of a sample."""
        rate, target = self.data.r.copy(), self.target()
        first, second = self.fit.coefficients[["r(-1)", "r(-2)"]]
        for t in rate[SAMPLES[sample]].index:
            rate[t] = first * rate[t - 1] + second * rate[t - 2] + (1 - first - second) * target[t]
        return rate[SAMPLES[sample]]


def regressors(data: pd.DataFrame) -> pd.DataFrame:
    lagged = {"r(-1)": data.r.shift(1), "r(-2)": data.r.shift(2)}
    ahead = {"inflation(+1)": data.inflation.shift(-1), "gap(+1)": data.gap.shift(-1)}
    return pd.DataFrame({**lagged, **ahead, "constant": 1.0})


def structure(b: pd.Series, real_rate: float) -> dict[str, float]:
    """Recover the rule from the regression. The paper writes beta for phi_pi, gamma for phi_y."""
    rho = b["r(-1)"] + b["r(-2)"]
    phi_pi, phi_y, constant = b[["inflation(+1)", "gap(+1)", "constant"]] / (1 - rho)
    target = (real_rate - constant) / (phi_pi - 1)
    return {"pi_star": target, "phi_pi": phi_pi, "phi_y": phi_y, "rho": rho}


def estimate_rule(data: pd.DataFrame, sample: str, lags: int, steps: int = 2) -> Rule:
    rows = SAMPLES[sample]
    X, Z = regressors(data)[rows], instruments(data)[rows]
    fit = gmm(data.r[rows], X, Z, lags=lags, steps=steps)
    return Rule(data, fit, (data.r - data.inflation)[rows].mean())


def estimate_velocity(
    data: pd.DataFrame, wanted: pd.Series, sample: str, lags: int, steps: int = 2
) -> GMM:
    """Regress velocity on two of its lags, and on Y/C times the rate that the rule wanted."""
    rows, V = SAMPLES[sample], data.velocity
    X = pd.DataFrame({"V(-1)": V.shift(1), "V(-2)": V.shift(2), "target": data["Y/C"] * wanted})
    return gmm(V[rows], X[rows], instruments(data)[rows], lags=lags, steps=steps)
