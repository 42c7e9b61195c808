"""Parse JSON within the limits, and read the tables in it: label files, and what pandas writes."""

import json
import re
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_text
from bop.io.guards import MAX_CELLS, check_depth, check_table
from bop.io.log import Log
from bop.io.raw import columns_of
from bop.io.tables.grid import Grid

_HEADINGS = f"{words.NODE}|{words.CLASS_OR_LABEL}|{words.TOPIC}|{words.SOURCE}|{words.TARGET}"


def parse(text: str) -> Any:
    """Parse JSON within the limits. Numbers stay text, as they are spelt, and JSON Lines become a list."""
    if re.match(r"\s*+[{\[].*[}\]][ \t]*\n\s*+[{\[]", text):
        text = "[" + re.sub(r"(?<=[}\]])(?=[ \t]*\n\s*[{\[])", ",", text) + "]"
    outline = re.sub(r'"(?>(?:[^"\\]++|\\.)*)"?', "0", text)
    if outline.count(",") > MAX_CELLS // 2:
        raise InputError(f"The JSON file has more values than the limit of {MAX_CELLS // 2:,}.")
    check_table((outline.count("{") + outline.count("[")) // 2)
    marks = np.frombuffer(outline.encode(errors="replace"), dtype=np.uint8) | 32  # '[' becomes '{'.
    marks = marks[(marks == ord("{")) | (marks == ord("}"))]
    check_depth(
        int(np.where(marks == ord("{"), np.int8(1), np.int8(-1)).cumsum(dtype=np.int32).max(initial=0))
    )
    try:
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(f"The JSON is damaged or cut short on line {error.lineno}: {cause}.") from None


def flat(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name in ("position", "metadata", "attributes", "data"):
        if isinstance(record.get(name), dict):
            flat |= record[name]
    return flat | {name: value for name, value in record.items() if not isinstance(value, dict)}


def pandas_records(content: Any) -> list[dict[str, Any]]:
    """A record for each row, if this is a table as pandas' `to_json` or `to_dict` writes it. Else none."""
    if not isinstance(content, dict):
        return []
    match content:
        case {"schema": dict(), "data": [dict(), *_] as records}:
            records = [dict(record) for record in records if isinstance(record, dict)]
            return _with_index(records, [record.pop("index") for record in records if "index" in record])
        case {"index": list(index), "data": list(rows), "name": name}:
            return [
                {"node": key, as_text(name) or "class": row} for key, row in zip(index, rows, strict=False)
            ]
        case {"columns": list(names), "data": list(rows)} if all(isinstance(row, list) for row in rows):
            records = [dict(zip(map(as_text, names), row, strict=False)) for row in rows]
            return _with_index(records, content.get("index"))
    columns = list(content.values())
    is_numbered = content and all(key.isdecimal() and isinstance(row, dict) for key, row in content.items())
    # The numbers only count the rows if the records name their own nodes.
    if is_numbered and (words.find("id|nodeid|vertex|vertexid", columns[0]) or words.find_ends(columns[0])):
        return _with_index(columns, list(content))
    if len(columns) < 2 or not all(
        isinstance(each, dict | list) and len(each) == len(columns[0]) for each in columns
    ):
        return []
    is_headed = any(words.is_one_of(_HEADINGS, name) for name in content)
    if all(isinstance(each, list) for each in columns):
        is_table = words.is_node_header(content) or words.find_ends(content)
        return (
            [dict(zip(content, row, strict=True)) for row in zip(*columns, strict=True)] if is_table else []
        )
    if not all(isinstance(each, dict) and each.keys() == columns[0].keys() for each in columns):
        return []
    # Records by node have the same shape, but with the headings inside.
    rows = list(columns[0])
    if any(words.is_one_of(_HEADINGS, row) for row in rows) or not (is_headed or len(rows) > len(columns)):
        return []
    return _with_index([{name: column[row] for name, column in content.items()} for row in rows], rows)


def _with_index(records: list[dict[str, Any]], index: Any) -> list[dict[str, Any]]:
    """pandas' index goes first and without a heading, as in its CSV, since it may only count the rows."""
    if not isinstance(index, list) or len(index) != len(records):
        return records
    return [{"": key} | record for key, record in zip(index, records, strict=True)]


def read_json_labels(text: str, log: Log) -> Grid:
    """A label file as a table: classes or records by node, members by class, or a list of any of these.

    A line is an entry, counted from 1.
    """
    content = parse(text)
    while (
        isinstance(content, dict)
        and len(content) == 1
        and isinstance(inner := next(iter(content.values())), dict | list)
    ):
        content = inner  # As in {"labels": {…}}
    if isinstance(content, dict) and isinstance(content.get("nodes"), list):
        content = content["nodes"]
    if (records := pandas_records(content)) and log.applies("pandas", "It is a table from pandas"):
        content = records
    if isinstance(content, list) and False in content and not log.applies("false", "False is a class"):
        content = [each or None for each in content]
    entries = [_keyed(*item) for item in content.items()] if isinstance(content, dict) else content
    if entries and all(isinstance(entry, dict) for entry in entries):
        columns = columns_of(list(map(flat, entries)))
        rows, first = [list(columns), *zip(*columns.values(), strict=True)], 0
    else:
        rows, first = (
            [
                list(map(as_text, each if isinstance(each, list) else ["?" if each in (None, "") else each]))
                for each in entries
            ],
            1,
        )
    check_table(len(rows), max(map(len, rows), default=0))
    cells = pd.DataFrame(rows, dtype=object).fillna("").to_numpy()
    return Grid(cells, first + np.arange(len(rows)), headed=not first).trimmed()


def _keyed(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [key, *value]
    return {"node": key} | (value if isinstance(value, dict) else {"class": value})
