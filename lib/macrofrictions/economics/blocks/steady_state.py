"""The steady state of the standard blocks, given what the market for capital implies."""

from collections.abc import Mapping

from ...errors import SteadyStateError


def output_per_capital(p: Mapping[str, float], r_k: float) -> float:
    """Return y/k_in. Capital earns the share alpha of sales net of the markup."""
    return r_k / (p["alpha"] * (p["theta_p"] - 1) / p["theta_p"])


def standard_steady_state(
    p: Mapping[str, float], *, beta: float, R: float, r_k: float, investment_rate: float
) -> dict[str, float]:
    """Return the blocks' variables, and the weight `chi` at which hours equal `l_target`.

    A model's own treatment of capital supplies the discount factor, the policy rate, the
    cash flow per unit of capital and i/k_in. Everything else follows from those.
    """
    alpha, mu, hours, h = p["alpha"], p["mu_bar"], p["l_target"], p["h"]
    p_m = (p["theta_p"] - 1) / p["theta_p"]
    if r_k <= 0 or min(p["theta_p"], p["theta_w"]) <= 1 or not 0 < alpha < 1 or hours <= 0:
        raise SteadyStateError(
            f"A steady state needs a positive return on capital (it is {r_k:.3g}), positive "
            "hours, alpha between 0 and 1, and theta_p and theta_w above 1."
        )
    k_in = hours * output_per_capital(p, r_k) ** (1 / (alpha - 1))
    y, i = output_per_capital(p, r_k) * k_in, investment_rate * k_in
    g, b, r = p["g_y"] * y, p["b_y"] * y, R / p["Pi_star"]
    c = y - g - i
    if c * (1 - h / mu) <= 0:
        raise SteadyStateError(
            f"Consumption net of habit is not positive: c/y is {c / y:.3g} and h is {h:g}. "
            "Lower g_y or h."
        )
    lam = (1 - beta * h / mu) / ((1 - h / mu) * c * (1 + p["tau_p"]))
    w = (1 - alpha) * p_m * y / hours
    w_h = w * (p["theta_w"] - 1) / p["theta_w"]
    F_p = lam * y / (1 - beta * p["iota_p"])
    F_w = lam * w * hours / (1 - beta * p["iota_w"])
    ones = ["a", "u", "p_i", "p_star", "w_star", "G_p", "G_w", "Delta_p", "Delta_w"]
    return {
        **dict.fromkeys([*ones, "chi_p", "chi_w"], 1.0),
        **dict.fromkeys(["s", "f", "f_x", "beta_hat", "g_hat", "b_hat"], 0.0),
        **dict(y=y, y_m=y, c=c, i=i, g=g, b=b, k_in=k_in, k=k_in * mu * p["Upsilon"]),
        **dict(l=hours, l_h=hours, w=w, w_h=w_h, p_m=p_m, r_k=r_k),
        **dict(R=R, r=r, M=beta / mu, Pi=p["Pi_star"], mu=mu, pi_w=mu, x=mu * p["Upsilon"]),
        **dict(F_p=F_p, D_p=p_m * F_p, F_w=F_w, D_w=w_h / w * F_w),
        "lambda": lam,
        "tau": (r / mu - 1) * b + g - p["tau_w"] * w * hours - p["tau_p"] * c,
        "chi": (1 - p["tau_w"]) * w_h * lam / hours ** p["xi"],
    }
