// Looks each query up in a table that gperf wrote to table.c.
// Usage: gperf QUERIES
#include "peer.h"
#include "table.c"

static Lines queries;

PASS long pass(uint64_t *digest) {
  const Lines q = queries;
  long sum = 0;
  for (size_t i = 0; i < q.count; i++) {
    const struct key *key = in_word_set(q.text[i], q.len[i]);
    if (key) sum += key->id + 1;
    if (digest && key) *digest += mix(i, key->id);
  }
  return sum;
}

int main(int argc, char **argv) {
  queries = read_lines(argv[1]);
  return serve();
}
