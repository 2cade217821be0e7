/** "1 error" or "1,204 errors", in any locale. */
export function counted(count: number, noun: string): string {
  const digits = count < 1000 ? count : count.toLocaleString("en");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Escapes characters that could begin a line, control a terminal or reverse the text around them.
 */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (control) =>
    control < " "
      ? JSON.stringify(control).slice(1, -1)
      : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
