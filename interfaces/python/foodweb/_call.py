"""Carries out a command for the user, and passes on what the program has to say."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Mapping

from ._errors import warn
from ._printout import Printout
from ._process import RUN_FAILED, Message, Reply, exchange
from ._request import operand, spell_options
from ._result import Result
from ._tables import TableFiles

MOST_NOTES_SHOWN = 12


def _ask(command: str, source: Mapping[str, str], options: Mapping[str, object],
         wants_result: bool) -> tuple[Reply, list[list[str]]]:
    with tempfile.TemporaryDirectory(prefix="foodweb-") as folder:
        tables = TableFiles(folder)
        spelled = spell_options(command, options, tables)
        reply = exchange({"command": command, **source, "options": spelled}, wants_result)
    reply.messages = [Message(level, tables.in_users_words(text)) for level, text in reply.messages]
    return reply, spelled


def _tell(reply: Reply) -> None:
    notes = reply.texts("note")
    if len(notes) > MOST_NOTES_SHOWN + 1:
        notes[MOST_NOTES_SHOWN:] = [f"{len(notes) - MOST_NOTES_SHOWN} more notes are in the result's .notes"]
    for line in reply.texts("plain") + [f"note: {note}" for note in notes]:
        print(line, file=sys.stderr)
    for text in reply.texts("warning"):
        warn(text)
    if reply.texts("error"):
        warn("\n".join(["some runs failed, and the result holds only the rest:", *reply.texts("error")]))


def printout_of(command: str, source: Mapping[str, str], options: Mapping[str, object]) -> Printout:
    reply, _ = _ask(command, source, options, wants_result=False)
    if reply.status != 0:
        raise reply.failure()
    _tell(reply)
    return Printout(reply.printed)


def result_of(command: str, model: object, options: Mapping[str, object]) -> Result:
    is_for_people = options.get("format") is None and options.get("output") is None
    if is_for_people:
        options = {**options, "format": "table"}
    reply, spelled = _ask(command, operand(model, ".fw"), options, wants_result=True)
    if reply.result is None or reply.status not in (0, RUN_FAILED):
        raise reply.failure()
    result = Result(reply.result)
    result._remember(reply.printed, is_for_people, spelled)
    _tell(reply)
    return result
