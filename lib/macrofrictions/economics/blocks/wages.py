"""Unions, which sell differentiated labour at wages that they reset now and then."""

from ..notation import read_block

# A union buys hours from households at w_h, and keeps its wage with probability iota_w.
UNIONS = read_block(
    {
        "wage growth": "pi_w = mu*w/w(-1)",
        "wage indexation": "G_w = pi_w*Pi"
        "/(mu(-1)^gamma_mu*mu_bar^(1 - gamma_mu)*Pi(-1)^gamma_w*Pi_star^(1 - gamma_w))",
        "reset wage": "w_star = theta_w/(theta_w - 1)*D_w/F_w",
        "unions' costs": "D_w"
        " = lambda*chi_w*w_h*l + beta*exp(beta_hat)*iota_w*G_w(+1)^theta_w*D_w(+1)",
        "unions' sales": "F_w"
        " = lambda*w*l + beta*exp(beta_hat)*iota_w*G_w(+1)^(theta_w - 1)*F_w(+1)",
        "wage index": "1 = (1 - iota_w)*w_star^(1 - theta_w) + iota_w*G_w^(theta_w - 1)",
        "wage dispersion": "Delta_w"
        " = (1 - iota_w)*w_star^(-theta_w) + iota_w*G_w^theta_w*Delta_w(-1)",
        "effective hours": "l = l_h/Delta_w",
        "wage markup": "log(chi_w) = rho_chi_w*log(chi_w(-1)) + e_chi_w",
    }
)

# A union whose own members work whatever hours its wage attracts. Their marginal disutility
# rises with those hours, which makes the union slower to move its wage away from the others'.
MEMBER_UNIONS = read_block(
    {
        **UNIONS,
        "reset wage": "w_star^(1 + theta_w*xi) = theta_w/(theta_w - 1)*D_w/F_w",
        "unions' costs": "D_w = chi_w*chi*l^(1 + xi)/(1 - tau_w)"
        " + beta*exp(beta_hat)*iota_w*G_w(+1)^(theta_w*(1 + xi))*D_w(+1)",
    }
)
