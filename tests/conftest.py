import os

import pytest

import macrofrictions as mf


@pytest.fixture
def growth():
    """The stochastic growth model."""
    return mf.Model(
        {
            "Euler": "1/c = beta/c(+1) * (alpha*exp(a(+1))*k^(alpha-1) + 1 - delta)",
            "resources": "c + k = exp(a)*k(-1)^alpha + (1-delta)*k(-1)",
            "technology": "a = rho*a(-1) + e",
        },
        parameters={"alpha": 0.33, "beta": 0.99, "delta": 0.025, "rho": 0.9},
        shocks={"e": 0.01},
    )


@pytest.fixture
def driven():
    """Make a model from some equations, with z = 0.5*z(-1) + e added."""

    def make(*equations, **parameters):
        return mf.Model([*equations, "z = 0.5*z(-1) + e"], parameters, {"e": 1})

    return make


@pytest.fixture(scope="session")
def lacking():
    """Skip a test that needs an outside program, unless skips are forbidden."""

    def stop(reason):
        if os.environ.get("MACROFRICTIONS_NO_SKIPS"):
            pytest.fail(reason)
        pytest.skip(reason)

    return stop
