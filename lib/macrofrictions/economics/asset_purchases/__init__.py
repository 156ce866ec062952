"""Chen, Cúrdia and Ferrero (2012), "The Macroeconomic Effects of Large-Scale Asset Purchase
Programs".

The nonlinear model of section B of the paper's online appendix, at the posterior medians in the
authors' replication package. Where the appendix and that package differ, we follow the package,
since it is the model that was estimated:

    "transaction cost"   depends on long over short debt, at half the slope (printed: long debt)
    "tax rule"           responds to long debt (printed: all debt)

The solution has a unit root, and its smallest explosive root is only 1.0008. The book's appendix
on differences from the printed sources has the full list.
"""
