"""Ferrero and Haas (2023), "Liquidity and Safety over the Business Cycle".

The detrended model of the paper's appendix A.2, calibrated as in A.3, with the other
parameters at the posterior mode of Table 2. It departs from the text we worked from in two
ways that matter, both inferred from the fit to Table 3 and not confirmed by the authors:

    psi_scale = 0.1   the quality shock is a tenth of its printed size (printed: 1)
    pi_lead = 1       the policy rule responds to expected inflation (printed: 0)

The book's appendix on differences from the printed sources has the full list.
"""
