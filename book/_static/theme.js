// Settles light or dark before the first paint. The theme does so only once its script has come,
// and would then restyle the whole page.

{
  const root = document.documentElement;
  const { dataset } = root;

  // On disk, Firefox gives each page a localStorage of its own, but they all share its cookies.
  if (location.protocol === "file:") {
    const chosen = document.cookie.match(/mls-mode=(\w+)/)?.[1];
    if (chosen) {
      dataset.mode = dataset.theme = chosen;
      localStorage.setItem("mode", chosen);
    }
    const remember = () => {
      // biome-ignore lint/suspicious/noDocumentCookie: cookieStore answers only after the first paint
      document.cookie = `mls-mode=${dataset.mode}; path=/; max-age=${365 * 24 * 3600}`;
    };
    new MutationObserver(remember).observe(root, { attributeFilter: ["data-mode"] });
  }

  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  if (dataset.mode === "auto") dataset.theme = dark ? "dark" : "light";
}
