// Loads the engine and passes it the page's queries, one at a time and in order.
// The search part of this script's address names the build, and is passed on to its other files.

importScripts(`worker.js${location.search}`);
const ready = wasm_bindgen({ module_or_path: `worker_bg.wasm${location.search}` });

/** @param {MessageEvent<[string, Uint8Array, Blob | undefined]>} event */
onmessage = async ({ data: [name, query, file] }) => {
  try {
    await ready;
    const answer = wasm_bindgen.answer(name, query, file);
    if (!answer) throw new Error("the page and its engine are of different releases; reload the page");
    postMessage(answer, [answer.buffer]);
  } catch (error) {
    postMessage(String(error));
  }
};
