"""Shoemaker et al. (2020): the diamond webs, and the list of all the paper's figures."""

from functools import partial
from statistics import fmean

import shoemaker_intertidal
from claims import (
    Claim,
    Figure,
    Paper,
    all_invade,
    chain,
    described,
    difference,
    falls,
    named,
    rises,
    shown,
    sign,
    signs,
)
from runner import Result, Row, Runner

FLUCTUATIONS = ("delta_E", "delta_P", "delta_EP")
BARS = "--plot-terms total,delta_0,delta_P,delta_E,delta_EP"
WEBS = {
    "diamond": ("models/diamond.fw", "The diamond"),
    "diamond-3c": ("models/diamond-3c.fw", "Three competitors"),
    "diamond-3c-second": ("models/diamond-3c.fw --scenario second", "Three competitors, second parameter set"),
    "diamond-3c2p": ("models/diamond-3c2p.fw", "Three competitors and two predators"),
}


def decomposed(runner: Runner, web: str) -> Result:
    return runner.run(web, f"decompose {WEBS[web][0]}")


def bars(runner: Runner, web: str) -> Result:
    result = decomposed(runner, web)
    runner.draw(result, WEBS[web][1], BARS)
    return result


def barely_affected(result: Result, **point: float) -> Claim:
    rows = [result.row("C1", term, **point) for term in FLUCTUATIONS]
    total = result.row("C1", "total", **point)
    return Claim(
        "Fluctuations hardly matter to C1 (we take: each term under a tenth of its total).",
        all(abs(row.mean) < 0.1 * total.mean for row in rows),
        "; ".join(map(described, [total, *rows])),
    )


def helped_apart_hindered_together(result: Result) -> Claim:
    return signs(
        "Fluctuating mortality and a fluctuating predator each help C2, but their interaction hinders it.",
        *zip((result.row("C2", term) for term in FLUCTUATIONS), (1, 1, -1)),
    )


def by_replicate(runner: Runner, web: str, species: str, term: str) -> list[Row]:
    command = f"decompose {WEBS[web][0]} --invader {species} --each"
    return runner.run(f"{web}-{species}-each", command).rows(species, term)


def on_balance(text: str, runner: Runner, web: str, wanted: int) -> Claim:
    net = difference(by_replicate(runner, web, "C1", "total"), by_replicate(runner, web, "C1", "delta_0"))
    rows = [decomposed(runner, web).row("C1", term) for term in FLUCTUATIONS]
    return Claim(text, sign(net) == wanted, "; ".join(map(described, [net, *rows])))


def helped_by_second_predator(runner: Runner, species: str) -> Claim:
    webs = ("diamond-3c2p", "diamond-3c")
    gain = difference(*(by_replicate(runner, web, species, "delta_P") for web in webs))
    after, before = (decomposed(runner, web).row(species, "delta_P") for web in webs)
    return Claim(
        f"A second predator makes fluctuating predation more of a help to {species}.",
        sign(gain) > 0 and sign(after) > 0,
        f"{described(before)} becomes {described(after)}; {described(gain)}",
    )


def figure_2(runner: Runner) -> list[Claim]:
    results = []
    for web in ("diamond", "diamond-3c", "diamond-3c2p"):
        runner.draw_command(f"{web}-web", f"graph {WEBS[web][0]}", WEBS[web][1])
        results.append(bars(runner, web))
    two, three, hunted = results
    return [
        all_invade("Both competitors of the diamond can invade.", two, ("C1", "C2")),
        barely_affected(two),
        helped_apart_hindered_together(two),
        all_invade("With a third competitor, all three can invade.", three, ("C1", "C2", "C3")),
        on_balance("With a third competitor, fluctuations on balance help C1.", runner, "diamond-3c", 1),
        signs("With a third competitor, the predator's fluctuations hinder C2.", (three.row("C2", "delta_P"), -1)),
        helped_by_second_predator(runner, "C2"),
        signs(
            "A second predator turns C2's interaction term from a help into a hindrance.",
            (three.row("C2", "delta_EP"), 1),
            (hunted.row("C2", "delta_EP"), -1),
        ),
        helped_by_second_predator(runner, "C3"),
    ]


def figure_3(runner: Runner) -> list[Claim]:
    result = runner.run(
        "diamond-map", "sweep models/diamond.fw --vary omega=0.5:1:11 --vary sigma=0:0.75:16 --replicates 10"
    )
    runner.draw(result, "Preference (omega) against noise (sigma)", "--plot-terms verdict,invader")
    invaders = result.invaders()
    omegas = sorted({omega for omega, _ in invaders})
    sigmas = sorted({sigma for _, sigma in invaders})

    def mostly(species: set[str]) -> list[float]:
        return [w for w in omegas if 2 * sum(invaders[w, sigma] == species for sigma in sigmas) > len(sigmas)]

    def where(outcome: str, found: list[float]) -> str:
        return f"At most values of sigma, {outcome} for omega = {', '.join(map(shown, found)) or 'none'}"

    first, second, both = mostly({"C1"}), mostly({"C2"}), mostly({"C1", "C2"})
    spans = {}
    for species in ("C1", "C2"):
        rate = {tuple(row.point.values()): row.mean for row in result.rows(species, "invader")}
        by_omega = [fmean(rate[omega, sigma] for sigma in sigmas) for omega in omegas]
        by_sigma = [fmean(rate[omega, sigma] for omega in omegas) for sigma in sigmas]
        spans[species] = (max(by_omega) - min(by_omega), max(by_sigma) - min(by_sigma))
    return [
        Claim("An even-handed predator lets C1 exclude C2.", omegas[0] in first, where("only C1 invades", first)),
        Claim(
            "A stronger preference for C1 reverses the outcome.",
            bool(first and second) and min(second) > max(first),
            where("only C2 invades", second),
        ),
        Claim(
            "The two coexist only where the preference is stronger still.",
            bool(second and both) and min(both) > max(second),
            where("both invade", both),
        ),
        Claim(
            "Preference moves the invasion rates more than noise does.",
            all(by_omega > by_sigma for by_omega, by_sigma in spans.values()),
            "; ".join(
                f"{species}'s mean rate spans {shown(span[0])} over omega and {shown(span[1])} over sigma"
                for species, span in spans.items()
            ),
        ),
    ]


def figure_s2_1(runner: Runner) -> list[Claim]:
    result = runner.run("diamond-constant", "decompose models/diamond.fw --set sigma=0 --replicates 1")
    runner.draw(result, "The diamond in a constant environment", BARS)
    baseline, predation = result.row("C2", "delta_0"), result.row("C2", "delta_P")
    return [
        barely_affected(result),
        Claim(
            "C2 owes a little to average conditions, and more to the predator's cycles.",
            0 < baseline.mean < predation.mean,
            f"{described(baseline)}; {described(predation)}",
        ),
    ]


def correlated(rho: float, runner: Runner) -> list[Claim]:
    name = "diamond-rho-" + ("positive" if rho > 0 else "negative")
    plain = decomposed(runner, "diamond")
    result = runner.run(name, f"decompose models/diamond.fw --set rho={rho}")
    runner.draw(result, f"rho = {shown(rho)}", BARS)
    changes = [Row(row.species, row.term, row.mean - plain.mean(row.species, row.term)) for row in result.rows()]
    runner.draw(runner.derive(f"{name}-change", result, changes), "The change from rho = 0", BARS)
    ratios = {term: result.mean("C2", term) / plain.mean("C2", term) for term in FLUCTUATIONS}
    return [
        all_invade("Both competitors can still invade.", result, ("C1", "C2")),
        helped_apart_hindered_together(result),
        Claim(
            "The correlation changes C2's fluctuation terms little (we take: by under a third).",
            all(abs(ratio - 1) < 1 / 3 for ratio in ratios.values()),
            f"As multiples of their values at rho = 0: {named(ratios)}",
        ),
    ]


def figure_s2_4(runner: Runner) -> list[Claim]:
    results = []
    for sigma in (0.1, 0.4, 0.7):
        results.append(
            runner.run(f"diamond-sigma-{sigma}", f"decompose models/diamond.fw --set omega=0.9 --set sigma={sigma}")
        )
        runner.draw(results[-1], f"sigma = {sigma}", BARS)
    c2 = {term: [result.mean("C2", term) for result in results] for term in ("total", "delta_0", *FLUCTUATIONS)}

    def paths(*terms: str) -> str:
        return "; ".join(f"{term} {chain(c2[term])}" for term in terms)

    return [
        Claim("More noise lowers C2's advantage, which stays positive.", falls([*c2["total"], 0]), paths("total")),
        Claim(
            "Average conditions help C2 less and less, and in the end hinder it.",
            falls(c2["delta_0"]) and c2["delta_0"][0] > 0 > c2["delta_0"][-1],
            paths("delta_0"),
        ),
        Claim(
            "Each kind of fluctuation helps C2 more, while their interaction hinders it more.",
            rises(c2["delta_E"]) and rises(c2["delta_P"]) and falls(c2["delta_EP"]),
            paths(*FLUCTUATIONS),
        ),
        barely_affected(results[-1]),
    ]


def dynamics(web: str, noisy: bool, runner: Runner) -> list[Claim]:
    model, title = WEBS[web]
    name = f"{web}-{'noisy' if noisy else 'constant'}-series"
    result = runner.run(name, f"simulate {model}" + ("" if noisy else " --set sigma=0"))
    runner.draw(result, f"{title}, {'with' if noisy else 'without'} noise", "--log")
    species = [member["name"] for member in result.document["web"]["species"]]
    if noisy:
        command = f"decompose {model} --scheme stability --guild {','.join(species)} --burn-in 4000 --replicates 64"
        lasting = runner.run(f"{web}-persistence", command)
        shares = {member: lasting.mean(member, "persisted") for member in species}
        text = "Every species lasts under noise (we take: in most runs)."
        return [Claim(text, min(shares.values()) > 0.5, f"Share of runs in which each lasts: {named(shares)}")]
    lowest = {name: min(result.column(name, since=1000)) for name in species}
    text = "After the first 1000 steps, no species falls below 0.001."
    return [Claim(text, min(lowest.values()) >= 0.001, f"Lowest values: {named(lowest)}")]


def figure_s3_7(runner: Runner) -> list[Claim]:
    *_, second = (bars(runner, web) for web in ("diamond", "diamond-3c", "diamond-3c-second"))
    return [
        all_invade("All three competitors can invade under the second set too.", second, ("C1", "C2", "C3")),
        on_balance("Fluctuations on balance help C1 under the first set.", runner, "diamond-3c", 1),
        on_balance("They hinder C1 under the second set.", runner, "diamond-3c-second", -1),
    ]


SCRIPT_DIFFERS = (
    "The published script for three competitors confuses residents in a few terms, so some published bars need not "
    "match ours. A resident dies out in several held runs: see the warnings."
)
SIGN_OF_RHO = (
    "The published runs multiply standard normals by the covariance matrix, so rho also raises the noise's standard "
    "deviation, by a quarter here."
)

PAPER = Paper(
    "shoemaker",
    "Shoemaker et al. 2020",
    "Shoemaker, Barner, Bittleston & Teufel (2020). Quantifying the relative importance of variation in predation and "
    "the environment for species coexistence. Ecology Letters 23, 939–950.",
    [
        Figure("2", "three webs, decomposed", figure_2, SCRIPT_DIFFERS),
        Figure("3", "where the diamond's competitors coexist", figure_3),
        shoemaker_intertidal.FIGURE_4,
        Figure("S2.1", "the diamond without noise", figure_s2_1),
        Figure("S2.2", "positively correlated noise", partial(correlated, 0.75), SIGN_OF_RHO),
        Figure("S2.3", "negatively correlated noise", partial(correlated, -0.75), SIGN_OF_RHO),
        Figure("S2.4", "weak, medium and strong noise", figure_s2_4),
        Figure("S3.1", "three competitors, without noise", partial(dynamics, "diamond-3c", False)),
        Figure("S3.2", "the second set, without noise", partial(dynamics, "diamond-3c-second", False)),
        Figure("S3.3", "three competitors, with noise", partial(dynamics, "diamond-3c", True)),
        Figure("S3.4", "the second set, with noise", partial(dynamics, "diamond-3c-second", True)),
        Figure("S3.5", "two predators, without noise", partial(dynamics, "diamond-3c2p", False)),
        Figure("S3.6", "two predators, with noise", partial(dynamics, "diamond-3c2p", True)),
        Figure("S3.7", "one web under two parameter sets", figure_s3_7, SCRIPT_DIFFERS),
        shoemaker_intertidal.FIGURE_S4_1,
        shoemaker_intertidal.FIGURE_S4_2,
    ],
)
