"""Loads for what a few years of experience cannot measure: large losses, catastrophes and reinsurance.

    large = large_loss_load(scope("large_losses"), settings.large_losses, history=table, ...)
    storms = catastrophe_provision(scope("catastrophes"), settings.catastrophes, table=table, ...)
    ceded = net_reinsurance(scope("reinsurance"), settings.reinsurance, ...)

Each has a function that makes its tables. Where the filing has no such load, the result is None or, for catastrophes,
says that none `is_provided`.
"""
