// Hyperscan's literal matcher, reporting every (overlapping) match.
// Usage: hyperscan KEYS TEXT CASELESS PIECE
// The text is scanned in separate pieces of PIECE bytes, or whole if that is 0.
#include <hs/hs.h>
#include "peer.h"

static hs_database_t *database;
static hs_scratch_t *scratch;
static char *text;
static size_t text_size, piece_size;

typedef struct { long matches; size_t base; uint64_t *digest; } Tally;

static int count(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *tally) {
  ((Tally *)tally)->matches++;
  return 0;
}

static int count_and_digest(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *context) {
  Tally *tally = context;
  tally->matches++;
  *tally->digest += mix(id, tally->base + to);
  return 0;
}

PASS long pass(uint64_t *digest) {
  Tally tally = {0, 0, digest};
  for (; tally.base < text_size; tally.base += piece_size) {
    size_t left = text_size - tally.base;
    if (hs_scan(database, text + tally.base, left < piece_size ? left : piece_size, 0, scratch,
                digest ? count_and_digest : count, &tally))
      fputs("hs_scan failed\n", stderr), exit(2);
  }
  return tally.matches;
}

static void compile(Lines keys, unsigned flag) {
  unsigned *ids = calloc(keys.count, sizeof *ids), *flags = calloc(keys.count, sizeof *flags);
  for (size_t i = 0; i < keys.count; i++) ids[i] = i, flags[i] = flag;
  hs_compile_error_t *error;
  int64_t start = nanoseconds();
  if (hs_compile_lit_multi((const char **)keys.text, flags, ids, keys.len, keys.count, HS_MODE_BLOCK, NULL, &database, &error))
    fprintf(stderr, "%s\n", error->message), exit(2);
  int64_t build = nanoseconds() - start;
  size_t size;
  hs_database_size(database, &size);
  printf("%" PRId64 " %zu", build, size);
}

int main(int argc, char **argv) {
  compile(read_lines(argv[1]), atoi(argv[3]) ? HS_FLAG_CASELESS : 0);
  text = read_file(argv[2], &text_size);
  piece_size = atol(argv[4]) ? atol(argv[4]) : text_size;
  if (hs_alloc_scratch(database, &scratch)) return fputs("hs_alloc_scratch failed\n", stderr), 2;
  return serve();
}
