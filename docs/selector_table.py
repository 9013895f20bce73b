"""Rewrites the table in reference/selectors.md from the registry: python docs/selector_table.py"""

import re
from pathlib import Path

from bwcore.selectors.registry import FAMILIES, SELECTORS

PAGE = Path(__file__).parent / "reference" / "selectors.md"


def table():
    lines = []
    for family in FAMILIES:
        lines += [
            f"### {family}",
            "",
            "| name | selector | definition | options |",
            "| --- | --- | --- | --- |",
        ]
        for entry in SELECTORS.values():
            if entry.family == family:
                formula = entry.formula.replace("|", r"\vert ")
                options = ", ".join(f"`{name}={value!r}`" for name, value in entry.options.items())
                lines.append(
                    f"| `{entry.name}` | {entry.label}<br>{entry.source} | $`{formula}`$ | {options} |"
                )
        lines.append("")
    return "\n".join(lines)


def updated_page():
    text = PAGE.read_text(encoding="utf-8")
    return re.sub(
        r"(?s)(<!-- table -->\n).*(<!-- end -->)", lambda found: found[1] + table() + found[2], text
    )


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
