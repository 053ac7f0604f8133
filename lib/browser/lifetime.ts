/** A span of work that can be ended. It stands in for AbortController, which Chromium 53 lacks. */
export class Lifetime {
  ended = false;
  private cleanUps: (() => void)[] = [];

  /** Returns a function that withdraws the clean-up. */
  onEnd(cleanUp: () => void): () => void {
    if (this.ended) cleanUp();
    else this.cleanUps.push(cleanUp);
    return () => void (this.cleanUps = this.cleanUps.filter((other) => other !== cleanUp));
  }

  readonly end = (): void => {
    this.ended = true;
    this.cleanUps.splice(0).forEach((cleanUp) => cleanUp());
  };

  /** A shorter span, which ends with this one at the latest. */
  child(): Lifetime {
    const child = new Lifetime();
    child.onEnd(this.onEnd(child.end));
    return child;
  }

  /** Returns a function that cancels the timer. */
  after(delayMs: number, action: () => void): () => void {
    const span = this.child();
    const timer = setTimeout(() => {
      span.end();
      action();
    }, delayMs);
    span.onEnd(() => clearTimeout(timer));
    return span.end;
  }

  /** Listens for an event of the page. Outside a browser it does nothing. */
  on(event: string, listener: (event: Event) => void): void {
    if (typeof document === 'undefined') return;
    const target = event === 'visibilitychange' ? document : window;
    target.addEventListener(event, listener);
    this.onEnd(() => target.removeEventListener(event, listener));
  }

  /** Resolves after the delay, or sooner when the network returns or this lifetime ends. */
  pause(delayMs: number): Promise<void> {
    const span = this.child();
    span.after(delayMs, span.end);
    span.on('online', span.end);
    return new Promise((resolve) => span.onEnd(resolve));
  }
}
