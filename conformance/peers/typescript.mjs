// The leaves of the TypeScript compiler's syntax tree, and the comments between them.
import { npmPackage, serve } from "./serve.mjs";

const ts = npmPackage("typescript");
const Kind = ts.SyntaxKind;
const kinds = {
  [Kind.Identifier]: "identifier",
  [Kind.PrivateIdentifier]: "identifier",
  [Kind.NumericLiteral]: "number",
  [Kind.BigIntLiteral]: "number",
  [Kind.StringLiteral]: "string",
  [Kind.RegularExpressionLiteral]: "regex",
};

function kindName(kind) {
  if (kind >= Kind.FirstKeyword && kind <= Kind.LastKeyword) return "keyword";
  if (kind >= Kind.FirstTemplateToken && kind <= Kind.LastTemplateToken) return "template";
  return kinds[kind] ?? "operator";
}

await serve((text) => {
  const file = ts.createSourceFile("file.ts", text, ts.ScriptTarget.Latest, true);
  if (file.parseDiagnostics.length > 0) return null;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false);
  const tokens = [];
  const visit = (node) => {
    if (ts.isJSDoc(node)) return;
    if (!ts.isToken(node)) return node.getChildren().forEach(visit);
    const start = node.getStart();
    scanner.setText(text, node.pos, start - node.pos);
    for (let kind; (kind = scanner.scan()) !== Kind.EndOfFileToken; ) {
      if ([Kind.SingleLineCommentTrivia, Kind.MultiLineCommentTrivia, Kind.ShebangTrivia].includes(kind)) {
        tokens.push(["comment", scanner.getTokenStart(), scanner.getTokenEnd()]);
      }
    }
    if (start < node.end) tokens.push([kindName(node.kind), start, node.end]);
  };
  visit(file);
  return tokens;
});
