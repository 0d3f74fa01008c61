"""Shoemaker et al. (2020): the rocky shore."""

from statistics import fmean, median

from claims import Claim, Figure, described, named, sign, signs
from runner import Result, Runner

BARS = "--plot-terms total,delta_0,delta_P,delta_E,delta_EP --error-bars se"
BARNACLES = ("B", "C")
SUPPLIES = {
    "low": "Low supply",
    "high": "High supply",
    "balanus_high": "High supply of Balanus alone",
    "chthamalus_high": "High supply of Chthamalus alone",
    "limpets_high": "High supply of limpets alone",
    "sea_stars_high": "High supply of sea stars alone",
}
MEASURES = {"intertidal-release": "the published measure", "environment-predator": "log growth of one individual"}


def bars(runner: Runner, supply: str, scheme: str) -> Result:
    result = runner.run(
        f"shore-{supply}-{scheme}", f"decompose models/intertidal.fw --scenario {supply} --scheme {scheme}"
    )
    runner.draw(result, f"{SUPPLIES[supply]}: {MEASURES[scheme]}", BARS)
    return result


def claims_by(measure: str, low: Result, high: Result) -> list[Claim]:
    def barnacles(term: str, wanted: int, text: str) -> Claim:
        rows = [result.row(name, term) for result in (low, high) for name in BARNACLES]
        return signs(f"By {measure}: {text}", *((row, wanted) for row in rows))

    gains = {name: high.mean(name, "total") - low.mean(name, "total") for name in BARNACLES}
    return [
        barnacles("total", 1, "both barnacles invade, at low and at high supply."),
        Claim(f"By {measure}: high supply benefits both barnacles.", min(gains.values()) > 0, f"Gains: {named(gains)}"),
        barnacles("delta_E", 1, "a fluctuating supply helps the barnacles."),
        barnacles("delta_P", 1, "fluctuating predators help the barnacles."),
        barnacles("delta_EP", -1, "the interaction of the two hinders the barnacles."),
        signs(f"By {measure}: limpets invade at neither supply.", *((r.row("L", "total"), -1) for r in (low, high))),
        signs(
            f"By {measure}: at low supply, its fluctuations hinder limpets and the interaction helps them.",
            (low.row("L", "delta_E"), -1),
            (low.row("L", "delta_EP"), 1),
        ),
    ]


def typical_barnacles(runner: Runner) -> Claim:
    medians = {}
    for supply in ("low", "high"):
        command = f"decompose models/intertidal.fw --scenario {supply} --scheme intertidal-release --each"
        result = runner.run(f"shore-{supply}-each", f"{command} --invader B --invader C")
        for name in BARNACLES:
            medians[f"{name} at {supply} supply"] = median(row.mean for row in result.rows(name, "total"))
    return Claim(
        "By the published measure, whose means a single run can swamp: both barnacles invade in the median run.",
        min(medians.values()) > 0,
        f"Median totals: {named(medians)}",
        is_ours=True,
    )


def figure_4(runner: Runner) -> list[Claim]:
    claims = [typical_barnacles(runner)]
    for scheme, measure in MEASURES.items():
        claims += claims_by(measure, bars(runner, "low", scheme), bars(runner, "high", scheme))
    return claims


def figure_s4_1(runner: Runner) -> list[Claim]:
    limpets = {supply: bars(runner, supply, "intertidal-release").row("L", "total") for supply in SUPPLIES}
    return [
        Claim(
            "Limpets invade under none of the six supplies.",
            all(sign(row) < 0 for row in limpets.values()),
            "; ".join(f"{supply}: {described(row)}" for supply, row in limpets.items()),
        )
    ]


def figure_s4_2(runner: Runner) -> list[Claim]:
    means = {}
    for supply in ("low", "high"):
        result = runner.run(
            f"shore-{supply}-series",
            f"simulate models/intertidal.fw --scenario {supply} --burn-in 1100 --replicates 500",
        )
        runner.draw(result, SUPPLIES[supply])
        means[supply] = {name: fmean(result.column(name)) for name in ("B", "C", "L")}
    return [
        Claim(
            "Barnacles and limpets are all still on the shore after 100 years (we take: over one to the square metre).",
            all(mean > 1 for by_species in means.values() for mean in by_species.values()),
            "; ".join(f"means at {supply} supply: {named(by_species)}" for supply, by_species in means.items()),
        )
    ]


FIGURE_4 = Figure(
    "4",
    "the rocky shore, by two measures",
    figure_4,
    "The paper's text defines growth as ln(N'/N), but its figure comes from the arithmetic mean of N'/N after a "
    "release, with E and P bars that are not net of the baseline. The claims were made about the latter; we test them "
    "on both. Where four values are listed, those at low supply come first.",
)
FIGURE_S4_1 = Figure("S4.1", "six larval supplies", figure_s4_1, "By the published measure.")
FIGURE_S4_2 = Figure("S4.2", "the shore's last 100 months", figure_s4_2)
