"""The stored verdicts in verdicts/, against which each run is checked."""

import json
from collections.abc import Sequence
from pathlib import Path

from claims import Paper
from page import Entry

WORDS = {True: "borne out", False: "not borne out"}


def file_of(paper: Paper) -> Path:
    return Path(__file__).resolve().parent / "verdicts" / f"{paper.key}.json"


def verdicts_of(entries: Sequence[Entry]) -> dict[str, str]:
    return {
        f"Figure {entry.figure.number}: {claim.text}": WORDS[claim.holds] for entry in entries for claim in entry.claims
    }


def store(paper: Paper, entries: Sequence[Entry]) -> None:
    file_of(paper).write_text(json.dumps(verdicts_of(entries), indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def changes(paper: Paper, entries: Sequence[Entry]) -> list[str]:
    """A line for each claim whose verdict is not the stored one, or that only one side has."""
    stored = json.loads(file_of(paper).read_text(encoding="utf-8")) if file_of(paper).exists() else {}
    found = verdicts_of(entries)
    return [
        f"{paper.name}, {claim} It was {stored.get(claim, 'not listed')}, and is now {found.get(claim, 'not listed')}."
        for claim in stored | found
        if stored.get(claim) != found.get(claim)
    ]
