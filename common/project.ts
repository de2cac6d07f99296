import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const DATA_DIRECTORY = ".localacm";

/** The project's `.localacm/`, sought upward as git seeks `.git`. */
function findProjectData(start: string): string | undefined {
  const folder = nearestFolderWith(DATA_DIRECTORY, start);
  return folder && join(folder, DATA_DIRECTORY);
}

/** The project's `.localacm/`, or where a new one belongs: beside `cdktf.json`, else in `start`. */
export function projectData(start: string): string {
  return findProjectData(start) ?? join(nearestFolderWith("cdktf.json", start) ?? resolve(start), DATA_DIRECTORY);
}

function nearestFolderWith(entry: string, start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (existsSync(join(folder, entry))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}
