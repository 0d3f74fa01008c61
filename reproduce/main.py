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
from page import Entry, index_html
from runner import Record, RunFailed, Runner

HERE = Path(__file__).resolve().parent
PAPERS = [shoemaker.PAPER, kuang_chesson.PAPER, chesson_kuang.PAPER, tredennick.PAPER]


def prepare(folder: Path) -> None:
    for part in ("models", "results"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    for model in [*(HERE.parent / "models").glob("*.fw"), *HERE.glob("*.fw")]:
        shutil.copyfile(model, folder / "models" / model.name)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the foodweb program")
    parser.add_argument("folder", nargs="?", default="figures", type=Path, help="for the figures (default: figures)")
    parser.add_argument("--paper", action="append", choices=[paper.key for paper in PAPERS], help="only this paper")
    arguments = parser.parse_args()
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
    for paper in PAPERS:
        if arguments.paper and paper.key not in arguments.paper:
            continue
        for figure in paper.figures:
            runner.record = Record()
            try:
                entry = Entry(paper, figure, figure.make(runner), runner.record)
            except RunFailed as failure:
                print(failure, file=sys.stderr)
                entry = Entry(paper, figure, [], runner.record, str(failure))
            entries.append(entry)
            print(f"{time.monotonic() - start:4.0f} s  {paper.name}, Figure {figure.number}: {entry.tally}", flush=True)

    index = arguments.folder / "index.html"
    draft = index.with_suffix(".part")
    draft.write_text(index_html(entries), encoding="utf-8")
    draft.replace(index)
    print(f"Open {index}. It took {time.monotonic() - start:.0f} s, and {sum(os.times()[:4]):.0f} s of CPU.")
    return 1 if any(entry.failure for entry in entries) else 0


if __name__ == "__main__":
    sys.exit(main())
