"""The steady state and the calibrated parameters, by the steps of appendix A.3.

Given the Pareto index nu, the targets determine every price and every other parameter. One
equation is left over: investment must keep capital on its trend. The paper iterates on that
equation in the cut-off (C.22), but the iteration diverges, so we bracket its root instead.
We search over nu because each nu gives one cut-off, while a cut-off can come from two.
"""

import math
from collections.abc import Mapping
from functools import lru_cache

from scipy.optimize import brentq

from ...errors import SteadyStateError
from ..blocks.steady_state import output_per_capital, standard_steady_state


def given_tail(p: Mapping[str, float], nu: float) -> dict[str, float]:
    """Return what the targets imply for a trial nu. Quantities are per unit of k_in."""
    n, survival = p["frequency_target"], 1 - p["delta_target"]
    r, cy = p["R_target"] / p["Pi_star"], p["r_omega_target"] + p["r_psi_target"]

    eps_min = 1 - 1 / nu  # mean efficiency is one
    eps_invest = eps_min * n ** (-1 / nu)  # a share n of firms invest
    Lambda = n / (nu - 1)
    M = 1 / (r * (1 + Lambda))  # bonds are willingly held
    carry = M * survival / p["Upsilon"]
    omega = 1 - p["r_omega_target"] / (carry * Lambda)

    def safety_premium(quality: float) -> float:
        return (
            carry
            * omega
            * (Lambda - n * quality**nu * (1 / (nu - 1) + (1 + Lambda) * (1 - quality)))
        )

    # The premium falls from carry*omega*Lambda to zero as market quality rises from 0 to 1.
    psi_star = brentq(lambda x: safety_premium(x) - p["r_psi_target"], 0, 1, xtol=1e-15)
    n_sell = n * psi_star**nu
    psi = 1 / (1 + n_sell * (1 - psi_star) / psi_star)
    gamma = 1 - survival / psi

    q = 1 / eps_invest
    p_k, R_k = psi_star * q, r * (1 + cy)
    r_k = q * (p["Upsilon"] * R_k - survival)
    bonds = (
        r
        * p["b_y"]
        * output_per_capital(p, r_k)
        / (p["mu_bar"] * p["Upsilon"] ** (1 - p["bond_fix"]))
    )
    cash = bonds + r_k + omega * (1 - psi) * (1 - gamma) * p_k
    sale = omega * survival * p_k
    return {
        **dict(beta=M * p["mu_bar"], gamma=gamma, nu=nu, eps_min=eps_min),
        **dict(omega_bar=omega, omega=omega, psi_bar=psi, psi=psi, psi_star=psi_star),
        **dict(eps_invest=eps_invest, n_invest=n, Lambda_invest=Lambda),
        **dict(eps_sell=1 / p_k, n_sell=n_sell, Lambda_sell=n_sell / (nu - 1)),
        **dict(q=q, p_k=p_k, r_k=r_k, R_k=R_k, cy=cy, cash=cash, sale=sale),
        "omega_star": omega * ((1 - psi) * (1 - gamma) + survival * n_sell / n),
    }


def capital_gap(p: Mapping[str, float], nu: float) -> float:
    """Return new capital less what growth and depreciation require, per unit of k_in."""
    v = given_tail(p, nu)
    by_cash = v["eps_invest"] * v["n_invest"] * v["cash"]
    by_sale = v["eps_sell"] * v["n_sell"] * v["sale"]
    required = p["mu_bar"] * p["Upsilon"] - 1 + p["delta_target"]
    return nu / (nu - 1) * (by_cash + by_sale) - required


def tail_range(p: Mapping[str, float]) -> tuple[float, float]:
    """Return the values of nu between which to search.

    Below the first, the cut-off would fall as the tail thickens: that is the other branch.
    Above the second, cash has too little option value to pay the targeted premia.
    """
    n, premia = p["frequency_target"], (p["r_omega_target"], p["r_psi_target"])
    if not (0 < n < 1 / math.e and min(premia) > 0 and 0 < p["delta_target"] < 1):
        raise SteadyStateError(
            "The calibration needs positive r_omega_target and r_psi_target, delta_target "
            "between 0 and 1, and frequency_target between 0 and 0.36. For an economy without "
            "a friction, call without_targets() and then set omega_bar or psi_bar."
        )
    share = sum(premia) * p["Upsilon"] * p["R_target"] / (p["Pi_star"] * (1 - p["delta_target"]))
    return math.log(n) / (1 + math.log(n)), 1 + n * (1 / share - 1) * (1 - 1e-9)


# The search depends on these parameters alone. Estimation changes none of them, so the last
# answers are remembered.
SEARCH_INPUTS = (
    "frequency_target", "delta_target", "R_target", "r_omega_target", "r_psi_target",
    "Pi_star", "Upsilon", "mu_bar", "b_y", "bond_fix", "alpha", "theta_p",
)  # fmt: skip


@lru_cache(maxsize=8)
def search(*inputs: float) -> dict[str, float]:
    """Find nu, and return all that it implies."""
    p = dict(zip(SEARCH_INPUTS, inputs, strict=True))
    low, high = tail_range(p)
    if not (low < high and capital_gap(p, low) > 0 > capital_gap(p, high)):
        raise SteadyStateError(
            "No spread of investment efficiency meets these targets while capital stays on "
            "its trend. Move b_y, frequency_target or the premia back towards the paper's values."
        )
    return given_tail(p, brentq(lambda nu: capital_gap(p, nu), low, high, xtol=1e-14))


def steady_state(p: Mapping[str, float]) -> dict[str, float]:
    """Return every variable and the seven calibrated parameters."""
    v = dict(search(*(p[name] for name in SEARCH_INPUTS)))
    investment_rate = v["n_invest"] * v["cash"] + v["n_sell"] * v["sale"]
    v |= standard_steady_state(
        p, beta=v["beta"], R=p["R_target"], r_k=v["r_k"], investment_rate=investment_rate
    )
    return v | {
        **dict(cash=v["cash"] * v["k_in"], sale=v["sale"] * v["k_in"], delta=p["delta_target"]),
        **dict(r_omega=p["r_omega_target"], r_psi=p["r_psi_target"]),
    }
