"""Table 3: the priors, and the posterior means and standard deviations."""

import math
from functools import partial
from typing import NamedTuple

from ...estimation.priors import Prior


class Estimate(NamedTuple):
    prior: Prior
    mean: float
    sd: float


# The table does not say which inverse gamma it means. We assume the one that Dynare defaults to.
gamma, beta, normal = (partial(Prior, family) for family in ("gamma", "beta", "normal"))
inverse_gamma = partial(Prior, "inverse_gamma_1")
SIZE, SPILLOVER = inverse_gamma(0.005, 0.15), Prior("uniform", 0, 1 / math.sqrt(3))

ESTIMATES = {
    "xi": Estimate(gamma(2, 0.75), 0.118, 0.044),
    "gamma_bar": Estimate(beta(0.5, 0.15), 0.028, 0.007),
    "h": Estimate(beta(0.5, 0.15), 0.313, 0.04),
    "psi_u": Estimate(beta(0.5, 0.15), 0.923, 0.03),
    "f_xx": Estimate(normal(4, 1.5), 5.402, 0.722),
    "phi_p_inverse": Estimate(inverse_gamma(0.1, 0.3), 0.02, 0.003),
    "phi_w": Estimate(beta(0.66, 0.15), 0.594, 0.03),
    "lambda_p": Estimate(gamma(0.2, 0.05), 0.294, 0.041),
    "lambda_w": Estimate(gamma(0.2, 0.05), 0.137, 0.036),
    "gamma_p": Estimate(beta(0.5, 0.15), 0.172, 0.067),
    "gamma_w": Estimate(beta(0.5, 0.15), 0.417, 0.142),
    "nu_d": Estimate(beta(0.15, 0.1), 0.1, 0.067),
    "kappa_L": Estimate(normal(5, 0.5), 6.99, 0.392),
    "vartheta_bar": Estimate(beta(0.5, 0.15), 0.027, 0.004),
    "r_i": Estimate(beta(0.78, 0.1), 0.541, 0.049),
    "r_pi": Estimate(gamma(1.7, 0.5), 1.93, 0.543),
    "r_y": Estimate(gamma(0.125, 0.1), 1.68, 0.188),
    "r_s": Estimate(beta(0.5, 0.15), 0.532, 0.147),
    "rho_a": Estimate(beta(0.6, 0.2), 0.943, 0.016),
    "rho_zeta": Estimate(beta(0.6, 0.2), 0.983, 0.005),
    "rho_m": Estimate(beta(0.5, 0.2), 0.731, 0.061),
    "rho_i": Estimate(beta(0.6, 0.2), 0.639, 0.044),
    "rho_g": Estimate(beta(0.6, 0.2), 0.855, 0.025),
    "rho_chi": Estimate(beta(0.5, 0.2), 0.639, 0.041),
    "rho_gamma": Estimate(beta(0.5, 0.2), 0.375, 0.032),
    "rho_vartheta": Estimate(beta(0.5, 0.2), 0.787, 0.02),
    "rho_ga": Estimate(SPILLOVER, -0.061, 0.018),
    "rho_za": Estimate(SPILLOVER, -0.002, 0.007),
    "sigma_a": Estimate(SIZE, 0.0047, 0.0003),
    "sigma_zeta": Estimate(SIZE, 0.0027, 0.0002),
    "sigma_m": Estimate(SIZE, 0.0056, 0.0011),
    "sigma_i": Estimate(SIZE, 0.0486, 0.0088),
    "sigma_g": Estimate(SIZE, 0.0032, 0.0002),
    "sigma_chi": Estimate(SIZE, 0.0378, 0.0044),
    "sigma_gamma": Estimate(SIZE, 0.0521, 0.0071),
    "sigma_vartheta": Estimate(SIZE, 1.6611, 0.2537),
}
