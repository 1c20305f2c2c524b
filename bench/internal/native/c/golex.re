// A re2c lexer for Go that stores kind, offset, length, line and column in batches.
// Usage: golex SOURCE
#include "peer.h"

typedef struct { unsigned kind, off, len, line, col; } Token;

static Token batch[1024];
static char *source;
static size_t source_size;

#define STORE(k) \
  batch[n++ & 1023] = (Token){k, start - src, YYCURSOR - start, line, start - bol + 1}; \
  if (digest) *digest += mix(start - src, YYCURSOR - src) + mix(line, 0);
#define EMIT(k) { STORE(k) continue; }
#define MULTI(k) { \
  STORE(k) \
  for (const unsigned char *p = start; (p = memchr(p, '\n', YYCURSOR - p)); bol = ++p) line++; \
  continue; }

/*!rules:re2c
    re2c:define:YYCTYPE = "unsigned char"; re2c:yyfill:enable = 0;
    "\x00" { if (start >= YYLIMIT) return n; EMIT(0) }
    [ \t\r]+ { continue; }
    "\n" { line++; bol = YYCURSOR; continue; }
    "//" [^\n\x00]* { EMIT(1) }
    "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { MULTI(1) }
    "`" [^`\x00]* "`" { MULTI(2) }
    ["] ([^"\\\n\x00] | [\\][^\n\x00])* ["] { EMIT(2) }
    ['] ([^'\\\n\x00] | [\\][^\n\x00])* ['] { EMIT(3) }
    d = [0-9_]; h = [0-9a-fA-F_];
    ([0-9] d* ("." d*)? | "." [0-9] d*) ([eE] [+-]? d+)? "i"? | '0x' h* ("." h*)? ([pP] [+-]? d+)? "i"? | "0" [bBoO] d+ "i"? { EMIT(4) }
    "break" {EMIT(10)} "case" {EMIT(11)} "chan" {EMIT(12)} "const" {EMIT(13)} "continue" {EMIT(14)} "default" {EMIT(15)}
    "defer" {EMIT(16)} "else" {EMIT(17)} "fallthrough" {EMIT(18)} "for" {EMIT(19)} "func" {EMIT(20)} "go" {EMIT(21)}
    "goto" {EMIT(22)} "if" {EMIT(23)} "import" {EMIT(24)} "interface" {EMIT(25)} "map" {EMIT(26)} "package" {EMIT(27)}
    "range" {EMIT(28)} "return" {EMIT(29)} "select" {EMIT(30)} "struct" {EMIT(31)} "switch" {EMIT(32)} "type" {EMIT(33)} "var" {EMIT(34)}
    [a-zA-Z_\x80-\xff] [a-zA-Z0-9_\x80-\xff]* { EMIT(5) }
    "<<=" | ">>=" | "&^=" | "..." { EMIT(300 + *start) }
    [-+*/%&|^<>=!:] "=" { EMIT(600 + *start) }
    "&&" | "||" | "<-" | "++" | "--" | "<<" | ">>" | "&^" { EMIT(900 + start[0] + start[1]) }
    * { EMIT(40 + *start) }
*/

#define LOCALS \
  const unsigned char *src = (unsigned char *)source, *start, *bol = src; \
  const unsigned char *YYCURSOR = src, *YYMARKER, *YYLIMIT = src + source_size; \
  unsigned line = 1; \
  long n = 0

// The lexer is generated twice, since gcc can't copy a function with the computed gotos of -g.
static long lex(void) {
  uint64_t *const digest = NULL;
  LOCALS;
  for (;;) {
    start = YYCURSOR;
    /*!use:re2c */
  }
}

static long lex_with_digest(uint64_t *digest) {
  LOCALS;
  for (;;) {
    start = YYCURSOR;
    /*!use:re2c */
  }
}

PASS long pass(uint64_t *digest) { return digest ? lex_with_digest(digest) : lex(); }

int main(int argc, char **argv) {
  source = read_file(argv[1], &source_size);
  serve();
  return batch[argc].line == UINT32_MAX; // a use of batch, without which no token would be stored
}
