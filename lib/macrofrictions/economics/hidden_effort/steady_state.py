"""The calibration of sections D.3 and D.4: hidden effort and no cap, in closed form."""

import math
from collections.abc import Mapping


def steady_state(p: Mapping[str, float]) -> dict[str, float]:
    """Return every variable, with the calibrated parameters."""
    economy = _economy(p)
    return economy | _banks(p, economy)


def _economy(p: Mapping[str, float]) -> dict[str, float]:
    """Projects yield one on average and earn the safe rate, as if there were no friction."""
    alpha, beta, mu, p_m = p["alpha"], p["beta"], p["mu"], 1 - 1 / p["theta_p"]
    growth, R = mu * p["Upsilon"], mu * p["Pi_star"] / beta
    r_k = growth / beta - 1 + p["delta"]

    # First per hour. The fixed cost absorbs the markup.
    k_in = math.pow(alpha * p_m / r_k, 1 / (1 - alpha))
    y, i = p_m * k_in**alpha, (growth - 1 + p["delta"]) * k_in
    w, c = (1 - alpha) * y, (1 - p["g_y"]) * y - i
    habit = (mu - beta * p["h"]) / (mu - p["h"])
    l = math.pow((1 - 1 / p["theta_w"]) * w * habit / (p["chi"] * c), 1 / (1 + p["xi"]))
    k_in, y, i, c = k_in * l, y * l, i * l, c * l

    sales = habit / c * y / (1 - beta * p["iota_p"])
    pay = habit / c * w * l / (1 - beta * p["iota_w"])
    ones = ["u", "q", "Q", "G_p", "p_star", "Delta_p", "G_w", "w_star", "Delta_w"]
    return {
        **dict.fromkeys(ones, 1.0),
        **dict(y=y, y_z=y, c=c, i=i, k_in=k_in, k=growth * k_in, l=l, l_h=l, w=w, s=0.0),
        **dict(r_k=r_k, p_m=p_m, R=R, R_k=R, Pi=p["Pi_star"], M=beta / mu, x=growth, pi_w=mu),
        **dict(F_p=sales, D_p=p_m * sales, F_w=pay, D_w=(1 - 1 / p["theta_w"]) * pay),
        **dict(g=p["g_y"] * y, Phi=(1 / p_m - 1) * y),
        "lambda": habit / c,
    }


def _banks(p: Mapping[str, float], economy: Mapping[str, float]) -> dict[str, float]:
    R, phi, slope, A = economy["R"], p["leverage_target"], p["b_bar"], economy["k"]
    N, marginal = A / phi, economy["lambda"]
    chance = 1 / (1 + (p["dispersion_target"] / R) ** 2)  # (76)
    R_g = R + p["spread_target"]
    R_b = (R - chance * R_g) / (1 - chance)
    z_b = R_b / R * (1 - 1 / phi)  # (73)
    effort = slope * marginal * N / (p["beta"] * chance)  # (78)
    leak = marginal * slope * (R_g - R_b) * (A - N) / (p["beta"] * R)
    eta = -leak / (1 - leak * slope / chance)  # (82) and (83)
    T = (1 - p["theta_bar"] / p["beta"]) * N
    return {
        **dict(A=A, N=N, D=A - N, phi=phi, T=T, T_bar=T, theta_b=p["theta_bar"]),
        **dict(p=chance, effort=effort, a_bar=chance - slope * effort),
        **dict(z_b=z_b, z_g=(1 - (1 - chance) * z_b) / chance, R_g=R_g, R_b=R_b),
        **dict(eta=eta, nu=-eta * marginal * slope / chance),
        **dict(spread=p["spread_target"], dispersion=p["dispersion_target"]),
    }
