"""Several samples side by side: one column split by another, or several columns."""

from bwcore.groups.fits import Fit, fit
from bwcore.groups.sharing import Smoothing, smoothing
from bwcore.groups.splitting import MOST_GROUPS, Group, Groups, from_columns, split

__all__ = ["MOST_GROUPS", "Fit", "Group", "Groups", "Smoothing", "fit", "from_columns", "smoothing", "split"]
