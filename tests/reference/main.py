"""Writes the reference values of the shipped models into values/."""

import argparse
import csv
from pathlib import Path

import numpy as np

import annuals
import diamond
import intertidal
import lottery
import pulsed

PROGRAMS = {
    "annuals": annuals.values,
    "diamond": diamond.values,
    "intertidal": intertidal.values,
    "lottery": lottery.values,
    "pulsed": pulsed.values,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=f"of {', '.join(PROGRAMS)} (default: all)")
    names = parser.parse_args().programs or list(PROGRAMS)
    if unknown := set(names) - set(PROGRAMS):
        parser.error(f"there is no program {', '.join(unknown)}. There are {', '.join(PROGRAMS)}")
    for name in names:
        values = list(PROGRAMS[name](np.random.default_rng(1)))
        path = Path(__file__).resolve().parent / "values" / f"{name}.csv"
        with path.open("w", encoding="utf-8", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(["case", "species", "term", "value", "sd", "replicates"])
            table.writerows([v.case, v.species, v.term, f"{v.value:.6f}", f"{v.sd:.6f}", v.replicates] for v in values)
        print(f"Wrote {path}", flush=True)


if __name__ == "__main__":
    main()
