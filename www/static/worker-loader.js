// Starts the page's own Wasm module in the worker, and passes it the page's queries, one at a time and in order.

/** @typedef {{ script: string, module: WebAssembly.Module }} Start the first message: the bindings' address, and the module */
/** @typedef {[name: string, query: Uint8Array, file: Blob | undefined]} Query */
/** @typedef {{ answer(...query: Query): Uint8Array<ArrayBuffer> | undefined, memory: WebAssembly.Memory }} Engine */

/** @type {Promise<Engine>} */
let ready;

/**
 * @param {Start} message
 * @returns {Promise<Engine>}
 */
async function start({ script, module }) {
  const bindings = await import(script);
  const { memory } = await bindings.default({ module_or_path: module });
  return { answer: bindings.answer, memory };
}

/** @param {MessageEvent<Start | Query>} event */
onmessage = async ({ data }) => {
  if (!Array.isArray(data)) {
    ready = start(data);
    return;
  }
  try {
    const answer = (await ready).answer(...data);
    if (!answer) throw new Error(`it does not know the query ${data[0]}`);
    postMessage(answer, [answer.buffer]);
  } catch (error) {
    postMessage(String(error));
  }
};
