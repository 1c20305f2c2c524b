"""The tokens of the tokenize module, with offsets in UTF-16 units."""

import ast
import io
import itertools
import json
import keyword
import sys
import tokenize
import warnings

assert sys.version_info[:2] == (3, 12), sys.version
warnings.simplefilter("ignore")


def units(text):
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def tokens(text):
    mark = int(text.startswith("\ufeff"))
    text = text[mark:]
    ast.parse(text)  # tokenize alone lets much through
    lines = io.StringIO(text, newline="\n").readlines() + [""]
    starts = list(itertools.accumulate(map(units, lines), initial=mark))

    def offset(row, column):
        return starts[row - 1] + units(lines[row - 1][:column])

    for token in tokenize.generate_tokens(io.StringIO(text, newline="\n").readline):
        kind, start, end = tokenize.tok_name[token.type].lower(), offset(*token.start), offset(*token.end)
        match kind:
            case "name":
                yield "keyword" if keyword.iskeyword(token.string) else "identifier", start, end
            case "op":
                yield "operator", start, end
            case "newline":
                yield kind, start, start
            case "indent":
                yield kind, end, end
            case "nl" | "endmarker":
                pass
            case _:
                yield kind, start, end


def tokens_as_json(text):
    try:
        return json.dumps(list(tokens(text)))
    except (SyntaxError, ValueError):
        return "null"
