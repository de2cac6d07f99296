const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");

const PAGE = "server/console/page";

/**
 * Writes the web console's files, which the server reads only when a browser asks for them.
 * @param {string} root
 * @param {string} outdir
 * @returns {Promise<string[]>} the source files that went in
 */
async function bundleConsole(root, outdir) {
  const { metafile } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: [`${PAGE}/main.tsx`, `${PAGE}/styles/index.css`].map((file) => ({ in: file, out: "console" })),
    outdir,
    bundle: true,
    minify: true,
    target: "es2023",
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  for (const file of ["index.html", "icon.svg"]) fs.copyFileSync(path.join(root, PAGE, file), path.join(outdir, file));
  return Object.keys(metafile.inputs);
}

module.exports = { bundleConsole };
