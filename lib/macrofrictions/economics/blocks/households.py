"""Households: what to consume, how much to work, and how to value the future."""

from ..notation import block

# Utility is log(c - h c(-1)) - chi l_h^(1+xi)/(1+xi). Patience moves with beta_hat.
HOUSEHOLDS = block(
    {
        "marginal utility": "(1 + tau_p)*lambda"
        " = 1/(c - h*c(-1)/mu) - beta*exp(beta_hat)*h/(mu(+1)*c(+1) - h*c)",
        "labour supply": "(1 - tau_w)*w_h*lambda = chi*l_h^xi",
        "discount factor": "M = beta*exp(beta_hat(-1))*lambda/(mu*lambda(-1))",
        "patience": "beta_hat = rho_beta*beta_hat(-1) + e_beta",
    }
)
