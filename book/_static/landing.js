// Brings a link's target into view or, after Back or Reload, the place where the reader was. It
// holds it there until the reader takes over: the browser jumps only once, to a number of pixels,
// and then folds open and explorers grow above that place.
// This stands in each page's head, because a reader can scroll before a deferred script has come.

function openFoldsAround(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
}

window.landing = (() => {
  // The history knows an element by its rank among these, which no script of ours changes.
  const OWN = ":not(.mls-live *, #mls-preview *)";
  const MARKS = `article :is(a, p, li, tr, dt, pre, h1, h2, h3, summary, figure, .mls-live)${OWN}`;
  const FOLDS = `article :is(details, .mls-live)${OWN}`;
  const QUIET_MS = 150; // browsers limit how often a page may rewrite its history

  const root = document.documentElement;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const named = () => document.getElementById(location.hash.slice(1));
  const fragment = () => location.href.split("#")[1];
  const topOf = (element) => element.getBoundingClientRect().top;
  let held = null; // while the page is ours to scroll: its hash, and perhaps a word or a bookmark
  let placed = null; // where we last put the page, and how tall it was
  let arrivedAt;
  let timer;

  const isOpen = (fold) => fold.open ?? fold.querySelector(".mls-fold")?.ariaExpanded === "true";

  function unfold(fold) {
    if (fold?.matches("details")) fold.open = true;
    else fold?.querySelector(".mls-fold")?.setAttribute("aria-expanded", "true");
  }

  /** Notes the open folds, and how far down the screen a link, or else the nearest text, stands. */
  function remember(link) {
    clearTimeout(timer);
    if (held) return;
    const marks = all(MARKS);
    const shown = marks.filter((mark) => mark.offsetHeight && mark.checkVisibility?.() !== false);
    const distances = shown.map((mark) => Math.abs(topOf(mark) - innerHeight / 3));
    const mark = marks.includes(link) ? link : shown[distances.indexOf(Math.min(...distances))];
    if (!mark) return;
    const folds = all(FOLDS).flatMap((fold, rank) => (isOpen(fold) ? [rank] : []));
    const bookmark = { rank: marks.indexOf(mark), top: topOf(mark), folds };
    history.scrollRestoration = "manual";
    history.replaceState({ ...history.state, bookmark }, "");
  }

  function rememberSoon() {
    clearTimeout(timer);
    timer = setTimeout(remember, QUIET_MS);
  }

  function showBookmark({ rank, top, folds }) {
    const everyFold = all(FOLDS);
    for (const each of folds) unfold(everyFold[each]);
    const mark = all(MARKS)[rank];
    if (mark) scrollBy(0, topOf(mark) - top);
    return Boolean(mark);
  }

  function showTarget(word) {
    const target = word ?? named();
    if (!target) return false;
    openFoldsAround(target);
    target.scrollIntoView({ block: word ? "center" : "start" });
    return true;
  }

  function place() {
    if (!held) return;
    const isShown = held.bookmark ? showBookmark(held.bookmark) : showTarget(held.word);
    if (isShown) placed = { scrollY, height: root.scrollHeight };
  }

  function arrive(bookmark) {
    clearTimeout(timer);
    arrivedAt = fragment();
    held = { hash: location.hash, bookmark };
    placed = null;
    place();
  }

  /** A link to where the address points already is no return, though WebKit keeps the bookmark. */
  function travelled() {
    arrive(fragment() === arrivedAt ? undefined : history.state?.bookmark);
  }

  function release() {
    held = null;
    rememberSoon();
  }

  /** The scroll bar and "find in page" give no other sign. But the browser also scrolls by itself,
      when it follows a link or the page changes its height. */
  function scrolled() {
    if (!held) return rememberSoon();
    if (held.hash !== location.hash) return;
    const hasPlace = held.bookmark || held.word || named();
    const hasMoved = placed?.height === root.scrollHeight && Math.abs(placed.scrollY - scrollY) > 1;
    if (hasMoved || !hasPlace) release();
  }

  function clicked({ target }) {
    release();
    const link = target.closest("a[href]");
    if (link) remember(link);
  }

  function parsed() {
    if (named() && !held?.bookmark) openFoldsAround(named());
    // Chromium is about to jump, even if the reader has landed already and gone on.
    const top = scrollY;
    if (placed && !held) requestAnimationFrame(() => scrollTo({ top }));
  }

  function loaded() {
    place();
    window.addEventListener("scroll", scrolled);
  }

  arrive(history.state?.bookmark);
  new ResizeObserver(place).observe(root);
  // An explorer gives itself its anchor when it starts.
  new MutationObserver(place).observe(root, { subtree: true, attributeFilter: ["id"] });
  window.addEventListener("DOMContentLoaded", parsed);
  window.addEventListener("load", () => requestAnimationFrame(loaded)); // after WebKit's last jump
  window.addEventListener("popstate", travelled); // which a link within the page gives too
  window.addEventListener(
    "pageshow",
    ({ persisted }) => persisted && arrive(history.state?.bookmark),
  );
  window.addEventListener("click", clicked, { capture: true });
  for (const action of ["wheel", "touchmove", "mousedown", "keydown"]) {
    window.addEventListener(action, release, { capture: true, passive: true });
  }

  return {
    /** Show this word, in place of what the address names. */
    centre(word) {
      if (held) held.word = word;
      place();
    },
  };
})();
