"""Write means.json, the values that the tests of means compare with.

Run it in this folder, after: pip install scipy==1.17.1 statsmodels==0.15.0
"""

import json
from importlib import import_module
from pathlib import Path

numpy, stats = import_module("numpy"), import_module("scipy.stats")
multitest = import_module("statsmodels.stats.multitest")

random = numpy.random.default_rng(1)
tests = []
for method, sizes in [("Paired", (2, 2)), ("Paired", (12, 12)), ("Welch", (3, 40)), ("Welch", (15, 9))]:
    a, b = random.normal(0, 1, sizes[0]).round(3), random.normal(1, 2, sizes[1]).round(3)
    run = stats.ttest_rel if method == "Paired" else lambda *x, **k: stats.ttest_ind(*x, equal_var=False, **k)
    both = run(a, b)
    want = {"Method": method, "T": both.statistic, "DF": float(both.df), "P": both.pvalue}
    want["Low"], want["High"] = both.confidence_interval()
    want["PGreater"], want["PLess"] = (run(a, b, alternative=tail).pvalue for tail in ("greater", "less"))
    tests.append({"A": a.tolist(), "B": b.tolist(), "Want": want})

p = [0.04, 0.001, 0.03, 0.03, 0.8, 0.012, 0.2]
corrected = {name: multitest.multipletests(p, method=name)[1].tolist() for name in ("bonferroni", "holm", "fdr_bh")}
Path("means.json").write_text(json.dumps({"Tests": tests, "P": p, "Corrected": corrected}) + "\n")
