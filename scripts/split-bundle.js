// Start-up time is mostly the parsing of code, so whatever the source loads with `import()` gets a file of its own.
// esbuild splits only ES modules, while jest and CDKTF need CommonJS: each piece is converted afterwards.
const fs = require("node:fs/promises");
const esbuild = require("esbuild");

/**
 * Bundles one entry point into `options.outdir`. Its pieces lie beside it, so `__dirname` means the same in all.
 * @param {string} name
 * @param {string} entry
 * @param {esbuild.BuildOptions} options
 * @returns {Promise<string[]>} the source files that went in
 */
async function splitBundle(name, entry, options) {
  const { outputFiles, metafile } = await esbuild.build({
    ...options,
    entryPoints: { [name]: entry },
    chunkNames: `${name}-[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  const { platform, target } = options;
  const convert = async (/** @type {esbuild.OutputFile} */ { path, text }) => {
    const { code } = await esbuild.transform(text, {
      platform,
      target,
      format: "cjs",
      supported: { "dynamic-import": false },
    });
    await fs.writeFile(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  };
  await Promise.all(outputFiles.map(convert));
  return Object.keys(metafile.inputs);
}

module.exports = { splitBundle };
