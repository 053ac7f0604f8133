/** Names as people type them, with commas of either width or line breaks between. */
export function splitList(text: string): string[] {
  return text
    .split(/[,，、\n]/)
    .map((name) => name.trim())
    .filter(Boolean);
}
