// Where a reader has blocked site data, any use of localStorage throws, and the theme's script stops
// before it has wired up its search and its menus. A stand-in lasts as long as the page.

try {
  localStorage.setItem("mls-probe", "");
  localStorage.removeItem("mls-probe");
} catch {
  const items = new Map();
  const value = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, item) => items.set(key, String(item)),
  };
  Object.defineProperty(window, "localStorage", { value });
}
