"""Chesson & Kuang (2008): niche overlap through resources and through predators."""

from claims import ROUNDING, Claim, Figure, Paper, chain, falls, named, rises, shown
from runner import Runner, lines

MODEL = "models/three-levels.fw"
PAIR = "N[1]:N[2]"
SCENARIOS = {
    "a": "both_partitioned",
    "b": "resources_partitioned",
    "c": "predators_partitioned",
    "d": "trade_off",
    "e": "no_trade_off",
}


def title(letter: str) -> str:
    return f"({letter}) {SCENARIOS[letter].replace('_off', '-off').replace('_', ' ')}"


def figure_2(runner: Runner) -> list[Claim]:
    runner.draw(runner.run("levels", f"decompose {MODEL}"), "The wedge of coexistence")
    grid = f"sweep {MODEL} --scenario resources_partitioned --vary predation=0.05:0.95:19 --vary 'mu[2]=0.61:1.19:30'"
    theory = runner.run("levels-theory", f"{grid} --scheme niche-overlap")
    # Where a resource is on the edge of extinction, the residents take longer to settle than the file allows.
    simulated = runner.run("levels-simulated", f"{grid} --steps auto")
    runner.draw(
        simulated, "By simulation: predation raises the overlap, and mu[2] the fitness ratio", "--plot-terms verdict"
    )
    invaders = simulated.invaders()
    inside = agree = 0
    for rho, ratio in zip(theory.rows(PAIR, "rho"), theory.rows(PAIR, "fitness_ratio")):
        in_wedge = rho.mean < ratio.mean < 1 / rho.mean
        inside += in_wedge
        agree += in_wedge == (len(invaders[tuple(rho.point.values())]) == 2)
    return [
        Claim(
            "Two species coexist exactly where their fitness ratio lies between ρ and 1/ρ.",
            agree == len(invaders) and 0 < inside < len(invaders),
            f"Simulation agrees at {agree} of {len(invaders)} points, of which {inside} lie inside the wedge",
        )
    ]


def figure_3(runner: Runner) -> list[Claim]:
    claims = []
    for letter in "abcd":
        result = runner.run(f"levels-{letter}", f"decompose {MODEL} --scenario {SCENARIOS[letter]}")
        rows = []
        for matrix, count, rate in (("c", 3, "consumption rate c"), ("a", 2, "attack rate a")):
            niches = {
                f"N[{j}]": {float(k): result.parameter(f"{matrix}[{j},{k}]") for k in range(1, count + 1)}
                for j in (1, 2)
            }
            rows += lines(niches, "resource or predator", rate)
        runner.draw(runner.derive(f"levels-{letter}-niches", result, rows), title(letter))
        rho = {term: result.mean(PAIR, term) for term in ("rho", "rho_resources", "rho_predators")}
        low, high = sorted([rho["rho_resources"], rho["rho_predators"]])
        if letter == "d":
            text = "d: a trade-off lowers the overlap, though neither resources nor predators are partitioned."
            claims.append(Claim(text, rho["rho"] < 1 - ROUNDING < low, named(rho)))
        else:
            text = f"{letter}: the overlap lies between that through resources and that through predators."
            claims.append(Claim(text, low < rho["rho"] < high, named(rho)))
    return claims


def figure_4(runner: Runner) -> list[Claim]:
    results = {
        letter: runner.run(
            f"levels-{letter}-intensity",
            f"sweep {MODEL} --scenario {scenario} --scheme niche-overlap --vary predation=0.001:0.999:41",
        )
        for letter, scenario in SCENARIOS.items()
    }
    curves = {letter: result.curve(PAIR, "rho") for letter, result in results.items()}
    rows = lines({title(letter): curve for letter, curve in curves.items()}, "relative intensity of predation", "rho")
    runner.draw(runner.derive("levels-intensity", results["a"], rows), "Niche overlap")
    a, b, c, d, e = (list(curve.values()) for curve in curves.values())

    def path(rho: list[float]) -> str:
        return f"ρ at weak, middling and strong predation: {chain([rho[0], rho[len(rho) // 2], rho[-1]])}"

    return [
        Claim("a: with both partitioned, the overlap is low throughout.", max(a) < 0.5, path(a)),
        Claim(
            "b: with resources alone partitioned, predation raises the overlap toward 1.",
            rises(b) and b[-1] > 0.99,
            path(b),
        ),
        Claim("c: with predators alone partitioned, predation lowers it from 1.", falls(c) and c[0] > 0.99, path(c)),
        Claim("d: a trade-off lowers it only where neither dominates.", min(d) < 0.99 < min(d[0], d[-1]), path(d)),
        Claim(
            "e: with no partitioning and no trade-off, it is 1 throughout.",
            all(abs(rho - 1) < ROUNDING for rho in e),
            f"ρ runs from {shown(min(e))} to {shown(max(e))}",
        ),
    ]


OUR_VALUES = "The paper gives no parameter values. Ours are chosen to give the overlaps that its Figure 3 states."

PAPER = Paper(
    "chesson-kuang",
    "Chesson & Kuang 2008",
    "Chesson & Kuang (2008). The interaction between predation and competition. Nature 456, 235–238.",
    [
        Figure("2", "coexistence and exclusion", figure_2),
        Figure("3", "four kinds of niche", figure_3, OUR_VALUES),
        Figure("4", "overlap as predation takes over from competition", figure_4, OUR_VALUES),
    ],
)
