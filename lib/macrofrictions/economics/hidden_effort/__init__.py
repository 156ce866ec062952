"""Christiano and Ikeda, "Leverage Restrictions in a Business Cycle Model".

The model of appendix C, with hidden effort and no cap on leverage, and the steady states of
appendix D under all four regimes. We had the appendix only, so EVERY PARAMETER IS ASSUMED, and no
result here has been compared with the paper's.

Conditions that hold in each state of the world are dated when that state is known. The interest
rate is gross everywhere, the policy rule included. The book's appendix on differences from the
printed sources has the full list.
"""
