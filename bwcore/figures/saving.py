"""A figure as it is saved: it has no slider, caption or hover text, so its legend must say more.

A trace's "saved" entry and the layout's hold what changes then. `style.figure` moves them to the layout's
`meta`, where `AS_SAVED` finds them in the browser. A layout's entry goes by paths, as "legend.title.text".
"""

from typing import Any

# In a saved name or title, this stands for what the slider reads at the time, as "h = 0.14".
SLIDER = "{slider}"

AS_SAVED = (
    f"const SLIDER = '{SLIDER}'"
    + r"""
function asSaved(plot) {
  const { traces = {}, layout: changes = {} } = plot.layout.meta?.saved ?? {}
  const layout = JSON.parse(JSON.stringify({ ...plot.layout, sliders: [] }))
  // An image cannot use the page's web font, so it must be laid out with one that it will have.
  layout.font = { family: "Helvetica, Arial, sans-serif" }
  let reading = SLIDER
  if (plot.layout.sliders?.length) {
    const readout = layout.annotations[0].text
    reading = (readout.match(/[^\s>]+ = .+?(?=<|, |$)/g) ?? readout.match(/<b>.*<\/b>/) ?? []).join(", ")
    layout.annotations = layout.annotations.filter(({ name }) => name !== "slider")
    layout.margin = { ...layout.margin, b: 50 }
  }
  const filled = (value) => (typeof value === "string" ? value.replace(SLIDER, () => reading) : value)
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split("."), last = keys.pop()
    keys.reduce((part, key) => (part[key] ??= {}), layout)[last] = filled(value)
  }
  const shown = plot.data
    .map((trace, at) => ({ ...trace, ...traces[at] }))
    .filter(({ visible }) => visible !== false && visible !== "legendonly")
  // The slider's curve is hidden while it lies under another of the same h.
  const covered = ({ name }) =>
    name?.includes(SLIDER) && shown.some((other) => other.name?.endsWith(", " + reading))
  const data = shown.filter((one) => !covered(one)).map((one) => ({ ...one, name: filled(one.name) }))
  return { data, layout }
}

function save(library, plot, format, filename) {
  const { clientWidth: width, clientHeight: height } = plot
  library.downloadImage(asSaved(plot), { format, width, height, filename, scale: format === "png" ? 3 : 1 })
}
"""
)


def saved_as(name: str, detail: str = SLIDER, **changes: Any) -> dict[str, Any]:
    """The part of a trace that adds `detail`, such as its h, to its name in a saved figure."""
    return {"saved": {"name": f"{name}, {detail}", **changes}}
