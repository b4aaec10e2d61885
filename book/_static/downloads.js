// On a host, makes each link to a notebook, a source or a figure's file save it, and not show it.
// On disk the reader has the file already, so the link is left alone and a note says where it is:
// there Chromium shows most files in place of saving them, and Firefox never finishes a copy.

(() => {
  const SITE = new URL("..", document.currentScript.src).href;
  const DOWNLOAD = /^(notebooks|figures|_sources)\//;

  function sayWhere(link) {
    const path = decodeURIComponent(link.pathname).replace(/^\/(?=[A-Z]:)/i, ""); // "/C:/" on Windows
    const place = document.createElement("code");
    place.textContent = link.host ? `//${link.host}${path}` : path;
    place.style.userSelect = "all";
    const note = Object.assign(document.createElement("p"), { popover: "auto", role: "status" });
    note.className = "mls-on-disk";
    note.style.cssText = `margin: auto auto 1rem; max-width: calc(100vw - 2rem); padding: 0.75rem 1rem;
      overflow-wrap: anywhere; border: 1px solid var(--pst-color-primary); border-radius: 0.5rem;
      color: var(--pst-color-text-base); background: var(--pst-color-background)`;
    note.append("This file is on your disk already, at ", place);
    document.querySelector(".mls-on-disk")?.remove();
    document.body.append(note);
    note.showPopover();
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    const path = link?.href.startsWith?.(SITE) ? link.href.slice(SITE.length) : "";
    if (!DOWNLOAD.test(path)) return;
    if (location.protocol === "file:") sayWhere(link);
    else Object.assign(link, { download: "", target: "" }); // the theme's menu would open a tab
  });
})();
