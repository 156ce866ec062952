"""The crisis experiment, in the units of Table A-1."""

import numpy as np
import pandas as pd

from ...front.model import Model


def report(model: Model, path: pd.DataFrame) -> pd.DataFrame:
    """Convert a path. It loses its last period, since a yield looks one period ahead."""
    ss = model.steady_state
    change = 100 * np.log(path[["y", "c", "i"]] / ss[["y", "c", "i"]])
    value = path.Pi.cumprod() * path.q * path.k_in / (ss.q * ss.k)
    convenience = 1e4 * path.r**4 * ((1 + path.Lambda) ** 4 - 1)
    table = {
        "output": change.y,
        "consumption": change.c,
        "investment": change.i,
        "inflation": 100 * (path.Pi**4 - 1),
        "value of capital": 100 * np.log(value),
        "convenience yield": convenience.shift(-1) - 1e4 * ss.r**4 * ((1 + ss.Lambda) ** 4 - 1),
    }
    return pd.DataFrame(table).iloc[:-1]


def crisis(model: Model) -> pd.DataFrame:
    """Report the path after the fall in resaleability."""
    return report(model, model.perfect_foresight({"e_phi": model.parameters["crisis"]}, 300))


def with_rounded_constants(model: Model) -> Model:
    """Put in the steady-state constants as the archived code types them, to five digits.

    It has none for sigma = 2, where we round only the rule's intercept, which matters most.
    """
    deep = model.without_targets()
    if model.parameters["sigma"] != 1:
        return deep.with_parameters(R_bar=round(model.parameters["R_bar"], 4))
    equations = {
        "policy rule": "R = max(R_min, R_bar*Pi^psi_pi*(y/2.6779)^psi_y*exp(m))",
        "tax rule": "tau = tau_bar + psi_tau*(r*b(-1) - R_bar*b_y*2.6779 - q*n_g(-1))",
        "adjustment cost": "f = f_xx/2*(i/0.70945 - 1)^2",
        "marginal adjustment cost": "f_x = f_xx*(i/0.70945 - 1)",
        "price of investment goods": "p_i = 1 + f + f_x*i/0.70945",
    }
    psi_k = -4.8064 if model.parameters["purchases"] else 0.0
    constants = dict(R_bar=1.0055, tau_bar=0.023387, Phi=0.26779, psi_k=psi_k)
    return deep.with_equations(equations, constants)
