// Keeps the address bar on what is shown, gives each lesson a step in the history, and copies the link.

// This outlives the component, which is mounted anew on each page.
const tab = (window.bwcoreAddress ??= {})
const MOVING_ON = ["pointerdown", "keydown"] // what closes the notice of a copy

export default function ({ data, parentElement, setTriggerValue }) {
  // A page without the data panel has an address to share, so the tab itself remembers that it held a file.
  try {
    if (data.own !== null) sessionStorage.setItem("bwcore-own", data.own ? "1" : "")
    else if (sessionStorage.getItem("bwcore-own")) setTriggerValue("dropped", true)
  } catch {}
  for (const part of document.querySelectorAll('[class*="st-key-spoken-"]')) part.ariaLive = "polite"

  const before = location.href
  followHistory(data, setTriggerValue)
  offerCopy(parentElement, data.omitted, location.href !== before)
}

function followHistory({ page, query, step, answered }, setTriggerValue) {
  const ask = () => setTriggerValue("returned", { query: location.search.slice(1), turn: tab.turn })
  tab.askHere = step === null ? null : ask
  if (!tab.listening) {
    tab.listening = true
    const returned = (event) => {
      tab.closeNotice?.(event)
      tab.turn = (tab.turns = (tab.turns ?? 0) + 1)
      if (!tab.askHere || location.pathname !== tab.path) return (tab.path = null)
      event.stopImmediatePropagation() // Streamlit would blank the page, and run it as it was.
      tab.askHere()
    }
    addEventListener("popstate", returned, { capture: true })
  }

  // After Back or Forward the address leads, until the server has caught up with it.
  if (tab.turn && step !== null && answered !== tab.turn) return ask()
  const address = location.pathname + (query ? "?" + query : "")
  const stepped = !tab.turn && page === tab.page && step !== null && tab.step !== null && step !== tab.step
  if (stepped) history.pushState(history.state, "", address)
  else if (address !== location.pathname + location.search) history.replaceState(history.state, "", address)
  Object.assign(tab, { page, step, path: location.pathname, turn: null })
}

function offerCopy(root, omitted, changed) {
  const [button, notice, field] = ["button", "p", "input"].map((tag) => root.querySelector(tag))
  const local = /^(localhost|127\.[\d.]+|\[::1\]|0\.0\.0\.0)$/.test(location.hostname)

  async function copy() {
    const link = location.origin + location.pathname + location.search
    field.value = link
    field.hidden = true
    let copied = true
    try {
      await navigator.clipboard.writeText(link)
    } catch {
      // Over plain http to another host there is no navigator.clipboard.
      field.hidden = false
      field.focus()
      field.select()
      copied = document.execCommand("copy")
      if (copied) button.focus()
      field.hidden = copied
    }
    notice.textContent = [
      copied ? "Link copied." : "The browser would not copy the link. Copy it from here.",
      omitted,
      local && "It opens on this computer only.",
    ].filter(Boolean).join(" ")
    for (const kind of MOVING_ON) addEventListener(kind, (root.dismiss ??= dismiss), true)
  }

  function dismiss(event) {
    if (event.composedPath().includes(field) && !["Escape", "Tab"].includes(event.key)) return
    if (root.activeElement === field) button.focus()
    notice.textContent = ""
    field.hidden = true
    for (const kind of MOVING_ON) removeEventListener(kind, root.dismiss, true)
  }

  button.onclick = copy
  tab.closeNotice = dismiss
  // The button was pressed while the page was still catching up with the last change.
  if (changed && notice.textContent) copy()
}
