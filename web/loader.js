// Unpacks and starts the program, and does for it what only a page can. src/app/shell/web.rs is the other side.
"use strict";

/** @typedef {{name: string, bytes: Uint8Array, how: string}} Handed */

(() => {
  /** In bytes: no reader takes a larger file, and this one would have to fit in memory twice. */
  const LARGEST_FILE = 256 * 2 ** 20 + 1;
  /** @type {(id: string) => HTMLElement} */
  const element = (id) => document.getElementById(id);
  /** @type {(name: string, text: string) => Handed} */
  const textFile = (name, text) => ({ name, bytes: new TextEncoder().encode(text), how: "" });
  // Pages on one disk share their storage, so each keeps to keys of its own.
  const prefix = `throng:${location.pathname}:`;
  /** @type {Handed[]} */
  const files = [textFile("throng.html", `<!DOCTYPE html>\n${document.documentElement.outerHTML}`)];
  /** @type {boolean | null} */
  let wasPresenting = null;

  /** @type {(chosen: FileList, how: string) => Promise<void>} */
  async function handIn(chosen, how) {
    /** @type {(file: File) => Promise<Handed>} */
    const read = async (file) => {
      // A folder cannot be read, and is then told of as an empty file.
      const bytes = await file.slice(0, LARGEST_FILE).arrayBuffer().catch(() => 0);
      return { name: file.name, bytes: new Uint8Array(bytes), how };
    };
    files.push(...(await Promise.all([...chosen].map(read))));
  }

  window.throng = {
    hasFailed: false,
    canvas: () => element("canvas"),
    next_file: () => files.shift(),
    is_traced: () => location.search === "?trace",

    /** An address may choose another step of the talk that a saved page holds. @type {() => string} */
    fragment() {
      const asked = location.hash.slice(1);
      return /(^|&)(plan|open)=/.test(asked) ? asked : `${element("opening").textContent}&${asked}`;
    },

    /** @type {(fragment: string) => string} */
    set_fragment(fragment) {
      const address = location.href.split("#")[0] + fragment;
      try {
        history.replaceState(null, "", address);
      } catch {
        // A sandboxed frame may not change its address, and the link is still copied.
      }
      return address;
    },

    /** @type {(accept: string) => void} */
    pick(accept) {
      // Tablets grey out a file whose extension they do not know.
      const input = Object.assign(document.createElement("input"), { type: "file", accept: navigator.maxTouchPoints ? "" : accept });
      input.onchange = () => handIn(input.files, "picked");
      input.click();
    },

    /** @type {(name: string, bytes: Uint8Array) => void} */
    download(name, bytes) {
      const href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },

    /** @type {(name: string, text: string) => boolean} */
    store(name, text) {
      try {
        text ? localStorage.setItem(prefix + name, text) : localStorage.removeItem(prefix + name);
        return true;
      } catch {
        return false;
      }
    },

    /** @type {(title: string, isPresenting: boolean) => void} */
    show(title, isPresenting) {
      if (document.title !== title) document.title = title;
      if (wasPresenting === null) element("message").hidden = true;
      // Inside a slide, the deck decides what fills the screen.
      else if (isPresenting !== wasPresenting && window === top) {
        (isPresenting ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.())?.catch(() => {});
      }
      wasPresenting = isPresenting;
    },

    /** @type {(frame: string) => void} */
    trace(frame) {
      window.throng.frame = { ...JSON.parse(frame), frame: (window.throng.frame?.frame ?? 0) + 1 };
    },

    /** A message comes back at once where a timer would wait, and input and frames get in between. @type {(takeTurns: () => boolean) => void} */
    run_jobs(takeTurns) {
      const { port1, port2 } = new MessageChannel();
      let lastEnd = performance.now();
      port1.onmessage = () => {
        // Where frames are slow, the jobs get as long as the last one took, up to what a hand would notice.
        const until = performance.now() + Math.min(performance.now() - lastEnd, 30);
        let isBusy = !throng.hasFailed;
        while (isBusy && (isBusy = takeTurns()) && performance.now() < until);
        lastEnd = performance.now();
        if (!throng.hasFailed) isBusy ? port2.postMessage(0) : setTimeout(port1.onmessage, 5);
      };
      port2.postMessage(0);
    },

    /** @type {(cause: string) => void} */
    fail(cause) {
      const words = wasPresenting === null
        ? "This browser cannot run Throng. It needs WebAssembly with vector instructions, and WebGL. Try a current Chrome, Edge, Firefox or Safari, or the desktop program."
        : "Throng has stopped. Reload the page, and it offers you any unsaved work. A very large plan may need the desktop program.";
      if (!throng.hasFailed) Object.assign(element("message"), { hidden: false, textContent: `${words}\n\n${cause}` });
      throng.hasFailed = true;
    },
  };

  try {
    const own = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    files.push(...own.map((key) => textFile(key.slice(prefix.length), localStorage.getItem(key))));
  } catch {
    // Without storage there is nothing to restore, and the program says so when it has work to keep.
  }
  addEventListener("hashchange", () => location.reload());
  addEventListener("error", (event) => event.error instanceof WebAssembly.RuntimeError && throng.fail(event.message));
  // These come before eframe's own, which would read a dropped file a second time.
  for (const kind of ["dragover", "drop"]) {
    addEventListener(kind, (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop") handIn(event.dataTransfer.files, "dropped");
    }, true);
  }
  // The program has uses of its own for the keys that would reload the page or open the browser's help.
  addEventListener("keydown", (event) => /^F[125]$/.test(event.key) && event.preventDefault(), true);

  (async () => {
    const packed = await fetch(`data:;base64,${element("program").textContent}`);
    const program = await new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    await wasm_bindgen({ module_or_path: program });
    if (window === top) element("canvas").focus();
  })().catch((cause) => throng.fail(String(cause)));
})();
