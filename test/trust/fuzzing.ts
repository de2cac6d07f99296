const { FUZZ_FACTOR = "1", FUZZ_SEED = "7" } = process.env;

if (FUZZ_FACTOR !== "1") jest.setTimeout(24 * 3_600_000);

/** The options of fast-check: seeded and quick, unless scripts/fuzz.js asks for more. */
export const fuzzing = (numRuns: number) => ({
  seed: Number(FUZZ_SEED),
  numRuns: Math.ceil(numRuns * Number(FUZZ_FACTOR)),
});
