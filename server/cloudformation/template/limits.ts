/** AWS's limits on a template. */
export const MAX_BODY_BYTES = 51_200;
export const MAX_STORED_BYTES = 1_000_000;
export const MAX_PARAMETER_BYTES = 4096;
export const MAX_DESCRIPTION_BYTES = 1024;
export const MAX_NAME_LENGTH = 255;
export const MAX_ENTRIES = { Resources: 500, Parameters: 200, Outputs: 200, Mappings: 200 } as const;

/** Our own, far beyond any real template, so that none can exhaust the call stack or the memory. */
export const MAX_DEPTH = 100;
export const MAX_NODES = 500_000;
export const MAX_EXPANDED_CHARACTERS = 16_000_000;
