"""Write weibull.json, the fits that the tests compare with.

Run it in this folder, after: pip install scipy==1.17.1
"""

import json
from functools import partial
from importlib import import_module
from pathlib import Path

numpy, stats, optimize = import_module("numpy"), import_module("scipy.stats"), import_module("scipy.optimize")

random = numpy.random.default_rng(1)
cases = []
for shape, scale, n, decimals in [(2.0, 8.0, 300, 1), (0.6, 3.0, 40, 5), (12.0, 20.0, 5, 3)]:
    speeds = (scale * random.weibull(shape, n)).round(decimals)
    k, _, c = stats.weibull_min.fit(speeds, floc=0, optimizer=partial(optimize.fmin, xtol=1e-10, ftol=1e-14))
    law = stats.weibull_min(k, scale=c)
    fit = {"Shape": k, "Scale": c, "LogLikelihood": law.logpdf(speeds).sum()}
    fit |= {"KS": stats.kstest(speeds, law.cdf).statistic, "PowerRatio": law.moment(3) / (speeds**3).mean()}
    cases.append({"Speeds": speeds.tolist(), "Want": fit})
Path("weibull.json").write_text(json.dumps(cases) + "\n")
