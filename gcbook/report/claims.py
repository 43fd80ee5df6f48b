"""Verdicts on claims: how they are reached, and how they are shown."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from gcbook.errors import InputError, counted
from gcbook.io.results import read_table
from gcbook.paths import resource
from gcbook.report import markup

COLUMNS = (
    *("claim", "published", "ours", "data", "verdict"),
    *("source", "subjects", "outcome", "null", "seeds"),
)
AUDIT_COLUMNS = ("claim", "data", "run", "outcome")
SOURCES = {"paper": "The paper's claims", "our check": "Our checks of its assumptions"}

# A criterion may pass on this share of null data, and this share of seeds may disagree.
_TOLERATED = 0.2

Row = Mapping[str, str]


def recorded_path(name: str) -> Path:
    """Where the full build keeps a chapter's rows, or under CHAPTER.audit its repetitions."""
    return resource("book") / "recorded" / f"{name}.tsv"


def recorded(name: str, columns: Sequence[str]) -> pd.DataFrame:
    """What is kept there, if anything."""
    if not recorded_path(name).exists():
        return pd.DataFrame(columns=list(columns))
    return read_table(recorded_path(name), ["text"] * len(columns)).fillna("")


def judged(row: Row, null: Iterable[Any], audit: pd.DataFrame, directed: bool) -> dict[str, str]:
    """Qualify a row's outcome by those of the same criterion on null data and under other seeds."""
    own, runs = row["outcome"], audit.query("outcome != 'not tested'")
    runs = runs[runs.claim == row["claim"]]
    nulls = [word for word in map(outcome, null) if word != "not tested"]
    nulls += list(runs.outcome[runs.run.isin(["noise", *["no_lags"] * directed])])
    seeds = list(runs.outcome[(runs.run == "seed") & (runs.data == row["data"])])
    seeds += [own] if seeds and row["data"] == markup.KINDS["simulated"] else []
    passed = sum(word == "held" or word == own == "partly held" for word in nulls)
    verdict = own
    if own == "not tested":
        nulls = seeds = []
    elif own != "did not hold" and passed > _TOLERATED * len(nulls):
        verdict = "uninformative"
    elif len(seeds) - max(Counter(seeds).values(), default=0) > _TOLERATED * len(seeds):
        verdict = "unstable"
    return {**row, "verdict": verdict, "null": _tally(nulls), "seeds": _tally(seeds)}


def outcome(given: Any) -> str:
    """The word for True, False, "partly", None, or a list of a criterion's parts."""
    if isinstance(given, str) and given != "partly":
        raise InputError(f'A verdict is True, False, "partly" or None, not {given!r}.')
    if given is None or isinstance(given, str):
        return "not tested" if given is None else "partly held"
    held = [bool(outcome) for outcome in given] if isinstance(given, Iterable) else [bool(given)]
    if not held:
        return "not tested"
    return "held" if all(held) else "partly held" if any(held) else "did not hold"


def _tally(words: Sequence[str]) -> str:
    count = Counter(words)
    passed = [f"{word} in {count[word]}" for word in ("held", "partly held") if count[word]]
    return f"{' and '.join(passed) or 'held in 0'} of {len(words)}" if words else ""


def shown(row: Row) -> dict[str, str]:
    """A row's five columns in a table."""
    notes = {
        "This run": row["outcome"] if row["outcome"] != row["verdict"] else "",
        "On null data": row["null"],
        "Over seeds": row["seeds"],
        "Full build": row.get("full"),
    }
    ours = " ".join(f"{name}: {note}." for name, note in notes.items() if note)
    return {
        "Claim": row["claim"],
        "Published": row["published"],
        "Ours": f"{row['ours'].rstrip('.')}. {ours}" if ours else row["ours"],
        "Data": row["data"] + _people(row) + ("; recorded in the full build" * ("recorded" in row)),
        "Verdict": row["verdict"],
    }


def tables(rows: Sequence[Row]) -> str:
    """The paper's own claims, and then our checks."""
    parts = []
    for source, heading in SOURCES.items():
        if own := [shown(row) for row in rows if row["source"] == source]:
            parts.append(markup.table(pd.DataFrame(own).rename(columns={"Claim": heading})))
    return "\n".join(parts)


def with_recorded(rows: Sequence[Row], recorded: Sequence[Row]) -> list[Row]:
    """Add the full build's rows that a default build lacks, and its verdicts on the others."""
    full = {(row["claim"], row["data"]): row for row in recorded}
    tested = {row["claim"] for row in recorded if row["verdict"] != "not tested"}
    merged: list[Row] = []
    for row in rows:
        if row["verdict"] != "not tested" or row["claim"] not in tested:
            then = full.pop((row["claim"], row["data"]), None)
            merged.append({**row, "full": _in_full(then, row)} if then else row)
    return merged + [{**row, "recorded": "yes"} for row in full.values()]


def _in_full(then: Row, now: Row) -> str:
    if then["verdict"] == "not tested":
        return ""
    return then["verdict"] + (_people(then) if then["subjects"] != now["subjects"] else "")


def _people(row: Row) -> str:
    return f", {counted(int(row['subjects']), 'subject')}" if row["subjects"] else ""
