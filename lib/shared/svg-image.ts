/** A data URL of a sharp-edged drawing that keeps its colours, also under a browser's forced dark mode. */
export function svgImage(viewBox: string, shapes: string): string {
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${viewBox}" shape-rendering="crispEdges" ` +
    `style="color-scheme:only light">${shapes}</svg>`;
  return `data:image/svg+xml;base64,${btoa(svg)}`;
}
