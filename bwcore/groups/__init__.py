"""Several samples side by side: one column split by another, or several columns."""

from bwcore.groups.fits import Fit, fit
from bwcore.groups.members import Group, Groups
from bwcore.groups.sharing import Smoothing, smoothing
from bwcore.groups.splitting import MOST_GROUPS, from_columns, split

__all__ = ["MOST_GROUPS", "Fit", "Group", "Groups", "Smoothing", "fit", "from_columns", "smoothing", "split"]
