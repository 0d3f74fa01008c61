"""Redraws the computed figures of four papers with foodweb, and checks the papers' claims against the results."""

import argparse
import os
import shutil
import sys
import time
from pathlib import Path

sys.dont_write_bytecode = True

import chesson_kuang
import kuang_chesson
import shoemaker
import tredennick
import verdicts
from claims import Paper, tally
from page import Entry, index_html
from runner import Record, RunFailed, Runner

HERE = Path(__file__).resolve().parent
PAPERS = [shoemaker.PAPER, kuang_chesson.PAPER, chesson_kuang.PAPER, tredennick.PAPER]


def prepare(folder: Path) -> None:
    for part in ("models", "results"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    for model in [*(HERE.parent / "models").glob("*.fw"), *HERE.glob("*.fw")]:
        shutil.copyfile(model, folder / "models" / model.name)


def redraw(paper: Paper, runner: Runner, start: float) -> list[Entry]:
    entries = []
    for figure in paper.figures:
        runner.record = Record()
        try:
            entry = Entry(paper, figure, figure.make(runner), runner.record)
        except RunFailed as failure:
            print(failure, file=sys.stderr)
            entry = Entry(paper, figure, [], runner.record, str(failure))
        entries.append(entry)
        print(f"{time.monotonic() - start:4.0f} s  {paper.name}, Figure {figure.number}: {entry.tally}", flush=True)
    return entries


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the foodweb program")
    parser.add_argument("folder", nargs="?", default="figures", type=Path, help="for the figures (default: figures)")
    parser.add_argument("--paper", action="append", choices=[paper.key for paper in PAPERS], help="only this paper")
    parser.add_argument("--store-verdicts", action="store_true", help="expect this run's verdicts from now on")
    arguments = parser.parse_intermixed_args()
    program = shutil.which(arguments.program)
    if program is None:
        parser.error(f"cannot run {arguments.program}")
    try:
        prepare(arguments.folder)
    except OSError as error:
        parser.error(f"cannot use the folder {arguments.folder}: {error}")

    runner = Runner(os.path.abspath(program), arguments.folder)
    start = time.monotonic()
    entries = []
    changes = []
    for paper in PAPERS:
        if arguments.paper and paper.key not in arguments.paper:
            continue
        drawn = redraw(paper, runner, start)
        entries += drawn
        if any(entry.failure for entry in drawn):
            continue
        if arguments.store_verdicts:
            verdicts.store(paper, drawn)
        changes += verdicts.changes(paper, drawn)

    index = arguments.folder / "index.html"
    draft = index.with_suffix(".part")
    draft.write_text(index_html(entries), encoding="utf-8")
    draft.replace(index)
    claims = [claim for entry in entries for claim in entry.claims]
    print(f"In all, {tally(claims)}.")
    print(f"Open {index}. It took {time.monotonic() - start:.0f} s, and {sum(os.times()[:4]):.0f} s of CPU.")
    if changes:
        print("These verdicts have changed:", *changes, sep="\n  ", file=sys.stderr)
        print("If the new ones are right, run again with --store-verdicts and update docs/models.md.", file=sys.stderr)
    return 1 if changes or any(entry.failure for entry in entries) else 0


if __name__ == "__main__":
    sys.exit(main())
