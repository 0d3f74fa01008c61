"""The index page: no scripts, and nothing from the network."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from claims import Claim, Figure, Paper, tally
from runner import Record

STYLE = """
body { font: 16px/1.45 Helvetica, Arial, sans-serif; color: #222; max-width: 1400px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2em } h3 { border-top: 1px solid #ccc; padding-top: 1em }
td, th { text-align: left; padding: 0.15em 1.2em 0.15em 0 }
.figure { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 1fr); gap: 2em }
@media (max-width: 900px) { .figure { display: block } }
img { max-width: 100%; margin: 0 1em 1em 0; vertical-align: top }
.claim { border-left: 4px solid; padding-left: 0.8em; margin: 0 0 1em }
.yes { border-color: #0072b2 } .yes b { color: #0072b2 } .no { border-color: #d55e00 } .no b { color: #b34e00 }
small, .remark { color: #555 } summary { cursor: pointer }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f5f5f5; padding: 0.6em; font-size: 12px }
"""

INTRODUCTION = """
<p>foodweb drew each figure from the shipped models. Beside it stand the paper's claims, in our words. Each verdict is
computed from the numbers under it; a value within two standard errors of zero counts as neither positive nor negative.
A claim that is not borne out may reflect a difference of method or of parameter values: see docs/models.md.</p>
<p>The commands can be repeated from this folder, which holds the models and the stored results.</p>
"""


@dataclass(frozen=True)
class Entry:
    paper: Paper
    figure: Figure
    claims: Sequence[Claim]
    record: Record
    failure: str = ""

    @property
    def anchor(self) -> str:
        return f"{self.paper.key}-{self.figure.number}"

    @property
    def tally(self) -> str:
        return "could not be computed" if self.failure else tally(self.claims)


def claim_html(claim: Claim) -> str:
    style, verdict = ("yes", "Borne out.") if claim.holds else ("no", "Not borne out.")
    text = ("<i>Our own check, which is not counted.</i> " if claim.is_ours else "") + escape(claim.text)
    return f'<p class="claim {style}">{text}<br><b>{verdict}</b> <small>{escape(claim.evidence)}</small></p>'


def folded(summary: str, texts: Sequence[str]) -> str:
    body = escape("\n\n".join(dict.fromkeys(texts)))
    return f"<details><summary>{summary}</summary><pre>{body}</pre></details>" if texts else ""


def entry_html(entry: Entry) -> str:
    images = [f'<img src="{escape(file)}" alt="{escape(title)}">' for file, title in entry.record.images]
    beside = [
        f"<pre>{escape(entry.failure)}</pre>" if entry.failure else "",
        *map(claim_html, entry.claims),
        f'<p class="remark">{escape(entry.figure.remark)}</p>' if entry.figure.remark else "",
        folded("Warnings", entry.record.warnings),
        folded("Commands", entry.record.commands),
    ]
    return (
        f'<h3 id="{entry.anchor}">Figure {entry.figure.number}: {escape(entry.figure.title)}</h3>\n'
        f'<div class="figure"><div>{"".join(images)}</div>\n<div>{"".join(beside)}</div></div>'
    )


def index_html(entries: Sequence[Entry]) -> str:
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>The papers, redrawn</title><style>{STYLE}</style><h1>The papers, redrawn</h1>{INTRODUCTION}",
        "<table><tr><th>Paper<th>Figure<th>Claims",
    ]
    parts += [
        f'<tr><td>{escape(entry.paper.name)}<td><a href="#{entry.anchor}">{entry.figure.number}: '
        f"{escape(entry.figure.title)}</a><td>{entry.tally}"
        for entry in entries
    ]
    parts.append("</table>")
    paper = None
    for entry in entries:
        if entry.paper is not paper:
            paper = entry.paper
            parts.append(f"<h2>{escape(paper.name)}</h2><p>{escape(paper.citation)}</p>")
        parts.append(entry_html(entry))
    return "\n".join(parts) + "\n</html>\n"
