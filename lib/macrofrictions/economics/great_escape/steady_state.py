"""The steady state of section B.6.1, in closed form."""

import math
from collections.abc import Mapping

from ...errors import SteadyStateError


def price_and_rent(p: Mapping[str, float]) -> tuple[float, float]:
    """Return q and the rent of capital.

    Entrepreneurs' funds must pay for replacing worn capital, which makes the rent a falling
    line in q (A-57). Putting that line into the value of equity (A-58) leaves a quadratic.
    We take its smaller root: at the larger one the rent is negative.
    """
    share, theta, kept, phi = p["varkappa"], p["theta"], 1 - p["delta"], p["phi_bar"]
    funds = share * (1 + (p["b_y"] - p["g_y"]) / p["alpha"])
    top, slope = p["delta"] / funds, (p["delta"] * theta + share * kept * phi) / funds
    unsold = share * kept * (1 - phi)
    a = (kept - slope) * (share - theta) - unsold + theta / p["beta"]
    b = top * (share - theta) + (kept - slope) * (1 - share) + unsold - 1 / p["beta"]
    c = top * (1 - share)
    q = 2 * c / (math.sqrt(b * b - 4 * a * c) - b) if b * b >= 4 * a * c else math.nan
    if not (q > 0 and theta * q < 1 and top > slope * q):
        raise SteadyStateError(
            "There is no price of equity at which entrepreneurs can just replace worn capital. "
            "Move phi_bar, theta, varkappa and b_y back towards their calibrated values."
        )
    return q, top - slope * q


def steady_state(p: Mapping[str, float]) -> dict[str, float]:
    """Return every variable, with the calibrated parameters."""
    q, r_k = price_and_rent(p)
    alpha, beta, p_m = p["alpha"], p["beta"], 1 - 1 / p["theta_p"]
    premium = p["varkappa"] * (q - 1) / (1 - p["theta"] * q)
    R = 1 / (beta * (1 + premium))
    if p["R_min"] > R:
        raise SteadyStateError(
            f"With stable prices the steady-state interest rate would be {R:.5g}, below its bound. "
            "Make assets more liquid, or remove the bound with R_min=0."
        )

    # First per hour. Profits are zero, so capital earns the share alpha of output.
    k = (alpha * p_m / r_k) ** (1 / (1 - alpha))
    y = r_k * k / alpha
    w, c = (1 - alpha) * y, (1 - p["g_y"]) * y - p["delta"] * k
    if c <= 0:
        raise SteadyStateError("Investment and spending leave nothing to consume: lower g_y.")
    l = (w * (1 - 1 / p["theta_w"]) / (p["chi"] * c ** p["sigma"])) ** (1 / (p["xi"] + p["sigma"]))
    k, y, c = k * l, y * l, c * l

    marginal, b, g = c ** -p["sigma"], p["b_y"] * y, p["g_y"] * y
    tau = (R - 1) * b + g
    sales = marginal * y / (1 - beta * p["iota_p"])
    pay = marginal * w * l / (1 - beta * p["iota_w"])
    ones = ["p_i", "Pi", "G_p", "p_star", "Delta_p", "pi_w", "G_w", "w_star", "a"]
    return {
        **dict.fromkeys(ones, 1.0),
        **dict.fromkeys(["f", "f_x", "n_g", "m"], 0.0),
        **dict(y=y, y_m=y, c=c, i=p["delta"] * k, g=g, k=k, k_in=k, n=k, l=l, w=w, b=b, tau=tau),
        **dict(q=q, r_k=r_k, d=r_k, p_m=p_m, R=R, r=R, Lambda=premium, phi=p["phi_bar"]),
        **dict(F_p=sales, D_p=p_m * sales, F_w=pay, D_w=(1 - 1 / p["theta_w"]) * pay),
        **dict(R_bar=R, tau_bar=tau, Phi=(1 / p_m - 1) * y),
        "psi_k": 4 * p["purchases"] * y / (q * p["crisis"]),
        "lambda": marginal,
    }
