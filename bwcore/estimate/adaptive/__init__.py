"""The estimate whose width varies along the axis. docs/reference/adaptive.md states it in full."""

NAME = "adaptive"  # It stands where a selector's name would, in studies, figures and links.
