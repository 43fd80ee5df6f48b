"""Verdicts on claims: how they are reached, and how they are shown."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from gcbook.errors import InputError, counted
from gcbook.report import markup

COLUMNS = ("claim", "published", "ours", "data", "verdict", "source", "subjects", "null", "seeds")
SOURCES = {"paper": "The paper's claims", "our check": "Our checks of its assumptions"}

# A criterion may pass on this share of null data, and this share of seeds may disagree.
_TOLERATED = 0.2

Row = Mapping[str, str]


def judged(verdict: Any, null: Iterable[Any], repeats: Iterable[Any]) -> dict[str, str]:
    """A row's verdict, and what the same criterion gave on null data and under other seeds."""
    own = _word(verdict)
    nulls, others = (
        [w for w in map(_word, given) if w != "not tested"] for given in (null, repeats)
    )
    passed = sum(word == "held" or word == own == "partly held" for word in nulls)
    seeds = [own, *others] if others else []
    if own == "not tested":
        final = own
    elif passed > _TOLERATED * len(nulls):
        final = "uninformative"
    else:
        final = "unstable" if len(seeds) - seeds.count(own) > _TOLERATED * len(seeds) else own
    return {"verdict": final, "null": _tally(nulls), "seeds": _tally(seeds)}


def _word(given: Any) -> str:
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
    partly = f", and partly in {count['partly held']}" if count["partly held"] else ""
    return f"held in {count['held']} of {len(words)}{partly}" if words else ""


def shown(row: Row) -> dict[str, str]:
    """A row's five columns in a table."""
    notes = {"On null data": row["null"], "Over seeds": row["seeds"], "Full build": row.get("full")}
    ours = " ".join(f"{name}: {note}." for name, note in notes.items() if note)
    people = f", {counted(int(row['subjects']), 'subject')}" if row["subjects"] else ""
    return {
        "Claim": row["claim"],
        "Published": row["published"],
        "Ours": f"{row['ours'].rstrip('.')}. {ours}" if ours else row["ours"],
        "Data": row["data"] + people + ("; recorded in the full build" * ("recorded" in row)),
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
    known = {row["claim"] for row in recorded}
    merged: list[Row] = []
    for row in rows:
        if row["verdict"] != "not tested" or row["claim"] not in known:
            then = full.pop((row["claim"], row["data"]), None)
            merged.append({**row, "full": _outcome(then)} if then else row)
    return merged + [{**row, "recorded": "yes"} for row in full.values()]


def _outcome(row: Row) -> str:
    return row["verdict"] + (f" (over seeds, {row['seeds']})" if row["seeds"] else "")
