"""Why a column cannot be smoothed."""

from bwcore.io import roles
from bwcore.io.raw_table import Cells
from bwcore.io.spelling import detection_limit, is_date_or_time, is_missing, spell
from bwcore.io.wording import listed, quoted


def what_it_holds(column: Cells) -> str:
    """Words to follow the column's name."""
    cells = roles.spread(column)
    texts = [text for text in cells.text.to_pylist() if not is_missing(text)]
    if not texts:
        return "has no values"
    if 2 * sum(map(is_date_or_time, texts)) > len(texts):
        return f"looks like dates or times, such as {quoted(texts[0])}, but in no one form that is known"
    units = list(dict.fromkeys(spelling.unit for text in texts if (spelling := spell(text))))
    if len(units) > 1 and all(map(spell, texts)):
        examples = [
            next(text for text in texts if (s := spell(text)) and s.unit == unit) for unit in units[:2]
        ]
        return f"mixes units or suffixes, such as {listed(examples)}"
    words = [text for text in texts if not spell(text)] or texts
    example = quoted(max(words[:20], key=lambda text: not text[-1].isdigit()))
    if all(map(detection_limit, words)) and len(words) == len(texts):
        return f"holds only values beyond a limit, such as {example}"
    mixed = cells.n_stored or len(words) < len(texts)
    return f"holds {'more text than numbers' if mixed else 'text'}, such as {example}"
