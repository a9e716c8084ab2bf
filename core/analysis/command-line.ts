export type OptionValue = string | number | boolean;

/** `cycleNs` is `--cycle-ns`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Quotes a word for a POSIX shell, so that whatever it holds stays one literal argument. */
function quote(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command for an analysis with these inputs and options. A key may repeat. */
export function commandLine(
  analysis: string,
  flags: [key: string, value: OptionValue | undefined][],
  files: string[] = [],
): string {
  const words = flags.flatMap(([key, value]) => {
    if (value === undefined || value === false || value === "") return [];
    return value === true ? [flagOf(key)] : [flagOf(key), quote(String(value))];
  });
  return ["faultline", analysis, ...files.map((file) => quote(file.replace(/^-/, "./-"))), ...words].join(
    " ",
  );
}
