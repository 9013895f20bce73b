"""A study's tables on the page, with Monte Carlo errors set back and a paper's figures set apart."""

import html
import re
from collections.abc import Sequence

import streamlit as st

from bwcore.study.tables import Table

_LONG = 40  # characters, beyond which a cell may wrap
_WIDE = 10  # columns, from which a printed figure goes under ours
_PARTS = {"ours": r"^[^\[]+(?= \[)", "error": r"± [\d.]+%?", "printed": r"\[[^\]]*\]", "gap": "†"}


def show_tables(tables: Sequence[Table], *, notes_first: bool = False) -> None:
    for table in tables:
        header = "".join(f'<th scope="col">{_marked_up(name)}</th>' for name in table.header)
        rows = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.rows)
        body = f"<table><caption>{_marked_up(table.title)}</caption><tr>{header}</tr>{rows}</table>"
        note = f'<p class="note">{_marked_up(table.note, ("printed", "gap"))}</p>' if table.note else ""
        kind = "study-table wide" if len(table.header) >= _WIDE else "study-table"
        st.html(f'<div class="{kind}">{note + body if notes_first else body + note}</div>')


def _cell(text: str) -> str:
    return f'<td class="{"long" if len(text) > _LONG else ""}">{_marked_up(text)}</td>'


def _marked_up(text: str, parts: Sequence[str] = tuple(_PARTS)) -> str:
    marked = re.sub("h_(A?MISE)", r"h<sub>\1</sub>", html.escape(text))
    for name in parts:
        marked = re.sub(_PARTS[name], rf'<span class="{name}">\g<0></span>', marked)
    return marked
