// A phone that is taken for a TV cannot approve a login, while a TV that is missed has the link on /login. So only marks
// that no phone or tablet carries belong here: not "TV" or "DTV" alone, which name phones with a tuner.
const TELEVISIONS: [RegExp, string][] = [
  [/Tizen.*TV|TV.*Tizen/i, 'Samsung TV'],
  [/Web0S|webOS.*TV|NetCast/i, 'LG TV'],
  [/\bAFT[A-Z]/, 'Fire TV'],
  [/Apple ?TV|tvOS/i, 'Apple TV'],
  [/VIZIO[ -](SmartCast|DTV)/i, 'Vizio TV'],
  [/Android ?TV|Google ?TV|BRAVIA|Mi(TV|BOX)/i, 'Android TV'],
  // After a dot it is the package name of Google's app for phones.
  [/CrKey|(^|[^.])Chromecast/i, 'Chromecast'],
  // Platforms and browsers.
  [/HbbTV|Hybridcast|CE-HTML|\bRoku|VIDAA|\bViera|NETTV|KreaTV|TitanOS|TiVoOS|WhaleTV|Opera TV/i, 'Smart TV'],
  [/\bTV Safari|Safari\/[\d.]+ TV\b|[(;] ?D?TV[;)]|Large Screen|AQUOS([-_](TV|AS)|Browser)/i, 'Smart TV'],
  // Names of models.
  [/Smart[-_ ]?TV|Smart[-_ ]Box|(TV|Streaming)[-_ ]?(Box|Stick)|\b([24]K|[FU]HD) ?TV/i, 'Smart TV'],
];

/** Such as "LG TV"; undefined for anything but a television. */
export function televisionName(userAgent: string): string | undefined {
  // A TV maker's app for phones names itself too.
  if (/iPhone|iPad/.test(userAgent)) return undefined;
  return TELEVISIONS.find(([pattern]) => pattern.test(userAgent))?.[1];
}
