// Search fetches each result's page for a summary, which browsers forbid for files on disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Without a declared icon, browsers ask the root of the host for one.
document.head.append(
  Object.assign(document.createElement("link"), { rel: "icon", href: "data:," }),
);
