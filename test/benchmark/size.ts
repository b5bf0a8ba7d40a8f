/** `--small` shows in a short time that every part runs. Its figures mean nothing. */
export const isSmall = process.argv.includes("--small");

/** Gives the first number for a measurement, and the second for a run with `--small`. */
export const sized = (full, small) => (isSmall ? small : full);
