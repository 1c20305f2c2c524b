// Looks each query up in a table that gperf wrote to table.c.
// Usage: gperf QUERIES
#include "peer.h"
#include "table.c"

static Lines queries;

PASS long pass(uint64_t *digest) {
  const Lines q = queries;
  long hits = 0;
  for (size_t i = 0; i < q.count; i++) {
    int hit = in_word_set(q.text[i], q.len[i]) != NULL;
    hits += hit;
    if (digest && hit) *digest += mix(i, 0);
  }
  return hits;
}

int main(int argc, char **argv) {
  queries = read_lines(argv[1]);
  return serve();
}
