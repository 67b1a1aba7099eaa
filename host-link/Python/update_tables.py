"""Rewrites what is copied from the firmware's tables: this client's names, and the record's table in docs/link.md.

Build the solution first. BIOTRACK may name another build of the command.
"""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILT_COMMAND = ROOT / "artifacts/bin/BioTrack.Cli/debug/biotrack"
TABLES = ROOT / "host-link/Python/src/biotrack_link/_tables.py"
PROTOCOL_PAGE = ROOT / "docs/link.md"

Row = dict[str, Any]


def rows_of(*command: str) -> list[Row]:
    printed = subprocess.check_output([os.environ.get("BIOTRACK", str(BUILT_COMMAND)), *command, "--json"])
    return list(json.loads(printed)["rows"])


def labels_in(meaning: str) -> dict[int, str]:
    """A coded field's meaning ends with a list such as "0 idle, 1 manual"."""
    listed = re.search(r"(?:^|: )(0 [^,]+(?:, \d+ [^,]+)+)\.$", meaning)
    return {int(code): word for code, word in re.findall(r"(\d+) ([^,]+)", listed[1])} if listed else {}


def python_tables(settings: list[Row], fields: list[Row]) -> str:
    lines = ['"""The firmware\'s tables. Written by update_tables.py: do not edit."""', ""]
    lines += ["from ._schema import Field, Setting", "", "SETTINGS: dict[str, Setting] = {"]
    lines += ['    "{name}": Setting({number}, {min}, {max}, {default}),'.format(**row) for row in settings]
    lines += ["}", "", "FIELDS: dict[str, Field] = {"]
    lines += ['    "{name}": Field({offset}, "{type}", {divisor}),'.format(**row) for row in fields]
    lines += ["}", "", "LABELS: dict[str, dict[int, str]] = {"]
    for row in fields:
        if labels := labels_in(row["meaning"]):
            lines += [f'    "{row["name"]}": {{', *(f'        {code}: "{word}",' for code, word in labels.items())]
            lines += ["    },"]
    return "\n".join([*lines, "}", ""])


def record_table(fields: list[Row]) -> str:
    """Numbered fields of one meaning, such as the twelve sectors, share a line."""
    runs: dict[str, list[Row]] = {}
    for row in fields:
        runs.setdefault(re.sub(r"\d+", "", row["name"]) + row["meaning"], []).append(row)
    lines = ["| Offset | Type | Field | Divisor | In history | Meaning |", "|---|---|---|---|---|---|"]
    for first, *others in runs.values():
        cells = [
            first["offset"],
            f"{1 + len(others)} \N{MULTIPLICATION SIGN} {first['type']}" if others else first["type"],
            " to ".join(f"`{row['name']}`" for row in [first, *others[-1:]]),
            first["divisor"],
            "yes" if first["in_history"] else "no",
            first["meaning"].removesuffix("."),
        ]
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join([*lines, ""])


def wanted_files() -> dict[Path, str]:
    fields = rows_of("telemetry")
    old_table = re.compile(r"^\| Offset \| Type \| Field \|.*\n(?:\|.*\n)+", re.MULTILINE)
    page, count = old_table.subn(lambda _: record_table(fields), PROTOCOL_PAGE.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{PROTOCOL_PAGE}: the record's table is missing.")
    return {TABLES: python_tables(rows_of("settings", "list"), fields), PROTOCOL_PAGE: page}


if __name__ == "__main__":
    for path, text in wanted_files().items():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote {path.relative_to(ROOT)}")
