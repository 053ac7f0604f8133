import { noContent } from './respond';
import type { Route, RouteTable } from './route';

export interface Match {
  route: Route;
  /** As declared, with `{name}` for each parameter. */
  path: string;
  params: Record<string, string>;
}

type ByMethod = Map<string, Route>;

export function partsOf({ call }: Route): { method: string; path: string } {
  const [method = '', path = ''] = call.split(' ');
  return { method, path };
}

/** Each path's routes, with the preflight that CORS needs. */
export function routesByPath(table: RouteTable): Map<string, ByMethod> {
  const paths = new Map<string, ByMethod>();
  for (const route of Object.values(table)) {
    const { method, path } = partsOf(route);
    const methods = paths.get(path) ?? new Map<string, Route>();
    if (methods.has(method)) throw new Error(`${route.call} is declared twice.`);
    methods.set(method, route);
    if (route.cors) {
      methods.set('OPTIONS', {
        call: route.call,
        summary: 'Preflight',
        action: 'none',
        cors: route.cors,
        handle: noContent,
      });
    }
    paths.set(path, methods);
  }
  return paths;
}

function patternOf(path: string): RegExp {
  // A segment of dots is no parameter: it makes the path another one.
  return new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?!\\.\\.?(?:/|$))(?<$1>[^/]+)')}$`);
}

function decoded(params: Record<string, string> = {}): Record<string, string> | undefined {
  try {
    return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, decodeURIComponent(value)]));
  } catch {
    return undefined;
  }
}

/** Finds a request's route as Next finds its file: a fixed path before one with parameters, and HEAD by its GET. */
export function createRouter(table: RouteTable): (method: string, target: string) => Match | undefined {
  const paths = routesByPath(table);
  const patterns = [...paths.keys()]
    .filter((path) => path.includes('{'))
    .map((path) => ({ path, pattern: patternOf(path) }));

  return (method, target) => {
    const queryStart = target.indexOf('?');
    const asked = queryStart === -1 ? target : target.slice(0, queryStart);
    const isFixed = paths.has(asked) && !asked.includes('{');
    const found = isFixed ? undefined : patterns.find(({ pattern }) => pattern.test(asked));
    const path = found?.path ?? asked;
    const route = paths.get(path)?.get(method === 'HEAD' ? 'GET' : method);
    const params = found ? decoded(found.pattern.exec(asked)?.groups) : {};
    return route && params && { route, path, params };
  };
}
