"""The chapter's numbers, beside ours."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from ...front.model import Model
from ..scores import Claim, Score
from ..studies import load_chains
from .equations import LEDGER
from .estimates import ESTIMATES
from .estimation import measured, observables

score = partial(Score.compare, "loan_search")

PROXY = "Our securities lack banks' cash, interbank loans and other assets."
LOANS = "Cause not found. Our series has a break in April 2010."

# Each series' correlation with output and with securities, now and eight quarters earlier.
TABLE_1 = {
    "dy": {("dy", 8): -0.0583, ("dsec", 0): -0.2155, ("dsec", 8): -0.0549},
    "dsec": {("dy", 8): -0.1051, ("dsec", 8): -0.0682},
    "dloans": {("dy", 0): 0.0112, ("dy", 8): 0.2815, ("dsec", 0): -0.073, ("dsec", 8): -0.1555},
}

# Shares of variance due to productivity, investment, monetary, collateral and other shocks.
CAUSES = ["e_a", "e_i", "e_m", "e_zeta", "others"]
TABLE_4 = {
    "impact": {
        "y": [8.1, 20.8, 3.2, 57.9, 9.4],
        "c": [4, 1.5, 2.3, 45.2, 47],
        "i": [6.3, 76.4, 0.6, 0, 16.1],
        "w": [0.2, 0.1, 0.2, 0.8, 98.8],
        "l": [35.9, 14.4, 2.3, 39.4, 8],
        "Pi": [0.3, 1, 40, 1.6, 57.2],
        "MS": [11.5, 12.2, 10.3, 15.3, 50.8],
        "spread": [0.6, 0, 0.5, 1.1, 97.8],
    },
    "long run": {
        "y": [44, 39.6, 1.2, 2.1, 13],
        "c": [49.6, 34.4, 1.1, 2.8, 12.1],
        "i": [34.8, 52.5, 0.5, 0.5, 11.8],
        "w": [36, 17, 0.3, 0.7, 46],
        "l": [30.6, 41.1, 2.2, 4.1, 46],
        "Pi": [4.6, 5.8, 54.8, 1, 33.8],
        "MS": [16.3, 17.7, 0.7, 9, 56.3],
        "spread": [1.2, 0.2, 0.4, 0.6, 98.9],
    },
}

# The standard deviation and two autocorrelations, in the model and then in the data.
MOMENTS = ["sd", "autocorrelation 1", "autocorrelation 2"]
TABLE_5 = {
    "dy": ([0.67, 0.55, 0.41], [0.57, 0.35, 0.31]),
    "dc": ([0.73, 0.29, 0.21], [0.47, 0.42, 0.13]),
    "di": ([2.33, 0.58, 0.32], [2.15, 0.51, 0.38]),
    "dh": ([1.11, 0.28, 0.18], [0.69, 0.68, 0.61]),
    "dw": ([1.05, 0.18, -0.06], [0.84, -0.15, 0.1]),
    "infl": ([0.3, 0.60, 0.43], [0.24, 0.63, 0.5]),
    "baa": ([0.26, 0.73, 0.57], [0.4, 0.94, 0.84]),
    "dsec": ([38.83, 0.03, -0.01], [2.03, 0.29, 0.1]),
    "dloans": ([0.94, 0.81, 0.65], [1.11, 0.67, 0.43]),
}


def scores(model: Model) -> Iterator[Score]:
    """Score the facts, the estimates, the variance decomposition and the moments."""
    yield score("Steady state: zeta", 0.2622, model.parameters["zeta_bar"], 0.002, "match")
    yield from _facts()
    yield from _estimates()
    yield from _shares(model)
    yield from _moments()


def _facts() -> Iterator[Score]:
    """Revisions since 2019 move an autocorrelation by up to 0.07, and an sd by 0.02."""
    data = observables()
    for name, cells in TABLE_1.items():
        for (other, lag), published in cells.items():
            obtained = data[name].corr(data[other].shift(lag))
            item = f"Table 1: {name} with {other}" + (f" {lag} quarters earlier" if lag else "")
            note = PROXY if "dsec" in (name, other) else LOANS if name == "dloans" else ""
            yield score(item, published, obtained, 0.07, "match", note)
    for name, (_, row) in TABLE_5.items():
        ours = [data[name].std(), data[name].autocorr(1), data[name].autocorr(2)]
        note = {"dsec": PROXY, "dloans": LOANS}.get(name, "")
        for moment, published, obtained in zip(MOMENTS, row, ours, strict=True):
            item, tolerance = f"Table 5, data: {name}, {moment}", 0.02 if moment == "sd" else 0.07
            yield score(item, published, obtained, tolerance, "match", note)


def _estimates() -> Iterator[Score]:
    """Our posterior means, from the stored chains, within two published standard deviations."""
    for name, obtained in load_chains("loan_search").frame().mean().items():
        _, mean, sd = ESTIMATES[name]
        note = PROXY if abs(obtained - mean) > 2 * sd else ""
        yield score(f"Table 3: {name}", mean, obtained, round(2 * sd, 4), "match", note)


def _shares(model: Model) -> Iterator[Score]:
    """The published shares are averages over draws, and ours are at the mean, hence the margins."""

    def shares(version: Model, horizon: str) -> pd.DataFrame:
        table = version.solve().variance_decomposition(horizon=1 if horizon == "impact" else None)
        return table[CAUSES[:-1]].assign(others=100 - table[CAUSES[:-1]].sum(axis=1))

    for horizon, rows in TABLE_4.items():
        ours, ledger = shares(model, horizon), shares(model.with_equations(LEDGER), horizon)
        for name, row in rows.items():
            tolerance = 1.5 if horizon == "impact" else 3.5 if name == "MS" else 2.0
            for cause, published in zip(CAUSES, row, strict=True):
                claim: Claim = "match"
                note = ""
                if name == "MS":
                    claim, note = "selected", f"With the ledger: {ledger.loc[name, cause]:.1f}."
                elif cause == "others" and sum(row) > 101:
                    note = f"A misprint: the rest of the row leaves {100 - sum(row[:-1]):.1f}."
                item = f"Table 4, {horizon}: {name}, {cause}"
                yield score(item, published, ours.loc[name, cause], tolerance, claim, note)


def _moments() -> Iterator[Score]:
    ours, ledger = (
        version.solve().moments(TABLE_5, lags=2)
        for version in (measured(), measured().with_equations(LEDGER))
    )
    for name, (row, _) in TABLE_5.items():
        for moment, published in zip(MOMENTS, row, strict=True):
            tolerance = round(0.04 * published, 4) if moment == "sd" else 0.015
            claim: Claim = "selected" if name == "dsec" else "match"
            notes = {
                "dsec": f"With the ledger: {ledger.loc[name, moment]:.2f}.",
                "dloans": "Cause not found. The row may use another definition or another run.",
            }
            item = f"Table 5, model: {name}, {moment}"
            yield score(
                item, published, ours.loc[name, moment], tolerance, claim, notes.get(name, "")
            )
