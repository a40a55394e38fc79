// Runs the Graphviz of the command line. It reads no files, so the system that it asks for can be empty.
const BAD_FILE = 8;

export function place(module, source) {
  const view = () => new DataView(own.memory.buffer);
  const system = {
    environ_sizes_get: (count, size) => (view().setUint32(count, 0), view().setUint32(size, 0), 0),
    environ_get: () => 0,
    clock_time_get: (clock, precision, time) => (view().setBigUint64(time, 0n), 0),
    random_get: () => 0,
    proc_exit() {
      throw new Error();
    },
  };
  const imports = { wasi_snapshot_preview1: new Proxy(system, { get: (known, name) => known[name] ?? (() => BAD_FILE) }) };
  // An instance for each graph keeps one layout from depending on the last.
  const own = new WebAssembly.Instance(module, imports).exports;

  function stored(text) {
    const bytes = new TextEncoder().encode(`${text}\0`);
    const address = own.malloc(bytes.length);
    new Uint8Array(own.memory.buffer).set(bytes, address);
    return address;
  }

  try {
    const length = own.malloc(4);
    const result = own.graphviz_render(stored(source), stored("json0"), stored("dot"), length);
    return result ? new TextDecoder().decode(new Uint8Array(own.memory.buffer, result, view().getUint32(length, true))) : "";
  } catch {
    return "";
  }
}
