"""Users' text, made safe for Plotly."""

import html


def plotly_text(text: object) -> str:
    """`text` as Plotly must be given it to show it literally, in a title, name, label or hover template."""
    # Plotly reads tags, "%{...}" in templates, and "$...$" where MathJax is loaded.
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")
