import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as ast from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';
import { afterAll, expect, test } from 'vitest';

const { exports } = JSON.parse(readFileSync('sdk/package.json', 'utf8'));
const entries = Object.values<{ types?: string }>(exports).flatMap(({ types }) => (types ? resolve('sdk', types) : []));

const api = new API();
afterAll(() => api.close());
const program = api.createProgram(entries, {});
const { checker } = program.getProject();

const resolveAlias = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** The generated tables of standard sets have thousands of members, which the IFC standard documents. */
const isHandWritten = ({ path }) => path.includes('/sdk/dist/types/') && !path.includes('/generated/');

const isProtected = ({ modifiers }) => modifiers?.some(({ kind }) => kind === ast.SyntaxKind.ProtectedKeyword);
const isPublic = (member) => !isProtected(member) && member.name?.kind !== ast.SyntaxKind.PrivateIdentifier;

/** Finds the members of a class, an interface or an object type, but not those of the types that they have. */
function membersOf(node) {
  if (ast.isClassDeclaration(node) || ast.isInterfaceDeclaration(node) || ast.isTypeLiteralNode(node))
    return node.members.filter(isPublic);
  // A type that is inferred from a schema has none here: tsc drops the comments on a schema's fields.
  if (ast.isTypeReferenceNode(node) || ast.isFunctionDeclaration(node) || ast.isFunctionTypeNode(node)) return [];
  const members = [];
  node.forEachChild((child) => void members.push(...membersOf(child)));
  return members;
}

/** Collects the comment of every export, and of every member of the types that the exports lead to. */
function publicComments(): Map<string, string> {
  const comments = new Map<string, string>();
  const visited = new Set();

  function visitSymbol(symbol): void {
    if (visited.has(symbol) || symbol.flags & SymbolFlags.TypeParameter) return;
    visited.add(symbol);
    for (const declaration of symbol.declarations.filter(isHandWritten).map((handle) => handle.resolve())) {
      for (const member of membersOf(declaration)) {
        const name = member.name?.text ?? ast.SyntaxKind[member.kind];
        comments.set(`${symbol.name}.${name}`, ast.getTextOfJSDocComment(member.jsDoc?.at(-1)?.comment) ?? '');
      }
      visitReferences(declaration);
    }
  }

  function visitReferences(node): void {
    // Constructors and protected members name the SDK's internals. `StoreyboardOptions` is an export anyway.
    if (ast.isConstructorDeclaration(node) || isProtected(node)) return;
    const isBase = ast.isExpressionWithTypeArguments(node);
    if (isBase || ast.isTypeReferenceNode(node))
      visitSymbol(resolveAlias(checker.getSymbolAtLocation(isBase ? node.expression : node.typeName)));
    if (!isBase) node.forEachChild(visitReferences);
  }

  for (const entry of entries)
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))) {
      const symbol = resolveAlias(exported);
      comments.set(exported.name, symbol.getDocumentationComment(checker));
      visitSymbol(symbol);
    }
  return comments;
}

test('every public export and member of the built SDK has a doc comment that is written as a sentence', () => {
  const comments = publicComments();
  expect([...comments.keys()]).toEqual(
    expect.arrayContaining([
      'useReview',
      'verifyWebhook',
      'Plan',
      'LIMITS.nodes',
      'LiveDocument.canWrite',
      'Tokens.revoke',
      'TransportOptions.url',
      'WebhookEvent.id',
    ]),
  );
  expect([...comments].filter(([, text]) => !/^[A-Z`].*\.$/s.test(text.trim())).map(([name]) => name)).toEqual([]);
});
