"""Tredennick, Adler & Adler (2014): coexistence and temporal stability."""

import math

from claims import Claim, Figure, Paper, chain, falls, named, rises, shown, signs
from runner import Result, Runner, lines, listed

MODEL = "models/pulsed-plants.fw"
PLANTS = ("Plant[1]", "Plant[2]")


def example(runner: Runner, name: str, model: str) -> Result:
    series = runner.run(f"pulsed-{name}-series", f"simulate {model} --steps 1200 --burn-in 1000")
    runner.draw(series, "Live biomass and the resource", "--plot-species 'Plant[1].live,Plant[2].live,R'")
    stability = runner.run(f"pulsed-{name}-stability", f"decompose {model} --scheme stability --replicates 16")
    runner.draw(stability, "Variability of live biomass", "--plot-terms cv")
    return stability


def invasion(runner: Runner, name: str, model: str, constant: str, weaker: str) -> list[Claim]:
    varying = runner.run(f"pulsed-{name}-invasion", f"invade {model} --replicates 16")
    steady = runner.run(f"pulsed-{name}-constant", f"invade {model} --set {constant}=0 --replicates 4")
    return [
        signs("The two plants coexist.", *((varying.row(plant, "invader"), 1) for plant in PLANTS)),
        signs(
            f"They need the fluctuations: with {constant} = 0, {weaker} is excluded.",
            (steady.row(weaker, "invader"), -1),
        ),
    ]


def figure_2(runner: Runner) -> list[Claim]:
    stability = example(runner, "storage", MODEL)
    cv = {name: stability.mean(name, "cv") for name in (*PLANTS, "guild")}
    return [
        *invasion(runner, "storage", MODEL, "cue_sd", "Plant[2]"),
        Claim(
            "The community varies less than either plant.",
            all(cv["guild"] < cv[plant] for plant in PLANTS),
            f"CV: {named(cv)}",
        ),
    ]


def figure_3(runner: Runner) -> list[Claim]:
    model = f"{MODEL} --scenario nonlinearity"
    stability = example(runner, "nonlinearity", model)
    uptake = {
        plant: {
            level: stability.parameter(f"r[{j}]") * level / (stability.parameter(f"K[{j}]") + level)
            for level in (step / 50 for step in range(101))
        }
        for j, plant in enumerate(PLANTS, start=1)
    }
    runner.draw(runner.derive("pulsed-uptake", stability, lines(uptake, "resource R", "uptake rate")), "Uptake")
    return invasion(runner, "nonlinearity", model, "supply_sd", "Plant[1]")


def figure_4(runner: Runner) -> list[Claim]:
    variances = (0, 1, 2.5, 5, 10)
    result = runner.run(
        "pulsed-grid",
        f"sweep {MODEL} --scheme stability --set supply_mean=20 --vary supply_sd=0:25:6 "
        f"--vary cue_sd={listed(map(math.sqrt, variances))} --replicates 8",
    )
    cues = dict(zip(variances, sorted({row.point["cue_sd"] for row in result.rows("guild", "cv")})))
    supplies = sorted({row.point["supply_sd"] for row in result.rows("guild", "cv")})

    def along(term: str, variance: float) -> dict[float, float]:
        # Where nothing fluctuates, the ratio of the CVs is 0/0.
        defined = [sd for sd in supplies if term == "cv" or sd > 0 or variance > 0]
        return {sd: result.mean("guild", term, supply_sd=sd, cue_sd=cues[variance]) for sd in defined}

    rows = []
    for term, axis in (("cv", "community CV"), ("buffering", "resource CV / community CV")):
        rows += lines(
            {f"cue variance {variance}": along(term, variance) for variance in variances}, "sd of supply", axis
        )
    runner.draw(runner.derive("pulsed-buffering", result, rows), "The storage effect under a varying supply")

    steps = {}
    for variance in variances:
        cv = list(along("cv", variance).values())
        steps[variance] = (cv[2] - cv[1], cv[-1] - cv[-2])
    weak, strong = (list(along("buffering", variance).values()) for variance in (variances[1], variances[-1]))
    return [
        Claim(
            "The community's CV levels off as the supply grows more variable.",
            all(last < early for early, last in steps.values()),
            "Its rise from sd 5 to 10, then from 20 to 25. "
            + "; ".join(
                f"Cue variance {variance}: {shown(early)}, {shown(last)}" for variance, (early, last) in steps.items()
            ),
        ),
        Claim(
            "Under a highly variable cue, the ratio of the CVs falls as the supply grows more variable.",
            falls([strong[0], strong[-1]]),
            f"Cue variance {variances[-1]}, sd 0 to 25: {chain(strong)}",
        ),
        Claim(
            "Under a less variable cue, it rises.",
            rises([weak[0], weak[-1]]),
            f"Cue variance {variances[1]}, sd 0 to 25: {chain(weak)}",
        ),
    ]


PAPER = Paper(
    "tredennick",
    "Tredennick et al. 2014",
    "Tredennick, Adler & Adler (2014). How coexistence mechanisms mediate temporal stability. Draft manuscript.",
    [
        Figure("2", "the storage effect", figure_2),
        Figure("3", "relative nonlinearity", figure_3, "The draft gives no values for this case; these are ours."),
        Figure(
            "4",
            "stability under two kinds of variation",
            figure_4,
            "The draft calls these results preliminary. It has 20 runs at each point, and we have 8. Its script "
            "interpolates the supply between seasons and updates one stage before the other; we follow its equations.",
        ),
    ],
)
