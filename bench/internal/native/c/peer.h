// What the native peers share: reading inputs, and the protocol that process.go speaks.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// Each peer defines pass, which does the work once and returns how many things it found. It is
// inlined into each caller, so the timed copy, whose digest is NULL, holds no digest code.
#define PASS static inline __attribute__((always_inline))
PASS long pass(uint64_t *digest);

// mix is harness.Digest's formula.
static inline uint64_t mix(uint64_t a, uint64_t b) {
  uint64_t x = (a + 1) * 0x9E3779B97F4A7C15u ^ (b + 1) * 0xC2B2AE3D27D4EB4Fu;
  return (x ^ x >> 29) * 0xBF58476D1CE4E5B9u;
}

static int64_t nanoseconds(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * INT64_C(1000000000) + t.tv_nsec;
}

// read_file pads the text with zeros, which the re2c lexer needs as a sentinel.
static char *read_file(const char *path, size_t *size) {
  FILE *f = fopen(path, "rb");
  if (!f) perror(path), exit(2);
  fseek(f, 0, SEEK_END);
  *size = ftell(f);
  rewind(f);
  char *text = calloc(*size + 256, 1);
  if (!text || fread(text, 1, *size, f) != *size) perror(path), exit(2);
  fclose(f);
  return text;
}

typedef struct { char **text; size_t *len, count; } Lines;

static inline Lines read_lines(const char *path) {
  size_t size;
  char *text = read_file(path, &size);
  Lines lines = {malloc(size * sizeof(char *)), malloc(size * sizeof(size_t)), 0};
  for (char *p = strtok(text, "\n"); p; p = strtok(NULL, "\n")) {
    lines.len[lines.count] = strlen(p);
    lines.text[lines.count++] = p;
  }
  return lines;
}

static __attribute__((noinline)) long timed_pass(void) { return pass(NULL); }
static __attribute__((noinline)) long digest_pass(uint64_t *digest) { return pass(digest); }

// serve ends the line of facts that main may have begun, then answers each 't' on standard input
// with "FOUND NANOSECONDS" and each 'd' with "FOUND DIGEST".
static int serve(void) {
  setvbuf(stdin, NULL, _IONBF, 0);
  puts("");
  fflush(stdout);
  for (int request; (request = getchar()) != EOF; fflush(stdout)) {
    uint64_t digest = 0;
    int64_t start = nanoseconds();
    long found = request == 't' ? timed_pass() : digest_pass(&digest);
    uint64_t elapsed = nanoseconds() - start;
    printf("%ld %" PRIu64 "\n", found, request == 't' ? elapsed : digest);
  }
  return 0;
}
