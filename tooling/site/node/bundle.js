// Bundles widgets.js. Usage: node bundle.js ANYWIDGET_FRONT_END OUTPUT_FOLDER

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild-wasm";

const [frontEnd, folder] = process.argv.slice(2);

const source = readFileSync(frontEnd, "utf8");
const DEADLINE = "AbortSignal.timeout(2e3)";
for (const text of [DEADLINE, 'define(["@jupyter-widgets/base"], ']) {
  if (source.split(text).length !== 2) {
    throw new Error(`anywidget no longer has one ${text}: see the patches in docs/site.md`);
  }
}
// anywidget reports a failure when a view takes two seconds to load, as it may on a slow phone.
const patient = source.replace(DEADLINE, "AbortSignal.timeout(6e4)");

// anywidget's front end comes from its Python wheel, so the two always match. It is an AMD module.
const anywidget = {
  name: "anywidget",
  setup(bundler) {
    bundler.onResolve({ filter: /^anywidget$/ }, ({ path }) => ({ path, namespace: "wheel" }));
    bundler.onLoad({ filter: /./, namespace: "wheel" }, () => ({
      contents: `let factory;
        const define = (_, given) => { factory = given; };
        ${patient}
        export default factory;`,
    }));
  },
};

/** The licence of every package that went into the bundle. */
function licences(inputs) {
  const packageRoot = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/;
  const roots = inputs
    .filter((path) => !path.startsWith("(disabled)"))
    .flatMap((path) => path.match(packageRoot)?.[0] ?? []);
  return [...new Set(roots)].sort().map((root) => {
    const { name, version, license } = JSON.parse(readFileSync(join(root, "package.json")));
    const files = readdirSync(root).filter((file) => /^licen[cs]e/i.test(file));
    const texts = files.map((file) => readFileSync(join(root, file), "utf8"));
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
}

const { metafile } = await build({
  entryPoints: ["widgets.js"],
  outdir: folder,
  bundle: true,
  minify: true,
  metafile: true,
  plugins: [anywidget],
  // Asks Chromium to compile the script while it downloads, and not on the page's own thread.
  banner: { js: "//# allFunctionsCalledOnLoad" },
  logLevel: "error",
});
const notices = licences(Object.keys(metafile.inputs));
writeFileSync(join(folder, "widgets.LICENSE"), notices.join("\n\n\n"));
