// The tokens that acorn's parser consumes.
import { npmPackage, serve } from "./serve.mjs";

const acorn = npmPackage("acorn");
const kinds = { name: "identifier", privateId: "identifier", num: "number", string: "string", regexp: "regex" };

function parse(text, sourceType) {
  const tokens = [];
  const comments = [];
  try {
    acorn.parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true, onToken: tokens, onComment: comments });
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
  const spans = comments.map(({ start, end }) => ["comment", start, end]);
  for (let i = 0; tokens[i].type !== acorn.tokTypes.eof; i++) {
    const { type, start, end } = tokens[i];
    if (["template", "invalidTemplate"].includes(tokens[i + 1].type.label)) {
      i += 2; // a template's text, and the delimiter on each side
      spans.push(["template", start, tokens[i].end]);
    } else {
      spans.push([type.keyword ? "keyword" : (kinds[type.label] ?? "operator"), start, end]);
    }
  }
  return spans.sort((a, b) => a[1] - b[1]);
}

await serve((text) => parse(text, "module") ?? parse(text, "script"));
