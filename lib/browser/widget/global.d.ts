import type { Widget, WidgetOptions } from './widget';

declare global {
  /** Defined by /widget.js. `widget` is the one that the script tag's attributes started. */
  var Scanpass: { init: (options: WidgetOptions) => Widget; widget?: Widget };
}
