"""The estimate whose width varies along the axis. docs/reference/adaptive.md states it in full."""
