"""The first-order solution and its diagnosis, on models whose answers are known."""

import numpy as np
import pytest

import macrofrictions as mf


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("x = 0.8*x(+2) + z", [1.25, 0.625, 0.3125]),
        ("x = 0.5*x(-3) + e", [1, 0, 0, 0.5]),
        ("x = e(-2) + 3*e(-1)", [0, 3, 1, 0]),
        ("x = e(+1) + e(+4) + z(+3)", [0.125, 0.0625]),
        ("x = x(-1) + z", [1, 1.5, 1.75]),
        ("x = 2 + steady_state(x)*z", [2, 1]),
        ("x = max(0, 1 + z)", [1, 0.5]),
        ("x = z(-40)", [0] * 40 + [1, 0.5]),
    ],
)
def test_known_responses(driven, equation, expected):
    paths = driven(equation).solve().irf("e", len(expected))
    assert list(paths.columns) == ["x", "z"]
    assert list(paths.x) == pytest.approx(expected)


def test_news_moves_a_forward_looking_variable_at_once():
    model = mf.Model(["d = e(-2)", "p = d + 0.5*p(+1)"], shocks={"e": 1})
    assert list(model.solve().irf("e", 4).p) == pytest.approx([0.25, 0.5, 1, 0])


def test_models_without_states_or_shocks():
    static = mf.Model(["x = 0.5*x(+1) + e"], shocks={"e": 2}).solve()
    assert list(static.irf("e", 2).x) == pytest.approx([2, 0])
    assert static.moments().sd["x"] == pytest.approx(2)
    assert static.variance_decomposition(hp=1600).e["x"] == pytest.approx(100)
    calm = mf.Model(["x = 0.5*x(-1) + 1"]).solve()
    assert list(calm.simulate(2).x) == pytest.approx([2, 2])
    assert calm.moments().sd["x"] == calm.moments(hp=1600).sd["x"] == 0


def test_full_depreciation_has_an_exact_solution(growth):
    solution = growth.with_parameters(delta=1).solve()
    k = (0.33 * 0.99) ** (1 / 0.67)
    assert solution.decision_rule.loc["k"].to_dict() == pytest.approx(
        {"k(-1)": 0.33, "a(-1)": 0.9 * k, "e": k}
    )


@pytest.mark.parametrize("unit", [1e-8, 1e12])
def test_units_do_not_matter(growth, unit):
    scaled = mf.Model(
        [
            "1/c = beta/c(+1) * (alpha*exp(a(+1))*(k/unit)^(alpha-1) + 1 - delta)",
            "c + k = unit*exp(a)*(k(-1)/unit)^alpha + (1-delta)*k(-1)",
            "a = rho*a(-1) + e",
        ],
        growth.parameters | {"unit": unit},
        growth.shocks,
        guess={"c": unit, "k": 20 * unit},
    )
    ours, usual = (m.solve().irf("e", variables=["c", "k"], percent=True) for m in (scaled, growth))
    np.testing.assert_allclose(ours, usual, rtol=1e-8)


def random_matrix(random, n, radius):
    matrix = random.normal(size=(n, n)) * (random.random(n) < 0.7)
    return matrix * radius / max(np.abs(np.linalg.eigvals(matrix)).max(), 0.2)


def planted(seed, backward, forward):
    """Build M (I - F/L)(I - P L) y = M (I - F P) Q e, whose solution is y = P y(-1) + Q e."""
    random = np.random.default_rng(seed)
    n = int(random.integers(2, 8))
    P, F = random_matrix(random, n, 0.95), random_matrix(random, n, 0.95)
    for matrix, radius in ((P, backward), (F, forward)):
        if radius:
            matrix[:, 0], matrix[0] = 0, 0
            matrix *= 0.9 / max(np.abs(np.linalg.eigvals(matrix)).max(), 0.9)
            matrix[0, 0] = radius
    Q, M = random.normal(size=(n, 2)), random.normal(size=(n, n))
    blocks = {"(+1)": -M @ F, "": M @ (np.eye(n) + F @ P), "(-1)": -M @ P}
    loads = (M @ Q).tolist()
    equations = [
        " + ".join(
            f"{value!r}*y{j}{date}"
            for date, block in blocks.items()
            for j, value in enumerate(block[i].tolist())
            if value
        )
        + f" = {loads[i][0]!r}*e0 + {loads[i][1]!r}*e1"
        for i in range(n)
    ]
    return mf.Model(equations, shocks={"e0": 1, "e1": 2}), P, Q * [1, 2]


@pytest.mark.parametrize("seed", range(60))
def test_random_models_with_planted_solutions(seed):
    model, P, Q = planted(seed, None, None)
    solution, order = model.solve(), [f"y{j}" for j in range(len(P))]
    for j, shock in enumerate(["e0", "e1"]):
        expected = [np.linalg.matrix_power(P, t) @ Q[:, j] for t in range(8)]
        np.testing.assert_allclose(solution.irf(shock, 8)[order], expected, rtol=1e-7, atol=1e-8)
    variance = np.linalg.solve(np.eye(P.size) - np.kron(P, P), (Q @ Q.T).ravel()).reshape(P.shape)
    table = solution.moments(order)
    np.testing.assert_allclose(table.variance, np.diag(variance), rtol=1e-7)
    persistence = np.diag(P @ variance) / np.diag(variance)
    np.testing.assert_allclose(table["autocorrelation 1"], persistence, atol=1e-7)


@pytest.mark.parametrize("seed", range(20))
def test_random_models_with_a_planted_fault(seed):
    with pytest.raises(mf.DeterminacyError, match="no stable solution"):
        planted(seed, 1.1, None)[0].solve()
    with pytest.raises(mf.DeterminacyError, match="indeterminate"):
        planted(seed, None, 1.1)[0].solve()


@pytest.mark.parametrize(
    ("equations", "phrases"),
    [
        (
            "z(+1) = 0.9*z + e; x = z",
            ["indeterminate", "0 roots outside", "1 forward-looking variable", "z(-1)", "'1'"],
        ),
        ("x = z; z = 1.2*z(-1) + e", ["no stable", "1 root outside", "'2', z is 1.2 times"]),
        ("x = 2*x(+1); z = 2*z(-1) + e", ["rank condition"]),
        ("w = e; x + y = w; 2*x + 2*y = 2*w", ["lies in '2', '3'", "x, y undetermined"]),
    ],
)
def test_diagnosis(equations, phrases):
    with pytest.raises(mf.DeterminacyError) as error:
        mf.Model(equations, shocks={"e": 1}).solve()
    for phrase in phrases:
        assert phrase in str(error.value)


def test_the_taylor_principle_is_not_taken_for_a_timing_slip():
    model = mf.Model(
        ["y = y(+1) - (i - pi(+1))", "pi = 0.99*pi(+1) + 0.1*y", "i = phi*pi + e"],
        {"phi": 1.01},
        {"e": 1},
    )
    assert model.solve().irf("e").y[0] == pytest.approx(-1 / 1.101)
    with pytest.raises(mf.DeterminacyError, match="responds too weakly") as error:
        model.with_parameters(phi=0.99).solve()
    assert "free to jump" not in str(error.value)


def test_bounds_at_the_steady_state(driven):
    with pytest.raises(mf.ModelError, match="kink of max"):
        driven("r = max(0, z)").solve()
    with pytest.warns(mf.ModelWarning, match="binds in the steady state"):
        driven("n = -1 + z", "r = max(0, n)").solve()
