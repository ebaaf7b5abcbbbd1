#include "engines.h"

#include <R_ext/Memory.h>
#include <R_ext/RS.h>

/* A collection takes some tens of milliseconds, which less memory than this is not worth. */
static const int64_t kLeastBytesToCollect = 32 << 20;

typedef struct Kept {
  farris_engine* engine;
  struct Kept* next;
} Kept;

static Kept* kept = NULL;
static int64_t bytes_after_collection = 0;

void KeepEngine(farris_engine* engine) {
  Kept* entry = R_Calloc(1, Kept);
  *entry = (Kept){engine, kept};
  kept = entry;
}

void DropEngine(farris_engine* engine) {
  for (Kept** link = &kept; *link; link = &(*link)->next) {
    Kept* entry = *link;
    if (entry->engine != engine) continue;
    *link = entry->next;
    R_Free(entry);
    break;
  }
  farris_engine_free(engine);
}

static int64_t BytesOfEngines(void) {
  int64_t total = 0;
  for (const Kept* entry = kept; entry; entry = entry->next) {
    farris_record* record = NULL;
    const int64_t* bytes = NULL;
    uint64_t count = 0;
    if (farris_engine_describe(entry->engine, &record, NULL) == FARRIS_OK &&
        farris_record_integers(record, "memory", &bytes, &count, NULL) == FARRIS_OK) {
      total += *bytes;
    }
    farris_record_free(record);
  }
  return total;
}

void CollectEnginesIfDue(void) {
  const int64_t bytes = BytesOfEngines();
  if (bytes < bytes_after_collection) bytes_after_collection = bytes;
  if (bytes < kLeastBytesToCollect + 2 * bytes_after_collection) return;
  R_gc();
  bytes_after_collection = BytesOfEngines();
}
