"""Write regress.json, the values that the tests of regression compare with.

Run it in this folder, after: pip install statsmodels==0.15.0
"""

import json
from importlib import import_module
from pathlib import Path

numpy, api = import_module("numpy"), import_module("statsmodels.api")

random = numpy.random.default_rng(1)
x = random.normal(size=(2, 60)).cumsum(axis=1).round(3)
noise = numpy.convolve(random.normal(size=62), [1, 0.7, 0.4], "valid")
y = (1 + 0.5 * x[0] - 0.1 * x[1] + noise * (1 + abs(x[0]))).round(3)

fits = []
for intercept in (True, False):
    for errors, kind, lags in [(0, "nonrobust", 0), (1, "HC0", 0), (2, "HAC", 0), (2, "HAC", 11)]:
        settings = {"maxlags": lags or None} if kind == "HAC" else None
        fit = api.OLS(y, api.add_constant(x.T) if intercept else x.T).fit(cov_type=kind, cov_kwds=settings)
        low, high = fit.conf_int().T
        columns = {"Coef": fit.params, "StdErr": fit.bse, "P": fit.pvalues, "Low": low, "High": high}
        want = {name: values.tolist() for name, values in columns.items()} | {"R2": fit.rsquared}
        wald = float(fit.wald_test(numpy.eye(len(low)), use_f=False, scalar=True).statistic)
        model = {"NoIntercept": not intercept, "Errors": errors, "Lags": lags}
        fits.append({"Model": model, "Want": want, "Wald": wald})
Path("regress.json").write_text(json.dumps({"X": x.tolist(), "Y": y.tolist(), "Fits": fits}) + "\n")
