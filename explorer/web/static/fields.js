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
  // What is typed on a sheet belongs to a student, and not to an address.
  if (document.querySelector(".desk, [data-kept]")) return;
  try {
    sessionStorage.setItem(location.hash ? "draft" : "first draft", JSON.stringify([location.hash, fields()]));
  } catch {}
}

export function restoreDraft() {
  if (document.querySelector(".desk, [data-kept]")) return false;
  try {
    const [hash, draft] = JSON.parse(sessionStorage.getItem(location.hash ? "draft" : "first draft"));
    if (hash === location.hash) restore(Object.entries(draft));
    return hash === location.hash;
  } catch {
    return false;
  }
}

export function forgetDrafts() {
  try {
    for (const key of ["draft", "first draft"]) sessionStorage.removeItem(key);
  } catch {}
}
