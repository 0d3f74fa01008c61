"""One run of `foodweb --stdio`: a request in JSON goes in, and text, messages and a result come back."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ._errors import FoodwebError, InputError
from ._launcher import find_program
from ._progress import ProgressBar

PROTOCOL = 1
RUN_FAILED = 1
BAD_INPUT = 2
SECONDS_TO_END_CLEANLY = 5


class Message(NamedTuple):
    level: str  # note, warning, error, or plain for a line that is not the program's own
    text: str


@dataclass
class Reply:
    program: str
    status: int
    printed: str
    messages: list[Message]
    result: str | None

    def texts(self, *levels: str) -> list[str]:
        return [message.text for message in self.messages if message.level in levels]

    def failure(self) -> FoodwebError:
        said = self.texts("error") + self.texts("warning", "plain")
        if self.status in (RUN_FAILED, BAD_INPUT) and self.texts("error"):
            return (InputError if self.status == BAD_INPUT else FoodwebError)("\n".join(said))
        if self.status == BAD_INPUT:
            cause = "is too old for this package: it does not know --stdio"
        elif self.status < 0:
            cause = f"was ended by signal {-self.status}"
        else:
            cause = f"gave no result, and ended with status {self.status}"
        return FoodwebError("\n".join([f"{self.program} {cause}", *said]))


def _encode(request: Mapping[str, object]) -> bytes:
    try:
        # In the C locale, Python holds the accents of a file's name as escaped bytes.
        encoded = json.dumps(request, ensure_ascii=False).encode("utf-8", "surrogateescape")
        encoded.decode("utf-8")
    except (UnicodeEncodeError, UnicodeDecodeError) as error:
        near = error.object[max(0, error.start - 20):error.end + 20]
        raise InputError(f"a path or text is not valid UTF-8, near {near!a}") from None
    return encoded


def _listen(lines: Iterable[bytes]) -> list[Message]:
    messages = []
    bar = ProgressBar()
    try:
        for raw in lines:
            line = raw.decode("utf-8", "replace").rstrip("\n")
            try:
                event = json.loads(line)
                if "stage" in event:
                    bar.update(event["stage"], float(event["done"]))
                else:
                    messages.append(Message(event["level"], event["text"]))
            except (ValueError, KeyError, TypeError):
                messages.append(Message("plain", line))
    finally:
        bar.wipe()
    return messages


def _end(process: subprocess.Popen[bytes]) -> None:
    """Gives the program time to remove its unfinished files. Does nothing if it has ended."""
    process.terminate()
    try:
        process.wait(SECONDS_TO_END_CLEANLY)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def exchange(request: Mapping[str, object], wants_result: bool = False) -> Reply:
    program = find_program()
    with tempfile.TemporaryDirectory(prefix="foodweb-") as folder:
        asked, printed, result = (Path(folder, name) for name in ("request.json", "printed.txt", "result.json"))
        if wants_result:
            request = {**request, "result": str(result)}
        asked.write_bytes(_encode({"protocol": PROTOCOL, **request}))
        # With only one pipe, no amount of input or output can leave each side waiting for the other.
        with asked.open("rb") as stdin, printed.open("wb") as stdout:
            try:
                process = subprocess.Popen([program, "--stdio"], stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
            except OSError as error:
                raise FoodwebError(f"cannot run {program}: {error.strerror}") from None
        assert process.stderr is not None
        with process.stderr:
            try:
                messages = _listen(process.stderr)
                process.wait()
            finally:
                _end(process)
        return Reply(program, process.returncode, printed.read_text("utf-8", "replace"), messages,
                     result.read_text("utf-8") if result.exists() else None)


def answer(request: Mapping[str, object]) -> str:
    """What the program prints, for the package's own requests, whose messages are no news to the user."""
    reply = exchange(request)
    if reply.status != 0:
        raise reply.failure()
    return reply.printed
