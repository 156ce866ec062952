"""GMM against statsmodels, and the policy rule against a separate implementation."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.sandbox.regression.gmm import LinearIVGMM

import macrofrictions as mf
from macrofrictions.economics.policy_rule.data import CONVENTIONAL, NEAREST, SAMPLES, series
from macrofrictions.economics.policy_rule.rule import estimate_rule, estimate_velocity

rng = np.random.default_rng(0)
Z = pd.DataFrame(rng.normal(size=(200, 4)), columns=list("pqrs")).assign(one=1.0)
noise = np.convolve(rng.normal(size=201), [1, 0.6], "valid") * (1 + Z.p.abs())
X = pd.DataFrame({"x": Z.p + Z.q - Z.r + noise, "one": 1.0})
y = 2 * X.x + 1 + noise


@pytest.mark.parametrize("lags", [0, 3])
def test_against_statsmodels(lags):
    theirs = LinearIVGMM(y, X, Z).fit(
        maxiter=2,
        inv_weights=Z.T @ Z / len(Z),
        weights_method="hac",
        wargs={"maxlag": lags, "centered": False},
    )
    ours = mf.gmm(y, X, Z, lags=lags)
    assert ours.coefficients.tolist() == pytest.approx(theirs.params.tolist(), abs=1e-10)
    assert (ours.J, ours.p_value, ours.restrictions) == pytest.approx(theirs.jtest())
    # It estimates the moments' covariance a second time, for the standard errors.
    assert ours.table()["standard error"].tolist() == pytest.approx(theirs.bse.tolist(), rel=0.02)


def test_one_step_on_its_own_regressors_is_least_squares_with_robust_errors():
    from statsmodels.api import OLS

    theirs = OLS(y, X).fit(cov_type="HAC", cov_kwds={"maxlags": 2, "use_correction": False})
    ours = mf.gmm(y, X, X, lags=2, steps=1)
    assert np.allclose(ours.table(), pd.concat([theirs.params, theirs.bse], axis=1))
    assert np.isnan(ours.J) and np.isnan(mf.gmm(y, X, X).p_value)


def test_the_delta_method():
    fit = mf.gmm(y, X, Z)
    b = fit.coefficients
    slopes = np.array([1 / b.one, -b.x / b.one**2])
    with pytest.raises(mf.ModelError, match=r"no coefficient 0\. They are 'x', 'one'"):
        fit.table(lambda b: {"first": b[0]})
    ratio = fit.table(lambda b: {"ratio": b.x / b.one}).loc["ratio"]
    assert ratio.tolist() == pytest.approx([b.x / b.one, (slopes @ fit.covariance @ slopes) ** 0.5])


def test_units_do_not_matter():
    scaled = mf.gmm(y.to_numpy(), (X * [1e8, 1]).to_numpy(), (Z * [1e-9, 1, 1e9, 1, 1]).to_numpy())
    assert np.allclose(scaled.coefficients * [1e8, 1], mf.gmm(y, X, Z).coefficients)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"instruments": Z[["p"]]}, "at least as many instruments"),
        ({"instruments": Z.assign(t=Z.p + Z.q)}, "Among the instruments"),
        ({"instruments": Z.assign(t=Z.p.shift())}, "no value for 't' at 0"),
        ({"instruments": Z[::-1]}, "same rows"),
        ({"instruments": Z.to_numpy()[1:]}, "same rows"),
        ({"regressors": X.assign(again=2 * X.x)}, "Among the regressors"),
        ({"regressors": X.assign(word="a")}, "table of numbers"),
        ({"regressors": X.assign(x=X.x - X.x.mean()), "instruments": Z[["one"]]}, "at least as"),
        ({"y": X}, "one series"),
        ({"y": 3 * X.x}, "exactly"),
        ({"lags": -1}, "lags"),
        ({"lags": 200}, "more rows"),
        ({"steps": 3}, "steps"),
    ],
)
def test_mistakes(changes, message):
    with pytest.raises(mf.ModelError, match=message):
        mf.gmm(**{"y": y, "regressors": X, "instruments": Z} | changes)


def test_irrelevant_instruments():
    unrelated = X.x - Z @ np.linalg.lstsq(Z, X.x)[0]
    with pytest.raises(mf.ModelError, match="As far as the instruments can tell, 'x'"):
        mf.gmm(y, X.assign(x=unrelated), Z)


RULES = {
    (CONVENTIONAL, "pre-Volcker"): [0.953, 0.085, 0.372, 0.095, 0.700],
    (CONVENTIONAL, "1979-2016"): [2.706, 0.291, 1.292, 0.229, 0.894],
    (CONVENTIONAL, "1979-2008"): [3.044, 0.553, 1.659, 0.570, 0.911],
    (NEAREST, "pre-Volcker"): [0.867, 0.099, 0.745, 0.348, 0.713],
    (NEAREST, "1979-2016"): [2.044, 0.377, 0.819, 0.119, 0.829],
    (NEAREST, "1979-2008"): [2.684, 0.587, 1.815, 0.477, 0.873],
}


@pytest.mark.parametrize("setting, sample", RULES)
def test_the_rule(setting, sample):
    table = estimate_rule(series(setting), sample, setting.lags).table()
    assert table.to_numpy().ravel()[2:7] == pytest.approx(RULES[setting, sample], abs=0.001)


@pytest.mark.parametrize(
    "setting, target, lowest, velocity",
    [
        (CONVENTIONAL, [2.280, 0.275], [-12.83, -0.75, -2.51], [1.150, -0.159, 0.0155]),
        (NEAREST, [2.543, 0.285], [-18.02, -1.58, -5.93], [1.220, -0.224, 0.0087]),
    ],
)
def test_after_2008(setting, target, lowest, velocity):
    data = series(setting)
    rule = estimate_rule(data, "1979-2008", setting.lags)
    assert rule.table().loc["pi_star"].tolist() == pytest.approx(target, abs=0.001)
    readings = [rule.target(), rule.one_step(), rule.on_its_own("2008-2016")]
    assert [r[SAMPLES["2008-2016"]].min() for r in readings] == pytest.approx(lowest, abs=0.005)
    found = estimate_velocity(data, rule.target(), "2008-2016", setting.lags).coefficients
    assert found.tolist() == pytest.approx(velocity, rel=0.005)


def test_scoreboard():
    rows = mf.replicate("policy_rule").set_index("item")
    nearest = rows[rows.index.str.contains("nearest")]
    assert nearest.index[nearest.status == "differs"].tolist() == [
        "Table 10, nearest: 2008-2016, V(-1)",
        "Table 10, nearest: 2008-2016, V(-2)",
    ]
    assert "match" not in set(nearest.status)
    assert (rows.note[rows.status == "differs"] != "").all()
