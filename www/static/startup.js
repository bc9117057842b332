// Says why the page cannot start, in place of its loading indicator.
//
// It is inlined in `index.html`, so that it runs when every other download fails, and it keeps to
// syntax that browsers without WebAssembly know. The page removes the indicator when it starts.

(function () {
  const BROWSERS = "Tickmatch runs in Chrome and Edge 123, Firefox 121, Safari 17.5, and later versions.";
  // A module with one function that uses a SIMD instruction.
  const SIMD_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11];

  /**
   * Only the first cause is shown, since the others follow from it.
   * @param {string[]} paragraphs
   */
  function fail(paragraphs) {
    const loading = document.getElementById("loading");
    if (!loading) return;
    const alert = document.createElement("div");
    alert.setAttribute("role", "alert");
    paragraphs.forEach(function (text) {
      alert.appendChild(document.createElement("p")).textContent = text;
    });
    loading.outerHTML = alert.outerHTML;
  }

  /** @param {unknown} cause */
  function failToLoad(cause) {
    fail(["Tickmatch could not be downloaded or started (" + cause + ").", "Check the connection and reload the page. Your saved work is untouched.", BROWSERS]);
  }

  if (typeof WebAssembly !== "object") {
    fail(["Tickmatch needs WebAssembly, which this browser lacks or has turned off.", BROWSERS]);
  } else if (!WebAssembly.validate(new Uint8Array(SIMD_MODULE))) {
    fail(["Tickmatch needs WebAssembly with SIMD, which this browser or its processor lacks.", BROWSERS]);
  }

  // A script that fails to load tells only its own element, so the event is caught on its way there.
  addEventListener(
    "error",
    function (event) {
      if (event instanceof ErrorEvent) failToLoad(event.message.replace(/^Uncaught /, ""));
      else if (/** @type {Event} */ (event).target instanceof HTMLScriptElement) failToLoad("a script did not arrive");
    },
    true
  );
  addEventListener("unhandledrejection", function (event) {
    failToLoad(event.reason);
  });
})();
