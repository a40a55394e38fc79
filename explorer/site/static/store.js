// The large parts of the site: fetched once, unpacked, and kept in the browser's cache where it has one.
const download = fetch;

export async function openStore(home, parts, report) {
  const cache = await Promise.resolve().then(() => caches.open(`calculi python ${home}`)).catch(() => null);
  const addressOf = (name) => new URL(parts[name].address, home).href;
  // Byte code belongs to one build of our sources, and to one Python.
  const compiled = `${addressOf("python")}?compiled=${encodeURIComponent(addressOf("pyodide.asm.wasm"))}`;
  let [loaded, expected] = [0, 0];

  const find = async (address) => (await cache?.match(address).catch(() => null))?.arrayBuffer().catch(() => null);
  const keep = (address, content) => cache?.put(address, new Response(content)).catch(() => {});

  function counted(chunk, controller) {
    loaded += chunk.length;
    report("Loading Python…", loaded / expected);
    controller.enqueue(chunk);
  }

  async function fetched(name) {
    const { size, integrity } = parts[name];
    expected += size ?? 0;
    try {
      const response = await download(addressOf(name), { integrity });
      if (!response.ok) throw new Error();
      if (integrity) return await response.arrayBuffer();
      const packed = response.body.pipeThrough(new TransformStream({ transform: counted }));
      return await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    } catch {
      throw new Error(`${parts[name].address} is missing or damaged`);
    }
  }

  return {
    canKeep: Boolean(cache),
    compiled: () => find(compiled),
    keepCompiled: (content) => keep(compiled, content),
    forget: () => cache?.delete(compiled),
    async part(name) {
      const kept = await find(addressOf(name));
      const content = kept ?? (await fetched(name));
      if (!kept) await keep(addressOf(name), content);
      return content;
    },
    async dropOlderBuilds() {
      const own = [compiled, ...Object.keys(parts).map(addressOf)];
      for (const { url } of (await cache?.keys()) ?? []) {
        if (!own.includes(url)) await cache.delete(url);
      }
    },
  };
}

// See bundle.py.
export function unbundled(buffer) {
  const bytes = new Uint8Array(buffer);
  let place = bytes.indexOf(10) + 1;
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, place)));
  return new Map(index.map(([name, size]) => [name, bytes.subarray(place, (place += size))]));
}
