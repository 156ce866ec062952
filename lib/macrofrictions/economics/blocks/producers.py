"""Producers of intermediate goods and of investment goods."""

from ..notation import extended, named, read_block

# Competitive producers own their capital, hire labour, and choose how hard to run the capital.
PRODUCTION = read_block(
    {
        "capital in place": "k_in = k(-1)/(mu*Upsilon)",
        "production": "y_m = a*(u*k_in)^alpha*l^(1 - alpha)",
        "labour demand": "w = (1 - alpha)*p_m*y_m/l",
        "utilisation cost": "s = steady_state(r_k)*(exp(sigma_s*(u - 1)) - 1)/sigma_s",
        "utilisation": "steady_state(r_k)*exp(sigma_s*(u - 1)) = alpha*p_m*y_m/(u*k_in)",
        "cash flow of capital": "r_k = alpha*p_m*y_m/k_in - s",
        "productivity": "log(a) = rho_a*log(a(-1)) + e_a",
        "trend growth": "log(mu/mu_bar) = rho_z*log(mu(-1)/mu_bar) + e_z",
    }
)

# Making i investment goods takes (1 + f) i final goods, where f rises with the gap between
# the growth of investment and its trend.
_GAP = "sqrt(f_xx)*(x - mu_bar*Upsilon)"
INVESTMENT_GOODS = read_block(
    {
        "investment growth": "x = mu*Upsilon*i/i(-1)",
        "adjustment cost": f"f = (exp({_GAP}) + exp(-{_GAP}) - 2)/2",
        "marginal adjustment cost": f"f_x = sqrt(f_xx)*(exp({_GAP}) - exp(-{_GAP}))/2",
        "price of investment goods": "p_i = 1 + f + f_x*x - M(+1)/Upsilon*f_x(+1)*x(+1)^2",
    }
)

# The same firms, when f rises with the gap between investment and its steady state.
LEVEL_COSTS = read_block(
    {
        "adjustment cost": "f = f_xx/2*(i/steady_state(i) - 1)^2",
        "marginal adjustment cost": "f_x = f_xx*(i/steady_state(i) - 1)",
        "price of investment goods": "p_i = 1 + f + f_x*i/steady_state(i)",
    }
)

# A producer that rents its capital at r_k, and loses Phi units of output to a fixed cost.
COST_MINIMISATION = read_block(
    {
        "production": "y_m = a*k_in^alpha*l^(1 - alpha) - Phi",
        "input mix": "k_in/l = alpha/(1 - alpha)*w/r_k",
        "marginal cost": "p_m = (r_k/alpha)^alpha*(w/(1 - alpha))^(1 - alpha)/a",
    },
    extended([], [named("Phi", "fixed cost of production")]),
)

# An owner of capital who can raise any amount at the households' discount factor.
CAPITAL = read_block(
    {
        "capital": "k = (1 - delta)*k_in + i",
        "investment": "q = p_i",
        "value of capital": "q = M(+1)/Upsilon*(r_k(+1) + (1 - delta)*q(+1))",
    }
)
