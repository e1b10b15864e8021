"""Write quantlib.csv, the values that the tests compare with.

Run it in this folder, after: pip install QuantLib==1.44
"""

import csv
import itertools
import math
from collections.abc import Iterator
from typing import Any

import QuantLib as ql  # type: ignore[import-not-found,import-untyped,unused-ignore]

TODAY = ql.Date(1, 1, 2020)
DAYS = ql.Actual360()
KINDS = {"call": ql.Option.Call, "put": ql.Option.Put}
SPOT = 100.0
RATES_AND_YIELDS = [(0.05, 0.0), (0.02, 0.07), (-0.01, 0.0), (-0.01, -0.03)]
Row = dict[str, str | float]


def curve(rate: float) -> Any:
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))


def valued(kind: str, strike: float, exercise: Any, engine: Any) -> float:
    option = ql.VanillaOption(ql.PlainVanillaPayoff(KINDS[kind], strike), exercise)
    option.setPricingEngine(engine)
    return float(option.NPV())


def vanillas() -> Iterator[Row]:
    grid = itertools.product(KINDS, [10, 90, 101, 1000], RATES_AND_YIELDS, [0, 0.02, 0.3, 1], [0, 36, 1080])
    for kind, strike, (rate, yield_), vol, days in grid:
        years = days / 360
        row: Row = {"kind": kind, "strike": strike, "rate": rate, "yield": yield_, "vol": vol, "years": years}
        black = ql.BlackCalculator(
            ql.PlainVanillaPayoff(KINDS[kind], strike),
            SPOT * math.exp((rate - yield_) * years),
            vol * math.sqrt(years),
            math.exp(-rate * years),
        )
        yield row | {"model": "formula", "value": black.value()}
        if vol > 0 and days > 0:
            greeks = {"delta": black.delta(SPOT), "gamma": black.gamma(SPOT), "vega": black.vega(years)}
            yield row | greeks | {"model": "greeks", "theta": black.theta(SPOT, years), "rho": black.rho(years)}
        if days == 0:
            continue  # QuantLib's engines count the option as expired
        surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAYS))
        process = ql.BlackScholesMertonProcess(
            ql.QuoteHandle(ql.SimpleQuote(SPOT)), curve(yield_), curve(rate), surface
        )
        american = ql.AmericanExercise(TODAY, TODAY + days)
        try:
            value = valued(
                kind, strike, american, ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.highPrecisionScheme())
            )
        except RuntimeError:  # it refuses the case of two exercise boundaries
            if vol == 0:
                continue
            value = valued(kind, strike, american, ql.FdBlackScholesVanillaEngine(process, 6000, 3000))
        yield row | {"model": "american", "value": value}
        if vol == 0.3:
            bermudan = ql.BermudanExercise([TODAY + days * i // 4 for i in range(1, 5)])
            engine = ql.FdBlackScholesVanillaEngine(process, 1000, 3000)
            yield row | {"model": "bermudan", "value": valued(kind, strike, bermudan, engine)}


def hestons() -> Iterator[Row]:
    names = ["variance", "speed", "level", "volofvol", "correlation"]
    models = [
        (0.04, 1.5, 0.06, 0.3, -0.7),
        (0.09, 0.5, 0.04, 1.0, -0.9),
        (0.16, 0.3, 0.2, 1.2, 0.6),
        (0.04, 2, 0.09, 1e-3, 0),
    ]
    for kind, strike, (rate, yield_), days, model in itertools.product(
        KINDS, [20, 100, 400], RATES_AND_YIELDS[1:3], [7, 360, 5400], models
    ):
        process = ql.HestonProcess(curve(rate), curve(yield_), ql.QuoteHandle(ql.SimpleQuote(SPOT)), *model)
        european = ql.EuropeanExercise(TODAY + days)
        try:
            value = valued(kind, strike, european, ql.AnalyticHestonEngine(ql.HestonModel(process), 1e-11, 200_000))
        except RuntimeError:  # the adaptive rule gives up on some
            value = valued(kind, strike, european, ql.ExponentialFittingHestonEngine(ql.HestonModel(process)))
        row: Row = {
            "model": "heston",
            "kind": kind,
            "strike": strike,
            "rate": rate,
            "yield": yield_,
            "years": days / 360,
        }
        yield row | dict(zip(names, model, strict=True)) | {"value": value}


def main() -> None:
    ql.Settings.instance().evaluationDate = TODAY
    rows = [*vanillas(), *hestons()]
    with open("quantlib.csv", "w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows({k: f"{v:.12g}" if isinstance(v, float) else v for k, v in row.items()} for row in rows)


if __name__ == "__main__":
    main()
