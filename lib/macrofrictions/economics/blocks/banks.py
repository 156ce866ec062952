"""Banks whose depositors fear that they will divert their assets.

This is Gertler and Karadi's bank, as in Ciarliero's section 4.3 but with no tax or reserves:
exit keeps net worth bounded. There is no growth, and the constraint is assumed to bind.
"""

from ..notation import extended, named, read_block

BANKS = read_block(
    {
        "balance sheet": "A = N + D",
        "leverage": "A = phi*N",
        "value of net worth": "v_b = M(+1)*Omega(+1)*((R_k(+1) - r(+1))*phi + r(+1))",
        "weight on net worth": "Omega = 1 - theta_b + theta_b*v_b",
        "incentive constraint": "v_b = omega_d*phi",
        "net worth": "N = (theta_b*(R_k*A(-1) - r*D(-1)) + omega_n*A(-1))*exp(-e_n)",
        "spread": "spread = R_k(+1) - r(+1)",
    },
    extended(
        [
            named("A", "bank assets", "percent"),
            named("D", "deposits", "percent"),
            named("N", "bank net worth", "percent"),
            named("phi", "leverage", "percent"),
            named("v_b", "value of a bank per unit of net worth", "percent"),
            named("Omega", "value of a unit of net worth before exit is known", "percent"),
            named("spread", "expected spread", "annual bp"),
            named("e_n", "loss of net worth"),
        ],
        [
            named("theta_b", "probability that a banker stays"),
            named("omega_d", "share of assets that a banker can divert"),
            named("omega_n", "new bankers' funds, as a share of last period's assets"),
        ],
    ),
)
