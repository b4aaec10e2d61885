// Where a reader has blocked site data, any use of storage throws, and the theme's script stops
// before it has wired up its search and its menus. A stand-in lasts as long as the page.

for (const name of ["localStorage", "sessionStorage"]) {
  try {
    window[name].setItem("mls-probe", "");
    window[name].removeItem("mls-probe");
  } catch {
    const items = new Map();
    const value = {
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, item) => items.set(key, String(item)),
    };
    Object.defineProperty(window, name, { value });
  }
}
