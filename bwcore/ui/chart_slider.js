// Plotly's slider takes no keys and has no name, so an unseen range input stands in for it.
// The curves follow the keys in the browser, as they follow a drag. The server hears when the keys rest.

const REST_MS = 450

function linkSlider({ box, input, plot, library, report }) {
  let known = null, steps = [], resting = null
  // The keys' last value. The server's answer to an earlier key may arrive later, and must not undo it.
  let wanted = null

  // Streamlit replaces the plot when the figure changes, and for a moment there is none.
  function follow() {
    const shown = plot()
    if (!shown?.on || !shown.layout) return
    if (shown !== known) shown.on("plotly_sliderend", ({ step }) => report(Number(step.value)))
    known = shown
    const slider = shown.layout.sliders?.[0]
    input.hidden = !slider
    if (!slider) return
    steps = slider.steps
    const gaps = steps.map(({ value }) => Math.abs(value - wanted))
    const at = wanted === null ? slider.active : gaps.indexOf(Math.min(...gaps))
    const [curves, layout, traces] = steps[at].args
    if (at !== slider.active) library()?.update(shown, curves, { ...layout, "sliders[0].active": at }, traces)
    input.max = steps.length - 1
    input.value = at
    input.ariaLabel = slider.name
    input.ariaValueText = layout["annotations[0].text"].replace(/^Drag[^:]*: |<[^>]*>/g, "")
  }

  function rest() {
    if (resting === null) return
    clearTimeout(resting)
    resting = null
    report(wanted)
  }

  input.oninput = () => {
    wanted = Number(steps[input.valueAsNumber].value)
    follow()
    clearTimeout(resting)
    resting = setTimeout(rest, REST_MS)
  }
  input.onfocus = () => box.toggleAttribute("data-slider-focus", true)
  input.onblur = () => {
    box.removeAttribute("data-slider-focus")
    rest()
    wanted = null
  }
  box.onpointerdown = () => input.blur()

  const observer = new MutationObserver(follow)
  observer.observe(box, { childList: true, subtree: true })
  follow()

  return () => {
    observer.disconnect()
    clearTimeout(resting)
  }
}
