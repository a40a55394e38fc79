// The work on sheets, in the browser's storage. storage.py says what the keys mean.
// Several sites may share a host, so each has its own path in front.
const PREFIX = `calculi ${location.pathname.replace(/[^/]*$/, "")} `;
const LEFT = "left ";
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

// An empty value removes its key. The old goes only once the new is stored, unless its student is leaving.
export function keep(changes) {
  unsaved = { ...unsaved, ...changes };
  const added = Object.entries(unsaved).filter(([, value]) => value);
  const removed = Object.entries(unsaved).filter(([, value]) => !value);
  const isLeaving = Object.keys(changes).some((key) => key.startsWith(LEFT));
  if (write(isLeaving ? [...removed, ...added] : [...added, ...removed])) unsaved = {};
}

export const isKept = (key) => Boolean(unsaved[key] ?? attempt(() => localStorage.getItem(PREFIX + key)));

export const isAllKept = () => Object.keys(unsaved).length === 0;

export function onLeaving(listener) {
  addEventListener("storage", ({ key, newValue }) => newValue && key.startsWith(PREFIX + LEFT) && listener());
}

export function onOthersWork(listener) {
  addEventListener("storage", ({ key }) => key?.startsWith(`${PREFIX}sheet `) && listener());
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
