"""Responses, simulations, moments and decompositions."""

import numpy as np
import pytest
from scipy.integrate import quad

import macrofrictions as mf


@pytest.fixture
def two_shocks():
    equations = ["a = 0.9*a(-1) + e", "b = u", "y = 10 + a + b"]
    return mf.Model(equations, shocks={"e": 1, "u": 2}).solve()


def test_percentages_need_a_positive_steady_state(driven):
    solution = driven("b = -2 + z", "y = 4 + z").solve()
    assert solution.irf("e", variables="y", percent=True).y[0] == pytest.approx(25)
    assert solution.moments("y", percent=True).sd["y"] == pytest.approx(25 * (4 / 3) ** 0.5)
    with pytest.raises(mf.ModelError, match=r"b \(-2\), z \(0\)"):
        solution.irf("e", percent=True)


def test_a_unit_root_has_no_variance(driven):
    solution = driven("p = p(-1) + z", "growth = p - p(-1)").solve()
    variance = solution.moments().variance
    assert np.isnan(variance["p"])
    assert list(variance[["z", "growth"]]) == pytest.approx([4 / 3, 4 / 3])
    assert np.isnan(solution.variance_decomposition().e["p"])
    assert solution.variance_decomposition(horizon=8).e["p"] == pytest.approx(100)


def test_cointegrated_variables_have_a_stationary_gap():
    model = mf.Model(["p = p(-1) + e", "w = 0.5*w(-1) + 0.5*p", "gap = p - w"], shocks={"e": 1})
    assert model.solve().moments().variance["gap"] == pytest.approx(1 / 3)


def test_decompositions(two_shocks):
    def share(**options):
        return two_shocks.variance_decomposition(**options).loc["y", "e"]

    assert share() == pytest.approx(100 / (1 + 4 * 0.19))
    assert share(horizon=1) == pytest.approx(20)
    assert share(horizon=2) == pytest.approx(100 * 1.81 / 5.81)
    assert share(horizon=400) == pytest.approx(share())
    assert two_shocks.correlations().loc["y", "b"] == pytest.approx((4 / (4 + 1 / 0.19)) ** 0.5)


@pytest.mark.parametrize("smoothing", [6.25, 1600, 129600])
@pytest.mark.parametrize(("first", "second"), [(0, 0), (0.9999, 0), (1, 0), (1.7, -0.99)])
def test_hp_moments_against_adaptive_quadrature(first, second, smoothing):
    def spectrum(w, lag):
        weight = 4 * smoothing * (1 - np.cos(w)) ** 2
        response = 1 / (1 - first * np.exp(-1j * w) - second * np.exp(-2j * w))
        return abs(weight / (1 + weight) * response) ** 2 * np.cos(lag * w) / np.pi

    own = [quad(spectrum, 0, np.pi, (lag,), points=[0.05, 0.55], limit=300)[0] for lag in (0, 2)]
    model = mf.Model([f"x = {first}*x(-1) + {second}*x(-2) + e"], shocks={"e": 1})
    row = model.solve().moments(hp=smoothing, lags=2).loc["x"]
    assert row["variance"] == pytest.approx(own[0], rel=1e-6)
    assert row["autocorrelation 2"] == pytest.approx(own[1] / own[0], abs=1e-6)


def test_a_seasonal_unit_root_survives_the_filter(driven):
    with pytest.raises(mf.ModelError, match="survives the HP filter"):
        driven("x = -x(-1) + z").solve().moments(hp=1600)


def test_a_long_simulation_has_the_population_moments(two_shocks):
    path = two_shocks.simulate(100_000, seed=0)
    assert path.y.mean() == pytest.approx(10, abs=0.15)
    assert path.y.var() == pytest.approx(two_shocks.moments().variance["y"], rel=0.03)
    assert mf.hp_cycle(path.y).std() == pytest.approx(two_shocks.moments(hp=1600).sd["y"], rel=0.01)
    assert path[:50].equals(two_shocks.simulate(50, seed=0))


def test_given_shocks_are_in_their_own_units(two_shocks):
    path = two_shocks.simulate(3, shocks={"e": [1], "u": [0, 1]})
    assert list(path.y) == pytest.approx([11, 11.9, 10.81])


def test_a_variable_that_never_moves_has_no_shares():
    shares = mf.load("liquidity_safety").solve().variance_decomposition()
    assert list(shares.index[shares.isna().any(axis=1)]) == ["Delta_w", "f", "Delta_p"]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda s: s.irf("E"), "Did you mean 'e'"),
        (lambda s: s.irf("e", 0), "at least 1"),
        (lambda s: s.irf("e", 2.5), "whole number"),
        (lambda s: s.irf("e", variables=["output"]), "no variable 'output'"),
        (lambda s: s.simulate(1, shocks={"e": [1, 2]}), "2 values for 1 periods"),
        (lambda s: s.simulate(2, shocks={"e": [np.nan]}), "finite number"),
        (lambda s: s.simulate(2, shocks=[1]), "path by name"),
        (lambda s: s.moments(hp=True), "1600 for quarters"),
        (lambda s: s.moments(hp=-1), "1600 for quarters"),
        (lambda s: s.variance_decomposition(hp=1600, horizon=4), "not both"),
    ],
)
def test_bad_requests(two_shocks, ask, message):
    with pytest.raises(mf.ModelError, match=message):
        ask(two_shocks)
