"""Print chainladder's ultimate losses for the triangle in schedule_p.json, which keeps them under `results`.

chainladder is not one of our requirements. Install it anywhere, and run this file with that Python.
"""

import json

import chainladder as cl

companies = cl.load_sample("clrd")
company = companies[(companies["GRNAME"] == "State Farm Mut Grp") & (companies["LOB"] == "comauto")]
paid = cl.TailConstant(1.02).fit_transform(cl.Development().fit_transform(company["CumPaidLoss"]))
premium = company["EarnedPremDIR"].latest_diagonal
methods = {
    "chain-ladder": cl.Chainladder(),
    "bornhuetter-ferguson": cl.BornhuetterFerguson(apriori=0.65),
    "benktander": cl.Benktander(apriori=0.65, n_iters=2),
    "cape-cod": cl.CapeCod(),
    "cape-cod with trend": cl.CapeCod(trend=0.04),
    "cape-cod with decay and trend": cl.CapeCod(trend=0.04, decay=0.75),
}
for name, method in methods.items():
    ultimates = method.fit(paid, sample_weight=premium).ultimate_.values.ravel()
    print(f'"{name}": {json.dumps([round(float(amount), 4) for amount in ultimates])},')
