"""The selectors. Importing a file registers the selectors in it."""

import inspect

from bwcore.selectors import auto, families
from bwcore.selectors.registry import listing
from bwcore.selectors.selection import select

__all__ = ["auto", "families"]

# Only here is the registry full. Under `python -OO` there is no docstring.
if select.__doc__:
    select.__doc__ = inspect.cleandoc(select.__doc__).replace("{selectors}", listing())
