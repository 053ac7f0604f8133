// The package's declarations. Its users may have no zod, so the types that we infer from schemas are written out.

import { posix } from 'node:path';
import ts from 'typescript';

/** The comment on a type or a field, or the text of the `.describe()` that ends a field's schema. */
function commentOn(symbol: ts.Symbol, checker: ts.TypeChecker): string {
  const schema = symbol.declarations?.find(ts.isPropertyAssignment)?.initializer;
  const [described] =
    schema && ts.isCallExpression(schema) && schema.expression.getLastToken()?.getText() === 'describe'
      ? schema.arguments
      : [];
  const text =
    described && ts.isStringLiteral(described)
      ? `${described.text}.`
      : ts.displayPartsToString(symbol.getDocumentationComment(checker));
  return text && `/** ${text} */\n`;
}

/** A module's exported types, without its schemas. */
function plainTypesOf(file: ts.SourceFile, checker: ts.TypeChecker): string {
  const module = checker.getSymbolAtLocation(file);
  const exported = (module ? checker.getExportsOfModule(module) : []).filter(
    ({ flags }) => flags & ts.SymbolFlags.Type,
  );
  const names = new Map(exported.map((symbol) => [checker.getDeclaredTypeOfSymbol(symbol), symbol.name]));

  function refer(type: ts.Type, optional = false): string {
    const members = type.isUnion() ? type.types : [];
    const empty = members.filter(({ flags }) => flags & (ts.TypeFlags.Null | (optional ? 0 : ts.TypeFlags.Undefined)));
    const filled = members.length > 0 ? type.getNonNullableType() : type;
    return [names.get(filled) ?? spell(filled), ...empty.map(spell)].join(' | ');
  }

  function spell(type: ts.Type): string {
    const item = checker.isArrayType(type) && type.getNumberIndexType();
    if (item) return item.isUnion() ? `(${refer(item)})[]` : `${refer(item)}[]`;
    if (!(type.flags & ts.TypeFlags.Object) || type.getStringIndexType()) {
      return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
    }
    const fields = type.getProperties().map((field) => {
      const optional = Boolean(field.flags & ts.SymbolFlags.Optional);
      const value = refer(checker.getTypeOfSymbol(field), optional);
      return `${commentOn(field, checker)}${field.name}${optional ? '?' : ''}: ${value};`;
    });
    return `{\n${fields.join('\n').replace(/^/gm, '    ')}\n}`;
  }

  const declarations = exported.map((symbol) => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const isInterface =
      type.flags & ts.TypeFlags.Object && type.getProperties().length > 0 && !checker.isArrayType(type);
    const declared = isInterface ? `interface ${symbol.name} ${spell(type)}` : `type ${symbol.name} = ${spell(type)};`;
    return `${commentOn(symbol, checker)}export ${declared}\n`;
  });
  return declarations.join('');
}

/** TypeScript leaves our import paths as they are, but Node's resolution takes no alias or folder, and wants extensions. */
function withNodePaths(text: string, importer: string, options: ts.CompilerOptions): string {
  return text.replace(/(?<=(?:from |import\()['"])(?:@\/|\.)[^'"]*/g, (path) => {
    const file = ts.resolveModuleName(path, importer, options, ts.sys).resolvedModule?.resolvedFileName;
    if (!file) return path;
    return posix
      .relative(posix.dirname(importer), file)
      .replace(/^(?!\.)/, './')
      .replace(/\.tsx?$/, '.js');
  });
}

function fail(...diagnostics: ts.Diagnostic[]): never {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}

export function buildTypes(outDir: string): void {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail };
  const config = ts.getParsedCommandLineOfConfigFile('components/library/tsconfig.json', { outDir }, host) ?? fail();
  const program = ts.createProgram(config.fileNames, config.options);
  const { diagnostics } = program.emit(undefined, (path, text, _mark, _onError, [source] = []) => {
    if (!source) return;
    const plain = /['"]zod['"/]/.test(text) ? plainTypesOf(source, program.getTypeChecker()) : text;
    ts.sys.writeFile(path, withNodePaths(plain, source.fileName, config.options));
  });
  if (diagnostics.length > 0) fail(...diagnostics);
}
