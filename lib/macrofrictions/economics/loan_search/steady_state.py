"""The steady state: one root, for the loan rate, and the rest in closed form."""

import math
from collections.abc import Mapping

from scipy.optimize import brentq

from ...errors import SteadyStateError

Values = dict[str, float]


def steady_state(p: Mapping[str, float]) -> Values:
    """Return every variable, with the calibrated parameters."""
    loans = _loan_rates(p)
    firm = _firm(p, loans)
    ones = ["u", "q", "x", "a", "a_i", "Pi", "G_p", "G_w", "pi_w", "w_star"]
    return {
        **dict.fromkeys(ones, 1.0),
        **dict(s=0.0, m=0.0, M=p["beta"], G_y=1 / (1 - p["g_y"])),
        **dict(gamma_x=p["gamma_bar"], vartheta=p["vartheta_bar"]),
        **loans,
        **firm,
        **_household(p, firm),
        **_bank(p, loans, firm),
    }


def _loan_rates(p: Mapping[str, float]) -> Values:
    """Find the loan rate at which the spread gives the bank its share of the gains."""
    R, cash = 1 / p["beta"], 1 / (1 + p["tau_c"])
    share = p["vartheta_bar"] / (1 - p["vartheta_bar"]) * cash * p["kappa_L"]
    idle = p["assets_target"] - 1

    def repaid(rate: float) -> float:
        return (rate - 1) / (math.pow(rate, p["T"]) - 1)

    def excess(rate: float) -> float:
        x = repaid(rate)
        return rate - R - share * x * (1 - p["beta"] * (1 - x - x / idle))

    if not (R > 1 and idle > 0 and excess(R) < 0 < excess(R + 1)):
        raise SteadyStateError(
            "No loan rate splits the gains as the bargain requires. Keep beta below one, "
            "vartheta_bar between 0 and 1, kappa_L positive and assets_target above one."
        )
    rate = brentq(excess, R, R + 1, xtol=1e-15)
    x = repaid(rate)
    return {
        **dict(R=R, r_e=R, R_L=rate, r_L=rate, spread=math.log(rate / R)),
        **dict(x_L=x, z_L=1 - x, F=x / idle, V=share * x, lambda_f=cash),
    }


def _firm(p: Mapping[str, float], loans: Values) -> Values:
    alpha, delta, tax, l = p["alpha"], p["delta"], p["tau_c"], p["l_target"]
    x, z, cash, net = loans["x_L"], loans["z_L"], loans["lambda_f"], loans["r_L"] - 1
    discount, p_m, debt = p["beta"] * z, 1 - 1 / p["theta_p"], p["loans_target"]
    search = p["kappa_L"] * x
    eta = discount * (x + net + cash * (search * (x / 2 + z) - net)) - cash * search
    y_k = (1 - discount * (1 - delta + cash * tax * delta)) / (
        discount * alpha * p_m * (cash - eta) + (1 + debt) * eta
    )
    k = l * math.pow(y_k, 1 / (alpha - 1))
    y, i = y_k * k, delta * k
    w, L = (1 - eta / cash) * (1 - alpha) * p_m * y / l, debt * y
    costs, g, zeta = search * x / 2 * L, p["g_y"] * y, (1 + debt) * y_k
    d = (y - w * l + tax * delta * k - net * L - costs) / (1 + tax) - i
    return {
        **dict(y=y, k=k, i=i, l=l, w=w, L=L, g=g, c=y - i - g - costs, costs=costs, p_m=p_m),
        **dict(d=d, d_bar=d, eta=eta, zeta=zeta, zeta_bar=zeta),
        "theta_u": (1 - eta / cash) * alpha * p_m * y_k,
    }


def _household(p: Mapping[str, float], firm: Values) -> Values:
    beta, h, xi, gamma, l = p["beta"], p["h"], p["xi"], p["gamma_bar"], firm["l"]
    X, w_h = (1 - h) * firm["c"], (1 - 1 / p["theta_w"]) * firm["w"]
    lasting = 1 / (1 - beta * (1 - gamma))
    wage = (1 - beta * h) * w_h
    chi = wage / ((1 + xi) * l**xi * X + wage * gamma * lasting * l ** (1 + xi))
    toil = chi * l ** (1 + xi)
    U = X * (1 - toil)
    felt = math.pow(U, -p["sigma"])
    marginal = (1 - beta * h) * felt * (1 - gamma * lasting * toil)
    pay = marginal * firm["w"] * l / (1 - beta * p["iota_w"])
    return {
        **dict(X=X, U=U, w_h=w_h, chi=chi, chi_bar=chi, eta_x=lasting * toil * felt),
        **dict(F_w=pay, D_w=(1 - 1 / p["theta_w"]) * pay),
        "lambda": marginal,
    }


def _bank(p: Mapping[str, float], loans: Values, firm: Values) -> Values:
    L, phi, R, varpi = firm["L"], p["leverage_target"], loans["R"], p["varpi"]
    A, S, new = p["assets_target"] * L, p["applications_target"] * firm["y"], loans["x_L"] * L
    r_A = (loans["r_L"] * L + R * (A - L)) / A
    kept = 1 / (phi * (r_A - R) + R)
    Omega = kept * (1 - p["theta_b"]) / (1 - p["beta"] * p["theta_b"])
    return {
        **dict(A=A, MS=A - L, N=A / phi, D=(A - A / phi) / (1 - p["req"]), phi=phi, r_A=r_A),
        **dict(S=S, Q=new / S, Omega=Omega, tau_b=1 - kept, omega_d=p["beta"] * Omega / phi),
        "Xi": new / (math.pow(A - L, varpi) * math.pow(S, 1 - varpi)),
    }
