// Shows the equation, figure, table or source that a link leads to, on hover or keyboard focus.

(() => {
  const FOLDER = new URL("previews/", document.currentScript.src);
  const PREVIEWED = /^#(eq-|figure-|table-|id\d)/;
  const DELAY = 200; // ms: long enough to cross a link, or the gap between a link and its preview
  const GAP = 8; // px

  const article = document.querySelector("article");
  const card = Object.assign(document.createElement("div"), { id: "mls-preview", hidden: true });
  card.setAttribute("role", "tooltip");
  article.append(card);

  const pages = new Map();
  let current = null;
  let timer;

  /** A page's previews. They come as a script, because a page on disk may not fetch data. */
  function previewsOf(link) {
    const name = link.pathname.match(/([^/]*?)(\.html)?$/)[1] || "index";
    if (!pages.has(name)) {
      const script = document.createElement("script");
      script.src = new URL(`${name}.js`, FOLDER);
      const loaded = new Promise((resolve) => {
        script.onload = () => resolve(script.previews);
        script.onerror = () => {
          pages.delete(name); // the link itself still works, and the next hover tries again
          resolve({});
        };
      });
      pages.set(name, loaded);
      document.head.append(script);
    }
    return pages.get(name);
  }

  function previewable(target) {
    const link = target.closest("a.reference.internal");
    if (!link || !PREVIEWED.test(link.hash)) return null;
    const insideItsTarget = link.closest(".mls-figure")?.id === link.hash.slice(1);
    return insideItsTarget ? null : link;
  }

  /** Below the link, or above it if there is more room there; always inside the window. */
  function place(link) {
    const box = link.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const roomBelow = clientHeight - box.bottom - 2 * GAP;
    const roomAbove = box.top - 2 * GAP;
    card.style.maxHeight = `${Math.max(roomBelow, roomAbove)}px`;
    const { offsetWidth: width, offsetHeight: height } = card;
    const centred = box.left + (box.width - width) / 2;
    const besideSidebar = Math.max(centred, article.getBoundingClientRect().left);
    card.style.left = `${Math.max(GAP, Math.min(besideSidebar, clientWidth - width - GAP))}px`;
    const below = height <= roomBelow || roomBelow >= roomAbove;
    card.style.top = `${below ? box.bottom + GAP : box.top - GAP - height}px`;
  }

  function hide() {
    clearTimeout(timer);
    current?.removeAttribute("aria-describedby");
    current = null;
    card.hidden = true;
    card.replaceChildren();
  }

  async function show(link) {
    hide();
    current = link;
    const markup = (await previewsOf(link))[link.hash.slice(1)];
    if (!markup || current !== link) return;
    card.innerHTML = markup;
    followTheme(); // of tooling/site/dark.py
    card.hidden = false;
    link.setAttribute("aria-describedby", card.id);
    place(link);
  }

  const follow = () => current && !card.hidden && place(current);

  document.addEventListener("pointerover", ({ target, pointerType }) => {
    if (pointerType === "touch") return;
    clearTimeout(timer);
    const link = previewable(target);
    if (card.contains(target) || (link && link === current)) return;
    if (link) timer = setTimeout(show, DELAY, link);
    else if (current && !current.matches(":focus-visible")) timer = setTimeout(hide, DELAY);
  });
  article.addEventListener("focusin", ({ target }) => {
    const link = previewable(target);
    if (link?.matches(":focus-visible")) show(link);
  });
  article.addEventListener("focusout", () => card.matches(":hover") || hide());
  article.addEventListener("click", ({ target }) => card.contains(target) || hide());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  window.addEventListener("scroll", follow, { passive: true });
  new ResizeObserver(follow).observe(card);
})();
