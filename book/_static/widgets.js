// Starts the explorers once the page has loaded, from the site's own copies of the widget scripts.
(() => {
  const vendor = new URL("vendor/", document.currentScript.src).href;
  const load = (path) =>
    new Promise((onload, onerror) => {
      document.head.append(
        Object.assign(document.createElement("script"), { src: vendor + path, onload, onerror }),
      );
    });
  // After "load", so that RequireJS cannot capture the theme's own modules.
  window.addEventListener("load", async () => {
    // The widget manager calls MathJax 2, which the site does not use.
    window.MathJax ??= {};
    window.MathJax.Hub ??= { Queue() {} };
    await load("requirejs/require.js");
    window.requirejs.config({ baseUrl: vendor, waitSeconds: 0 });
    await load("@jupyter-widgets/html-manager/dist/embed-amd.js");
  });
})();
