// Writes the declarations of the public entry points, and of the files that these declarations import. tsc alone would
// write one for every file of the server, and fail on inner types that no user ever sees.
const path = require("node:path");
const ts = require("typescript");

/** @type {(configFile: string) => void} */
function writeDeclarations(configFile) {
  const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, path.dirname(configFile));
  const program = ts.createProgram(fileNames, options);
  const files = new Set(fileNames);
  for (const file of files) {
    const { diagnostics } = program.emit(program.getSourceFile(file), (name, text) => {
      ts.sys.writeFile(name, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith(".")) continue;
        const { resolvedModule } = ts.resolveModuleName(fileName, file, options, ts.sys);
        if (!resolvedModule) throw new Error(`${file} imports ${fileName}, which does not exist.`);
        files.add(resolvedModule.resolvedFileName);
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}

module.exports = { writeDeclarations };
