// Keeps every part of a page within reach of the keyboard, the thumb and the printer.

(() => {
  // A box that scrolls sideways is a stop for the Tab key, so that the arrow keys can move it.
  const boxes = new ResizeObserver((entries) => {
    for (const { target: box } of entries) {
      if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  });
  for (const box of document.querySelectorAll("article :is(.mls-display, table, pre)")) {
    if (!box.closest(".mls-thumbnail")) boxes.observe(box);
  }

  // A phone's drawer would stay open over the section that the reader has chosen in it.
  for (const link of document.querySelectorAll(".bd-sidebar-primary a, .bd-sidebar-secondary a")) {
    link.addEventListener("click", () => {
      for (const drawer of document.querySelectorAll("input.sidebar-toggle"))
        drawer.checked = false;
    });
  }

  // Paper is white, and cannot be unfolded.
  window.addEventListener("beforeprint", () => {
    const { dataset } = document.documentElement;
    const { theme } = dataset;
    const closed = document.querySelectorAll("details:not([open], .admonition)");
    dataset.theme = "light";
    for (const fold of closed) fold.open = true;
    const restore = () => {
      dataset.theme = theme;
      for (const fold of closed) fold.open = false;
    };
    window.addEventListener("afterprint", restore, { once: true });
  });
})();
