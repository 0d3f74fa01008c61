"""Kuang & Chesson (2009): annual plants and a seed predator."""

import math
from statistics import correlation, fmean

from claims import Claim, Figure, Paper, chain, falls, named, rises, shown
from runner import Curve, Result, Row, Runner, lines, listed

MODEL = "models/seed-bank.fw"
WITH, WITHOUT = "with the predator", "without the predator"
YIELDS = "5:100:20"
MEAN_GERMINATION = 0.5
PLANTS = {"N[1]", "N[2]"}


def both_ways(runner: Runner, name: str, command: str) -> dict[str, Result]:
    return {WITHOUT: runner.run(f"{name}-alone", f"{command} --without P"), WITH: runner.run(f"{name}-eaten", command)}


def curves(results: dict[str, Result], species: str, term: str) -> dict[str, Curve]:
    return {label: result.curve(species, term) for label, result in results.items()}


def overlay(runner: Runner, name: str, source: Result, rows: list[Row], title: str) -> None:
    runner.draw(runner.derive(name, source, rows), title)


def diverging(text: str, found: dict[str, Curve], at: tuple[float, ...]) -> Claim:
    alone, eaten = ([found[label][x] for x in at] for label in (WITHOUT, WITH))
    return Claim(
        text, rises(alone) and falls(eaten), f"At Y = {chain(at)}: {chain(alone)} without, {chain(eaten)} with"
    )


def figure_1(runner: Runner) -> list[Claim]:
    result = runner.run(
        "plants-responses",
        f"simulate {MODEL} --set Y1=5 --set Y2=5 --without 'N[1]' --without P "
        "--steps 1200 --burn-in 1001 --show G,C",
    )
    survival, seeds, loss = result.parameter("s"), result.parameter("Y2"), result.parameter("loss")
    balance = math.log(MEAN_GERMINATION * seeds / loss)

    def growth(germination: float, competition: float) -> float:
        return math.log(survival * (1 - germination) + germination * seeds * math.exp(-competition))

    # The standard responses of equations D.4 and D.5.
    competitive = [-growth(MEAN_GERMINATION, c) for c in result.column("C")]
    correlations = {}
    for role, column in (("invader", "G[1]"), ("resident", "G[2]")):
        environmental = [growth(g, balance) for g in result.column(column)]
        correlations[role] = correlation(environmental, competitive)
        rows = [
            Row(role, "growth", growth(g, c), point={"environmental response": x, "competitive response": y})
            for x, y, g, c in zip(environmental, competitive, result.column(column), result.column("C"))
        ]
        overlay(runner, f"plants-scatter-{role}", result, rows, f"The {role}: a dot for each year")
    margin = 2 / math.sqrt(len(competitive))
    evidence = f"Correlations: {named(correlations)}; chance allows ±{shown(margin)}"
    return [
        Claim("The resident's good years are its crowded years.", correlations["resident"] > margin, evidence),
        Claim("The invader's good years are unrelated to crowding.", abs(correlations["invader"]) < margin, evidence),
    ]


def figure_2(runner: Runner) -> list[Claim]:
    command = f"sweep {MODEL} --set n=1 --vary Y1={YIELDS} --scheme stability"
    alone = runner.run("plants-density-alone", f"{command} --without P")
    eaten = runner.run("plants-density-eaten", f"{command} --guild 'N[1],P'")
    plants = curves({WITHOUT: alone, WITH: eaten}, "N[1]", "mean")
    predator = eaten.curve("P", "mean")
    rows = lines(plants, "seed yield Y", "mean seed density") + lines(
        {WITH: predator}, "seed yield Y", "mean predator density"
    )
    overlay(runner, "plants-density", eaten, rows, "One plant")
    threshold = runner.run(
        "plants-threshold", "boundary models/annual-plants.fw --scenario one --invader P --solve 'Y[1]=10:100'"
    ).row("P", "Y[1]")
    at = (40, 60, 80, 100)
    return [
        Claim(
            "The predator needs a yield of about 32.",
            round(threshold.mean) == 32,
            f"It invades above Y = {threshold.mean:.2f} (se {threshold.se:.1g})",
        ),
        diverging("A higher yield means more seeds without the predator, but fewer with it.", plants, at),
        Claim("The gain goes to the predator.", rises(predator[y] for y in at), chain(predator[y] for y in at)),
    ]


def least_yields(runner: Runner) -> dict[str, Result]:
    return both_ways(runner, "plants-edge", f"boundary {MODEL} --invader 'N[1]' --solve Y1=1:110 --vary Y2={YIELDS}")


def coexisting(result: Result) -> int:
    return sum(invaders == PLANTS for invaders in result.invaders().values())


def figure_3(runner: Runner) -> list[Claim]:
    maps = both_ways(runner, "plants-map", f"sweep {MODEL} --vary Y1=4:100:25 --vary Y2=4:100:25 --replicates 4")
    for label, result in maps.items():
        runner.draw(result, f"Two plants, {label}", "--plot-terms verdict")
    edges = curves(least_yields(runner), "N[1]", "Y1")
    area = {label: coexisting(result) for label, result in maps.items()}
    shares = {label: [edge[y] / y for y in (40, 70, 100)] for label, edge in edges.items()}
    return [
        Claim(
            "The predator narrows the region of coexistence.",
            area[WITH] < area[WITHOUT],
            f"Both invade at {area[WITHOUT]} points of the grid without it, and {area[WITH]} with it",
        ),
        Claim(
            "The higher the yields, the closer they must be when the predator is present.",
            rises(shares[WITH]),
            f"Against residents of Y = 40, 70 and 100, an invader needs {chain(shares[WITH])} of their yield "
            f"({chain(shares[WITHOUT])} without the predator)",
        ),
    ]


def covariances(runner: Runner, name: str, varied: str) -> dict[str, Result]:
    scheme = "--scheme small-variance --option competition=crowding --invader 'N[1]'"
    return both_ways(runner, f"plants-covariance-{name}", f"sweep {MODEL} {scheme} {varied}")


def figure_4(runner: Runner) -> list[Claim]:
    by_yield = covariances(runner, "yield", f"--vary Y2={YIELDS}")
    along_yield = curves(by_yield, "N[1]", "cov_EC_resident")
    by_attack = covariances(runner, "attack", "--set Y2=50 --vary a=0.01:0.2:20")
    along_attack = curves(by_attack, "N[1]", "cov_EC_resident")
    y = "the resident's cov(E, C)"
    overlay(runner, "plants-covariance-yield", by_yield[WITH], lines(along_yield, "seed yield Y", y), "A: a = 0.05")
    overlay(runner, "plants-covariance-attack", by_attack[WITH], lines(along_attack, "attack rate a", y), "B: Y = 50")
    at = (0.05, 0.1, 0.15, 0.2)
    eaten = [by_attack[WITH].mean("N[1]", "cov_EC_resident", a=a) for a in at]
    alone = by_attack[WITHOUT].mean("N[1]", "cov_EC_resident", a=at[0])
    return [
        diverging(
            "Yield raises the covariance without the predator, and lowers it with it.", along_yield, (40, 60, 80, 100)
        ),
        Claim(
            "A higher attack rate lowers the covariance.",
            falls([alone, *eaten]),
            f"{shown(alone)} without the predator; {chain(eaten)} at a = {chain(at)}",
        ),
    ]


def figure_5(runner: Runner) -> list[Claim]:
    five = f"{MODEL} --set 'Y=[28,29.5,31,32.5,34]'"
    series = runner.run("plants-five", f"simulate {five} --set arrival=2000 --steps 6000")
    runner.draw(series, "Five plants; the predator arrives in year 2000", "--log")
    lasting = both_ways(runner, "plants-five", f"decompose {five} --scheme stability --steps 100000 --burn-in 90000")
    persisted = {
        label: {f"N[{j}]": result.mean(f"N[{j}]", "persisted") for j in range(1, 6)}
        for label, result in lasting.items()
    }
    before, after = (
        sum(fmean(series.column(plant, *years)) for plant in persisted[WITH]) for years in ((500, 2000), (2500, 6000))
    )
    share = "Share of runs in which each lasts 100,000 years: "
    return [
        Claim(
            "All five coexist without the predator.",
            min(persisted[WITHOUT].values()) > 0.5,
            share + named(persisted[WITHOUT]),
        ),
        Claim(
            "The predator drives out the three with the lowest yields.",
            [plant for plant, kept in persisted[WITH].items() if kept < 0.5] == ["N[1]", "N[2]", "N[3]"],
            share + named(persisted[WITH]),
        ),
        Claim(
            "The predator leaves far fewer seeds (we take: under half).",
            after < before / 2,
            f"All seeds: {chain([before, after])}",
        ),
    ]


def figure_6(runner: Runner) -> list[Claim]:
    claims = []
    x = "number of resident plants"
    for seeds in (32, 40):
        name = f"plants-richness-{seeds}"
        edge = both_ways(
            runner,
            f"{name}-edge",
            f"boundary {MODEL} --set Y2={seeds} --invader 'N[1]' --solve eta1=1:4 --vary n=2:7:6",
        )
        command = f"sweep {MODEL} --set Y1={seeds} --set Y2={seeds} --vary n=1:6:6 --scheme stability"
        density = curves(both_ways(runner, f"{name}-seeds", command), "guild", "mean")
        predator = runner.run(f"{name}-predator", f"{command} --guild P").curve("P", "mean")
        least = {
            label: {n - 1: eta for n, eta in found.items()} for label, found in curves(edge, "N[1]", "eta1").items()
        }
        own = math.log(MEAN_GERMINATION * seeds / edge[WITH].parameter("loss"))
        rows = lines(least | {"the residents' own η": dict.fromkeys(predator, own)}, x, "least η that invades")
        rows += lines(density, x, "total seed density") + lines({WITH: predator}, x, "predator density")
        overlay(runner, name, edge[WITH], rows, f"Residents with Y = {seeds}")
        claims += [
            Claim(
                f"Y = {seeds}: each further resident makes invasion harder.",
                all(rises(found.values()) for found in least.values()),
                "; ".join(f"least η {label}: {chain(found.values())}" for label, found in least.items()),
            ),
            Claim(
                f"Y = {seeds}: among two or more residents, the predator makes invasion harder.",
                all(least[WITH][n] > least[WITHOUT][n] for n in predator if n > 1),
                f"It raises the least η by {chain(least[WITH][n] - least[WITHOUT][n] for n in predator if n > 1)}",
            ),
            Claim(
                f"Y = {seeds}: a second resident feeds more predators, which leave fewer seeds.",
                predator[2] > predator[1] and density[WITH][2] < density[WITH][1],
                f"Predators {chain([predator[1], predator[2]])}; seeds {chain([density[WITH][1], density[WITH][2]])}",
            ),
        ]
    return claims


def figure_e1(runner: Runner) -> list[Claim]:
    exact = curves(least_yields(runner), "N[1]", "Y1")
    results = covariances(runner, "yield", f"--vary Y2={YIELDS}")
    approximate = {}
    for label, result in results.items():
        own, other = result.curve("N[1]", "cov_EC_invader"), result.curve("N[1]", "cov_EC_resident")
        # Appendix E: the invasion rate is zero where ln(Y1 / Y2) = -s (the resident's covariance - the invader's).
        approximate[label] = {y: y * math.exp(-result.parameter("s") * (other[y] - own[y])) for y in own}
        edges = {"simulated": exact[label], "approximate": approximate[label], "equal yields": {y: y for y in own}}
        rows = lines(edges, "the resident's yield", "least yield that invades")
        overlay(runner, f"{result.name}-approximation", result, rows, label.capitalize())
    at = (40, 70, 100)
    return [
        Claim(
            "The approximation tells the same story as the simulation: the predator raises the yield needed to invade.",
            all(edges[WITH][y] > edges[WITHOUT][y] for edges in (exact, approximate) for y in at),
            f"Against Y = {chain(at)}, "
            + "; ".join(
                f"{label}: simulated {chain(exact[label][y] for y in at)}, "
                f"approximate {chain(approximate[label][y] for y in at)}"
                for label in results
            ),
        )
    ]


def figure_f1(runner: Runner) -> list[Claim]:
    etas = listed(step / 5 for step in range(1, 26))
    command = f"sweep {MODEL} --set 'a=[0.1,0.2]' --vary eta1={etas} --vary eta2={etas}"
    settings = {
        "predation": ("Selective predation alone", "--set fluctuating=0 --replicates 1"),
        "storage": ("Fluctuations alone", "--without P --replicates 4"),
        "both": ("Both", "--replicates 4"),
    }
    area = {}
    for name, (title, options) in settings.items():
        result = runner.run(f"plants-selective-{name}", f"{command} {options}")
        runner.draw(result, title, "--plot-terms verdict")
        area[name] = coexisting(result)

    def points(*names: str) -> str:
        return "Points of the grid at which both invade. " + "; ".join(
            f"{settings[name][0]}: {area[name]}" for name in names
        )

    return [
        Claim("Selective predation alone permits some coexistence.", area["predation"] > 0, points("predation")),
        Claim("Fluctuations widen that region.", area["both"] > area["predation"], points("predation", "both")),
        Claim(
            "Yet the predator shrinks the region that fluctuations give.",
            area["both"] < area["storage"],
            points("storage", "both"),
        ),
    ]


PAPER = Paper(
    "kuang-chesson",
    "Kuang & Chesson 2009",
    "Kuang & Chesson (2009). Coexistence of annual plants: generalist seed predation weakens the storage effect. "
    "Ecology 90, 170–182.",
    [
        Figure("1", "environment against competition", figure_1),
        Figure("2", "densities along a gradient of yield", figure_2),
        Figure("3", "where two plants coexist", figure_3),
        Figure(
            "4", "the covariance that the predator weakens", figure_4, "E is ln G, and C is the density of seedlings."
        ),
        Figure("5", "a predator arrives among five plants", figure_5),
        Figure("6", "more plants", figure_6, "η is the log of the seeds produced for each seed lost."),
        Figure(
            "E1",
            "the approximate region of coexistence",
            figure_e1,
            "The region lies between the curve and its mirror image in the line of equal yields. The approximation "
            "assumes a small variance, which these germination rates do not have.",
        ),
        Figure("F1", "a selective predator", figure_f1, "The attack rates are 0.1 on N[1] and 0.2 on N[2]."),
    ],
)
