"""A producer whose debt and working capital together are limited by its collateral.

This is the core of Ciarliero's I.27-I.31, which follow Jermann and Quadrini (2012), with
one-period debt and no growth or taxes. The limit is assumed to bind: eta must stay positive.
"""

from ..notation import extended, named, read_block

COLLATERAL = read_block(
    {
        "production": "y = a*k(-1)^alpha*l^(1 - alpha)",
        "firm's budget": "d + kappa_d/2*(d - steady_state(d))^2 + w*l + r*L(-1)"
        " + p_i*(k - (1 - delta)*k(-1)) = y + L",
        "collateral": "L + y = zeta*k",
        "value of cash": "1 = lambda_f*(1 + kappa_d*(d - steady_state(d)))",
        "labour demand": "w = (1 - eta/lambda_f)*(1 - alpha)*y/l",
        "demand for loans": "lambda_f - eta = M(+1)*lambda_f(+1)*r(+1)",
        "demand for capital": "lambda_f*p_i - zeta*eta"
        " = M(+1)*((lambda_f(+1) - eta(+1))*alpha*y(+1)/k + (1 - delta)*lambda_f(+1)*p_i(+1))",
    },
    extended(
        [
            named("L", "loans to the firm", "percent"),
            named("zeta", "share of capital that can be pledged", "percent"),
            named("eta", "value of collateral", "points"),
            named("lambda_f", "value of cash inside the firm", "percent"),
        ],
        [named("kappa_d", "cost of changing the dividend")],
    ),
)
