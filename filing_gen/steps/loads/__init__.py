"""Loads for what a few years of experience cannot measure: large losses, catastrophes and reinsurance.

    large = large_loss_load(scope("large_losses"), settings.large_losses, history=table)
    storms = catastrophe_provision(scope("catastrophes"), settings.catastrophes, history=table, ...)
    ceded = net_reinsurance(scope("reinsurance"), settings.reinsurance, ...)

Each gives None where the filing has no such load, and has a function that makes its tables.
"""
