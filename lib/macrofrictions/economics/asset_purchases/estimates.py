"""The authors' priors and posterior, from the results stored in their replication package."""

from functools import partial
from typing import NamedTuple

from ...estimation.priors import Prior


class Estimate(NamedTuple):
    """A prior, and the posterior's median and its 5th and 95th percentiles."""

    prior: Prior
    median: float
    low: float
    high: float


gamma, beta = partial(Prior, "gamma"), partial(Prior, "beta")
inverse_gamma = partial(Prior, "inverse_gamma_1")

ESTIMATES = {
    "growth_rate": Estimate(gamma(2.5, 0.5), 1.9805, 1.541, 2.451),
    "inflation_rate": Estimate(gamma(2, 0.5), 2.1376, 1.507, 2.824),
    "discount_rate": Estimate(gamma(1, 0.25), 0.4828, 0.328, 0.671),
    "premium_rate": Estimate(gamma(0.75, 0.25), 0.4968, 0.274, 0.808),
    "ratio_bar": Estimate(gamma(1, 0.2), 0.8533, 0.716, 0.971),
    "f_xx": Estimate(gamma(4, 1), 4.7815, 3.376, 6.533),
    "a_uu": Estimate(gamma(0.2, 0.1), 0.2159, 0.099, 0.419),
    "h": Estimate(beta(0.6, 0.1), 0.8020, 0.642, 0.901),
    "sigma_u": Estimate(gamma(2, 1), 3.3548, 1.989, 5.480),
    "sigma_r": Estimate(gamma(2, 1), 2.0825, 0.869, 4.127),
    "zeta_slope": Estimate(gamma(1.5, 1), 0.3274, 0.086, 0.826),
    "omega_u": Estimate(beta(0.7, 0.2), 0.9468, 0.824, 0.993),
    "lambda_ratio": Estimate(gamma(1, 0.5), 1.0730, 0.454, 2.068),
    "c_ratio": Estimate(gamma(1, 0.5), 0.9760, 0.392, 1.975),
    "chi_wu": Estimate(beta(0.6, 0.2), 0.5611, 0.283, 0.819),
    "xi": Estimate(gamma(2, 0.5), 1.9295, 1.252, 2.800),
    "zeta_w": Estimate(beta(0.5, 0.1), 0.7342, 0.629, 0.820),
    "zeta_p": Estimate(beta(0.5, 0.1), 0.9288, 0.912, 0.945),
    "phi_T": Estimate(gamma(1.5, 0.5), 1.2543, 0.689, 2.122),
    "rho_m": Estimate(beta(0.7, 0.1), 0.8565, 0.818, 0.890),
    "phi_pi": Estimate(gamma(1.75, 0.5), 1.5979, 1.371, 1.887),
    "phi_y": Estimate(gamma(0.4, 0.2), 0.3251, 0.249, 0.425),
    "rho_z": Estimate(beta(0.4, 0.2), 0.1430, 0.045, 0.271),
    "rho_i": Estimate(beta(0.75, 0.1), 0.8489, 0.791, 0.900),
    "rho_chi_c": Estimate(beta(0.75, 0.1), 0.9614, 0.939, 0.976),
    "rho_chi_w": Estimate(beta(0.75, 0.1), 0.5074, 0.377, 0.635),
    "rho_L": Estimate(beta(0.8, 0.1), 0.9659, 0.940, 0.988),
    "rho_zeta": Estimate(beta(0.8, 0.1), 0.9426, 0.901, 0.970),
    "rho_g": Estimate(beta(0.75, 0.1), 0.7491, 0.554, 0.894),
    "sigma_z": Estimate(inverse_gamma(0.5, 2), 0.7588, 0.674, 0.863),
    "sigma_chi_p": Estimate(inverse_gamma(0.5, 2), 1.7930, 1.110, 3.160),
    "sigma_i": Estimate(inverse_gamma(0.5, 2), 2.9725, 2.298, 3.866),
    "sigma_chi_c": Estimate(inverse_gamma(0.5, 2), 3.5860, 2.296, 5.890),
    "sigma_chi_w": Estimate(inverse_gamma(0.5, 2), 0.7628, 0.310, 1.998),
    "sigma_L": Estimate(inverse_gamma(0.5, 2), 0.3578, 0.293, 0.466),
    "sigma_tau": Estimate(inverse_gamma(0.5, 2), 0.3457, 0.167, 1.368),
    "sigma_m": Estimate(inverse_gamma(0.25, 2), 0.1161, 0.102, 0.133),
    "sigma_zeta": Estimate(inverse_gamma(0.25, 2), 0.2592, 0.190, 0.369),
    "sigma_g": Estimate(inverse_gamma(0.5, 2), 0.3429, 0.169, 0.762),
}
