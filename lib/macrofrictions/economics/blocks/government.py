"""The central bank, the treasury, and the market for final goods."""

from ..notation import read_block

# The rule has no lower bound. It looks at current inflation when pi_lead is 0, and at
# expected inflation when it is 1.
GOVERNMENT = read_block(
    {
        "policy rule": "log(R/steady_state(R)) = rho_m*log(R(-1)/steady_state(R))"
        " + (1 - rho_m)*(phi_pi*log(Pi(+1)^pi_lead*Pi^(1 - pi_lead)/Pi_star)"
        " + phi_y*log(mu*y/(mu_bar*y(-1)))) + e_m",
        "real return on bonds": "r = R(-1)/Pi",
        "spending": "g = g_y*y*exp(g_hat)",
        "debt": "b = b_y*y*exp(b_hat)",
        "government budget": "tau = r*b(-1)/mu - b + g - tau_w*w*l - tau_p*c",
        "spending ratio": "g_hat = rho_g*g_hat(-1) + e_g",
        "debt ratio": "b_hat = rho_b*b_hat(-1) + e_b",
    }
)

MARKET_CLEARING = read_block({"resources": "y = c + g + (1 + f)*i + s*k_in"})
