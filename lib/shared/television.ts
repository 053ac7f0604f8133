const TELEVISIONS: [RegExp, string][] = [
  [/Tizen.*TV|TV.*Tizen/i, 'Samsung TV'],
  [/Web0S|webOS.*TV|NetCast/i, 'LG TV'],
  [/\bAFT[A-Z]/, 'Fire TV'],
  [/Apple ?TV|tvOS/i, 'Apple TV'],
  [/Android ?TV|Google ?TV|BRAVIA|MiTV/i, 'Android TV'],
  [/Smart-?TV|HbbTV|Roku|VIDAA|Viera|NETTV|Opera TV|\bTV Safari/i, 'Smart TV'],
];

/** Such as "LG TV"; undefined for anything but a television. */
export function televisionName(userAgent: string): string | undefined {
  return TELEVISIONS.find(([pattern]) => pattern.test(userAgent))?.[1];
}
