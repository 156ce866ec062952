"""Price setters: retailers who buy the intermediate good and sell their own variety of it."""

from ..notation import extended, named, read_block

# Each period a retailer keeps its price, indexed, with probability iota_p.
CALVO_PRICES = read_block(
    {
        "price indexation": "G_p = Pi/(Pi(-1)^gamma_p*Pi_star^(1 - gamma_p))",
        "reset price": "p_star = theta_p/(theta_p - 1)*D_p/F_p",
        "price setters' costs": "D_p"
        " = lambda*chi_p*p_m*y + beta*exp(beta_hat)*iota_p*G_p(+1)^theta_p*D_p(+1)",
        "price setters' sales": "F_p"
        " = lambda*y + beta*exp(beta_hat)*iota_p*G_p(+1)^(theta_p - 1)*F_p(+1)",
        "price index": "1 = (1 - iota_p)*p_star^(1 - theta_p) + iota_p*G_p^(theta_p - 1)",
        "price dispersion": "Delta_p"
        " = (1 - iota_p)*p_star^(-theta_p) + iota_p*G_p^theta_p*Delta_p(-1)",
        "final output": "y = y_m/Delta_p",
        "price markup": "log(chi_p) = rho_chi_p*log(chi_p(-1)) + e_chi_p",
    }
)

# Every retailer can change its price, at a cost that is quadratic in the gap from indexation.
ROTEMBERG_PRICES = read_block(
    {
        "price indexation": CALVO_PRICES["price indexation"],
        "price setting": "phi_p*G_p*(G_p - 1) = 1 - theta_p + theta_p*chi_p*p_m"
        " + M(+1)*mu(+1)*y_m(+1)/y_m*phi_p*G_p(+1)*(G_p(+1) - 1)",
        "final output": "y = (1 - phi_p/2*(G_p - 1)^2)*y_m",
        "price markup": CALVO_PRICES["price markup"],
    },
    extended([], [named("phi_p", "cost of changing a price")]),
)
