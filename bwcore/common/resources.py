"""This release: its version, and where the app's scripts, its theme and the sample data live."""

from pathlib import Path

VERSION = "0.2.0"  # pyproject.toml repeats it, for hosts that cannot compute a version.

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries them inside the package (see pyproject.toml); a checkout has them at its top level.
ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
APP_SCRIPT = ROOT / "app.py"
SAMPLE_DATA = ROOT / "sample_data"

# The environment variable through which `bwcore app FILE` tells the pages which file to open with.
OPENING_FILE = "BWCORE_APP_FILE"
