// The work on sheets, in the browser's storage. storage.py says what the keys mean.
// Several sites may share a host, so each has its own path in front.
const PREFIX = `calculi ${location.pathname.replace(/[^/]*$/, "")} `;
// Changes that the storage has refused, as it is full or forbidden. They last as long as the page.
let unsaved = {};
let student = "";

function stored() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return Object.fromEntries(keys.sort().map((key) => [key.slice(PREFIX.length), localStorage.getItem(key)]));
  } catch {
    return {};
  }
}

// Of the keys of sheets, only those in the scope.
export function kept(scope) {
  const isWanted = ([key, value]) => value && (key.startsWith(scope) || !key.startsWith("sheet "));
  return Object.fromEntries(Object.entries({ ...stored(), ...unsaved }).filter(isWanted));
}

function write(entries) {
  try {
    for (const [key, value] of entries) {
      if (value) localStorage.setItem(PREFIX + key, value);
      else localStorage.removeItem(PREFIX + key);
    }
    return true;
  } catch {
    return false;
  }
}

// All of the changes or none, and the new before the old goes. An empty value removes its key.
function writeAll(changes) {
  const added = changes.filter(([, value]) => value);
  const removed = changes.filter(([, value]) => !value);
  const before = attempt(() => changes.map(([key]) => [key, localStorage.getItem(PREFIX + key)]));
  if (!before) return false;
  // In a full storage, what goes may make room.
  if (write([...added, ...removed]) || write([...removed, ...added])) return true;
  write([...changes.map(([key]) => [key, ""]), ...before]);
  return false;
}

export function keep(changes) {
  unsaved = { ...unsaved, ...changes };
  if (writeAll(Object.entries(unsaved))) unsaved = {};
}

export const isAllKept = () => Object.keys(unsaved).length === 0;

export function onLeaving(listener) {
  addEventListener("storage", ({ key, newValue }) => newValue && key.startsWith(`${PREFIX}left `) && listener());
}

function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

// Each tab has its own student, also after a reload.
export const tabStudent = () => student || attempt(() => sessionStorage.getItem(`${PREFIX}student`)) || "none yet";

export function setTabStudent(id) {
  student = id;
  attempt(() => (id ? sessionStorage.setItem(`${PREFIX}student`, id) : sessionStorage.removeItem(`${PREFIX}student`)));
}
