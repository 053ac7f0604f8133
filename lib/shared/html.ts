/** Markup that is safe to send as it is. Only `html` makes it, so a plain string is always treated as text. */
export interface Html {
  readonly markup: string;
}

type Piece = Html | string | number | false | undefined | readonly Piece[];

function markupOf(piece: Piece): string {
  if (piece === undefined || piece === false) return '';
  if (typeof piece !== 'object') return String(piece).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return 'markup' in piece ? piece.markup : piece.map(markupOf).join('');
}

/** For the pages that must work without React. Every attribute value must be in quotes. */
export function html(literals: TemplateStringsArray, ...pieces: Piece[]): Html {
  return { markup: literals.map((literal, index) => literal.replace(/\s+/g, ' ') + markupOf(pieces[index])).join('') };
}
