"""The steady state of section C, in closed form, with output equal to one."""

import math
from collections.abc import Mapping

from ...errors import SteadyStateError


def steady_state(p: Mapping[str, float]) -> dict[str, float]:
    """Return every variable, with the calibrated parameters."""
    if not (0 < p["omega_u"] < 1 and 0 < p["chi_wu"] < 1):
        raise SteadyStateError(
            "Both kinds of household must exist: keep omega_u and chi_wu strictly between 0 and 1. "
            "To make purchases neutral, set zeta_slope to zero."
        )
    alpha, mu, p_m = p["alpha"], p["mu_bar"], 1 - 1 / p["theta_p"]
    shares = {"u": p["omega_u"], "r": 1 - p["omega_u"]}
    betas = {"u": p["beta_u"], "r": p["beta_u"] / (1 + p["zeta_bar"])}
    marginals = {"u": p["lambda_ratio"], "r": 1.0}
    average = sum(shares[j] * marginals[j] for j in "ur")
    M = sum(shares[j] * betas[j] * marginals[j] for j in "ur") / (mu * average)

    r_k = 1 / M - 1 + p["delta"]
    k_in = alpha * p_m / r_k
    l = math.pow(k_in, -alpha / (1 - alpha))
    w, i = (1 - alpha) * p_m / l, (mu - 1 + p["delta"]) * k_in
    c_r = (1 - i - p["g_y"]) / (shares["u"] * p["c_ratio"] + shares["r"])
    values = {
        **dict.fromkeys(["y", "u", "q", "p_star", "G_w", "chi_p", "chi_c", "chi_w", "a_i"], 1.0),
        **dict(r_k=r_k, k_in=k_in, k=mu * k_in, l=l, w=w, i=i, g=p["g_y"], p_m=p_m, M=M, s=0.0),
        **dict(mu=mu, x=mu, growth=mu, Pi=p["Pi_star"], beta_r=betas["r"]),
        "lambda": average,
    }

    for j, c, weight in (("u", p["c_ratio"] * c_r, p["chi_wu"]), ("r", c_r, 1 - p["chi_wu"])):
        beta, marginal, h, theta_w = betas[j], marginals[j], p["h"], p["theta_w"]
        reset = math.pow(weight / shares[j], 1 / (1 - theta_w))
        sales = marginal / (1 - beta * p["iota_p"])
        pay = marginal * w * l / (1 - beta * p["iota_w"])
        toil = (1 - 1 / theta_w) * reset ** (1 + theta_w * p["xi"]) * pay
        values |= {f"c_{j}": c, f"lambda_{j}": marginal, f"w_{j}": reset}
        values |= {f"F_p{j}": sales, f"D_p{j}": p_m * sales, f"F_w{j}": pay, f"D_w{j}": toil}
        values[f"eta_{j}"] = marginal * math.pow((1 - h) * c, p[f"sigma_{j}"]) / (1 - beta * h)
        values[f"chi_{j}"] = toil * (1 - beta * p["iota_w"]) / l ** (1 + p["xi"])
    return values | _debt(p)


def _debt(p: Mapping[str, float]) -> dict[str, float]:
    R = p["mu_bar"] * p["Pi_star"] / p["beta_u"]
    R_L, decay = R * (1 + p["zeta_bar"]), 1 - 1 / p["T_L"]
    P_L = p["T_L"] / R_L
    b = 1 / (1 + p["ratio_bar"] / P_L)
    v_L = p["ratio_bar"] * b
    surplus = (R * b + R_L * v_L) / (p["mu_bar"] * p["Pi_star"]) - b - v_L
    return {
        **dict(R=R, R_E=R, R_L=R_L, P_L=P_L, kappa=decay * R_L, kappa_E=decay * R),
        **dict(b=b, v_L=v_L, b_L=v_L / P_L, debt_ratio=p["ratio_bar"], tau=p["g_y"] + surplus),
        **dict(zeta=p["zeta_bar"], zeta_hat=0.0, v_bar=v_L, s_bar=surplus),
        **dict.fromkeys(["premium", "slope"], math.log(R_L / R)),
    }
