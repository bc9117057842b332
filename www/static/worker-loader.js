// Starts the page's own Wasm module in the worker, and passes it the page's queries, one at a time and in order.

/** @typedef {{ script: string, module: WebAssembly.Module }} Start the first message: the bindings' address, and the module */
/** @typedef {[name: string, query: Uint8Array, file: Blob | undefined]} Query */
/** @typedef {{ answer(...query: Query): Uint8Array<ArrayBuffer> | undefined, arrival(): Promise<unknown> | undefined, memory: WebAssembly.Memory }} Engine */

/** @type {Promise<Engine>} */
let ready;
/** When the queries so far have been answered. */
let served = Promise.resolve();
/** A query that waits for a file's bytes is asked again here for so long, before the page hears of its progress. */
const SLICE_MS = 50;

/**
 * @param {Start} message
 * @returns {Promise<Engine>}
 */
async function start({ script, module }) {
  const bindings = await import(script);
  const { memory } = await bindings.default({ module_or_path: module });
  return { answer: bindings.answer, arrival: bindings.arrival, memory };
}

/**
 * @param {Query} query
 * @returns {Promise<void>}
 */
async function serve(query) {
  try {
    const [engine, began] = [await ready, performance.now()];
    let answer, arrival;
    do {
      answer = engine.answer(...query);
      arrival = engine.arrival();
      await arrival;
    } while (arrival && performance.now() - began < SLICE_MS);
    if (!answer) throw new Error(`it does not know the query ${query[0]}`);
    postMessage(answer, [answer.buffer]);
  } catch (error) {
    postMessage(String(error));
  }
}

/** @param {MessageEvent<Start | Query>} event */
onmessage = ({ data }) => {
  if (Array.isArray(data)) served = served.then(() => serve(data));
  else ready = start(data);
};
