"""The Kalman filter and smoother, against the joint normal distribution written out in full."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal, norm
from test_first_order import planted

import macrofrictions as mf

GAPPY = pd.DataFrame({"z": [1, np.nan, 0.5, -1]})


def test_missing_observations(driven):
    assert driven().solve().log_likelihood(GAPPY) == pytest.approx(-4.1934784115, abs=1e-9)


def test_derived_parameters_follow():
    model = mf.Model(["z = a*z(-1) + e"], {"rho": 0.9, "a": "rho"}, {"e": 1})
    data = GAPPY.fillna(0)
    posterior = mf.Posterior(model, data, {"rho": mf.Prior("beta", 0.5, 0.2)})
    assert posterior.log_likelihood([0.5]) == pytest.approx(-5.2258451690, abs=1e-9)
    assert model.with_parameters(rho=0.5).solve().log_likelihood(data) == pytest.approx(
        -5.225845169
    )


def test_a_training_sample_is_conditioned_on(driven):
    expected = norm.logpdf(-1, 0.25)
    assert driven().solve().log_likelihood(GAPPY, training=3) == pytest.approx(expected)


def test_a_unit_root_needs_a_stated_start(driven):
    solution, data = driven("p = p(-1) + z").solve(), pd.DataFrame({"p": [3.0]})
    with pytest.raises(mf.ModelError, match="stated start for p"):
        solution.log_likelihood(data)
    expected = norm.logpdf(3, 2, (4 / 3 + 0.25) ** 0.5)
    assert solution.log_likelihood(data, initial={"p": (2, 0.5)}) == pytest.approx(expected)


@pytest.mark.parametrize("shocks", [{"e": 1}, {"e": 1, "u": 1}])
def test_stochastic_singularity_names_the_series(shocks):
    third = "x = u" if "u" in shocks else "x = 1"
    solution = mf.Model(["z = 0.5*z(-1) + e", "y = 2*z", third], shocks=shocks).solve()
    data = pd.DataFrame({"z": [1.0, 0], "y": [2.0, 0], "x": [1.0, 2]})[
        ["x", "z", "y"][-len(shocks) - 1 :]
    ]
    with pytest.raises(mf.ModelError, match="makes z, y exactly"):
        solution.log_likelihood(data)
    assert np.isfinite(solution.log_likelihood(data, measurement_error={"y": 0.1}))


@pytest.mark.parametrize("seed", range(12))
def test_against_the_joint_distribution(seed):
    model, P, Q = planted(seed, None, None)
    solution, n, periods = model.solve(), len(P), 7
    names = [f"y{j}" for j in range(n)]
    variance = np.linalg.solve(np.eye(n * n) - np.kron(P, P), (Q @ Q.T).ravel()).reshape(n, n)

    def covariance(s, t):
        return np.linalg.matrix_power(P, s - t) @ variance if s >= t else covariance(t, s).T

    joint = np.block([[covariance(s, t) for t in range(periods)] for s in range(periods)])
    data = solution.simulate(periods, seed=seed)[names[:2]]
    data.iloc[2], data.iloc[4, 0] = np.nan, np.nan
    padded = data.reindex(columns=names).to_numpy().ravel()
    seen = np.flatnonzero(~np.isnan(padded))
    observed = joint[np.ix_(seen, seen)] + np.diag(0.09 * (seen % n == 0))
    weights = np.linalg.solve(observed, joint[seen]).T
    errors = {"y0": 0.3}

    expected = multivariate_normal.logpdf(padded[seen], cov=observed)
    assert solution.log_likelihood(data, measurement_error=errors) == pytest.approx(expected, 1e-7)
    posterior = mf.Posterior(model, data, {"e0": mf.Prior("gamma", 1, 1)}, measurement_error=errors)
    assert posterior.log_likelihood([1]) == pytest.approx(expected, 1e-7)

    history = solution.smooth(data, measurement_error=errors)
    np.testing.assert_allclose(
        history.variables[names].to_numpy().ravel(), weights @ padded[seen], atol=1e-6
    )
    for name in data:
        total = history.decomposition(name).sum(axis=1)
        np.testing.assert_allclose(total, data[name].fillna(history.variables[name]), atol=1e-7)


def test_the_simulation_smoother_has_the_right_spread(driven):
    history = driven().solve().smooth(GAPPY)
    draws = np.array([history.draw(seed).z for seed in range(1500)])
    np.testing.assert_allclose(draws[:, [0, 2, 3]], np.tile([1, 0.5, -1], (1500, 1)), atol=1e-9)
    assert draws[:, 1].mean() == pytest.approx(0.6, abs=0.07)
    assert draws[:, 1].var() == pytest.approx(0.8, rel=0.1)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([1, 2], {}, "column for each"),
        (pd.DataFrame({"Z": [1]}), {}, "Did you mean 'z'"),
        (pd.DataFrame({"z": [1, "x"]}), {}, "'x' at 1"),
        (pd.DataFrame({"z": [1, np.inf]}), {}, "not a finite number"),
        (pd.DataFrame({"z": [np.nan]}), {}, "no observations"),
        (pd.DataFrame({"z": [1, 2]}, pd.PeriodIndex(["2000Q1", "2000Q3"], freq="Q")), {}, "2000Q3"),
        (GAPPY, {"training": 4}, "no observations"),
        (GAPPY, {"measurement_error": {"y": 1}}, "no observed series 'y'"),
        (GAPPY, {"initial": {"k": 1}}, "no lagged variable"),
    ],
)
def test_bad_data(driven, data, options, message):
    with pytest.raises(mf.ModelError, match=message):
        driven().solve().log_likelihood(data, **options)
