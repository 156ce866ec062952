"""Mistakes in data and arguments that would otherwise give a plausible wrong answer."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import macrofrictions as mf

MODEL = mf.Model(["z = rho*z(-1) + e"], {"rho": 0.8}, {"e": 1})
DATA = MODEL.solve().simulate(60, seed=0)
PRIORS = {"rho": mf.Prior("beta", 0.5, 0.2)}
QUARTERS = pd.period_range("1985Q1", periods=60, freq="Q")
LABELS = {
    "text": QUARTERS.astype(str),
    "text days": QUARTERS.to_timestamp().astype(str),
    "years": range(1950, 2010),
    "counts": range(60),
    "year and quarter": [10 * q.year + q.quarter for q in QUARTERS],
    "fractions": 1985 + np.arange(60) / 4,
}


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_any_kind_of_date_must_run_forwards_without_gaps(labels):
    solution, data = MODEL.solve(), DATA.set_axis(labels)
    assert solution.log_likelihood(data) == solution.log_likelihood(DATA)
    with pytest.raises(mf.ModelError, match="oldest first"):
        solution.log_likelihood(data.iloc[::-1])
    with pytest.raises(mf.ModelError, match=r"gap|missing"):
        solution.log_likelihood(data.drop(data.index[20:24]))


def test_a_mean_left_in_the_data_is_named():
    with pytest.warns(mf.ModelWarning, match=r"'z' averages 5\d\d in the data"):
        mf.Posterior(MODEL, DATA + 510, PRIORS)


def test_a_study_checks_units_and_frequency():
    data = mf.load_posterior("liquidity_safety").data
    with pytest.warns(mf.ModelWarning, match="'ffr' varies 400 times"):
        mf.load_posterior("liquidity_safety", data.assign(ffr=400 * data.ffr))
    with pytest.raises(mf.ModelError, match="quarterly"):
        years = pd.period_range("1880", periods=len(data), freq="Y")
        mf.load_posterior("liquidity_safety", data.set_axis(years))


def test_a_density_takes_arrays():
    x = [-1, 0.2, 0.7]
    assert np.allclose(PRIORS["rho"].log_density(x), stats.beta(2.625, 2.625).logpdf(x))


def test_arguments_of_the_wrong_kind_are_named():
    posterior = mf.Posterior(MODEL, DATA, PRIORS)
    chains = posterior.sample(40, 1, progress=False)
    for cause, mistake in [
        ("find_mode", lambda: posterior.sample(40, mode=[0.5])),
        ("executor", lambda: posterior.sample(40, executor=2)),
        ("folder", lambda: posterior.sample(40, checkpoint=True)),
        ("function", lambda: posterior.bands(chains, DATA)),
        ("NoneType", lambda: posterior.bands(chains, lambda s: None)),
        ("file", lambda: chains.save(None)),
        ("file", lambda: mf.read_chains(None)),
        ("file", lambda: mf.read_data(None)),
        ("number", lambda: PRIORS["rho"].log_density("a")),
        ("negative", lambda: MODEL.solve().log_likelihood(DATA, initial={"z": (0, -1)})),
    ]:
        with pytest.raises(mf.ModelError, match=cause):
            mistake()


def test_a_column_that_is_only_partly_percentages_is_refused(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [("date", "y"), ("1985Q1", 0.05), ("1985Q2", 0.06)]:
        workbook.active.append(row)
    workbook.active["B2"].number_format = "0%"
    workbook.save(tmp_path / "rates.xlsx")
    (tmp_path / "rates.csv").write_text("date,y\n1985Q1,5%\n1985Q2,0.06\n")
    for name in ("rates.xlsx", "rates.csv"):
        with pytest.raises(mf.ModelError, match="row 2 is a percentage and row 3 is not"):
            mf.read_data(tmp_path / name)


@pytest.mark.parametrize(
    "text",
    [
        "year,quarter,date,y\n1985,4,1985Q4,1\n1986,1,1986Q1,2\n1986,2,1986Q2,3\n",
        "year,q,y\n1985,4,1\n1986,1,2\n,2,3\n",
    ],
)
def test_dates_given_twice_or_with_the_year_only_once(tmp_path, text):
    (tmp_path / "data.csv").write_text(text)
    data = mf.read_data(tmp_path / "data.csv")
    assert data.rename(index=str).to_dict() == {"y": {"1985Q4": 1, "1986Q1": 2, "1986Q2": 3}}
