// The fields of the screen. What is typed and not yet sent survives a reload in the tab's own storage.
const controls = () => [...document.querySelectorAll("#screen [name]")];

export function fields() {
  const filled = controls().filter((control) => control.type !== "radio" || control.checked);
  return Object.fromEntries(filled.map((control) => [control.name, control.value]));
}

export function restore(entries) {
  for (const [name, value] of entries) {
    for (const control of controls().filter((each) => each.name === name)) {
      if (control.type === "radio") control.checked = control.value === value;
      else control.value = value;
    }
  }
}

// A browser may forbid storage. Then only the draft is lost.
export function keepDraft() {
  try {
    sessionStorage.setItem(location.hash ? "draft" : "first draft", JSON.stringify([location.hash, fields()]));
  } catch {}
}

export function restoreDraft() {
  try {
    const [hash, draft] = JSON.parse(sessionStorage.getItem(location.hash ? "draft" : "first draft"));
    if (hash === location.hash) restore(Object.entries(draft));
    return hash === location.hash;
  } catch {
    return false;
  }
}

// The work on sheets. Several sites may share a host, so each has its own path in front.
const PREFIX = `calculi ${location.pathname.replace(/[^/]*$/, "")} `;
const unsaved = {};

export function kept() {
  try {
    const own = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
    return { ...Object.fromEntries(own.map(([key, value]) => [key.slice(PREFIX.length), value])), ...unsaved };
  } catch {
    return unsaved;
  }
}

export function keep(entries) {
  try {
    for (const [key, value] of Object.entries(entries)) {
      localStorage.setItem(PREFIX + key, value);
      delete unsaved[key];
    }
    return true;
  } catch {
    Object.assign(unsaved, entries);
    return false;
  }
}
