// Loads farris into a process that already uses the system's Abseil, zstd and libstdc++, and prints
// the tree after a save and a load. Usage: crowded_host LIBRARY FOLDER
#include <dlfcn.h>
#include <farris.h>
#include <pthread.h>
#include <zstd.h>

#include <cstdlib>
#include <iostream>

#include "absl/status/status.h"

#define FARRIS(name) reinterpret_cast<decltype(&farris_##name)>(dlsym(library, "farris_" #name))

// The host's own symbols come first, so farris would get these if it looked for zstd's by name.
extern "C" ZSTD_CCtx* ZSTD_createCCtx() { std::abort(); }
extern "C" ZSTD_DCtx* ZSTD_createDCtx() { std::abort(); }

namespace {

void* library = nullptr;
const char* folder = nullptr;

void Require(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "failed: " << what << '\n';
  std::exit(1);
}

// Python ends its threads like this at exit, and the library's frames must then unwind.
void* EndInsideACallback(void* /*unused*/) {
  farris_options* options = nullptr;
  farris_engine* engine = nullptr;
  const farris_progress end = [](void*, uint64_t, uint64_t) -> int32_t { pthread_exit(&folder); };
  FARRIS(options_new)(&options, nullptr);
  FARRIS(options_set_progress)(options, end, nullptr, nullptr);
  FARRIS(engine_new)(nullptr, &engine, nullptr);
  FARRIS(engine_add_files)(engine, &folder, 1, options, nullptr, nullptr);
  return nullptr;
}

}  // namespace

int main(int argc, char** argv) {
  Require(argc == 3, "two arguments");
  Require(absl::NotFoundError("x").ToString() == "NOT_FOUND: x", "the host's Abseil");
  Require(ZSTD_versionNumber() > 0, "the host's zstd");
  library = dlopen(argv[1], RTLD_NOW | RTLD_GLOBAL);
  Require(library, dlerror());
  folder = argv[2];

  pthread_t thread;
  void* ending = nullptr;
  Require(pthread_create(&thread, nullptr, EndInsideACallback, nullptr) == 0, "a thread");
  Require(pthread_join(thread, &ending) == 0 && ending == &folder, "ending a thread");

  farris_engine* engine = nullptr;
  farris_estimate* estimate = nullptr;
  const char* newick = nullptr;
  Require(FARRIS(engine_load)("missing", nullptr, &engine, nullptr) == FARRIS_IO_ERROR, "an error");
  Require(!FARRIS(engine_new)(nullptr, &engine, nullptr), "new");
  Require(!FARRIS(engine_add_files)(engine, &folder, 1, nullptr, nullptr, nullptr), "add");
  Require(!FARRIS(engine_save)(engine, "state", nullptr, nullptr), "save");
  Require(!FARRIS(engine_load)("state", nullptr, &engine, nullptr), "load");
  Require(!FARRIS(engine_estimate)(engine, nullptr, &estimate, nullptr), "estimate");
  Require(!FARRIS(estimate_newick)(estimate, &newick, nullptr), "newick");
  std::cout << newick << '\n';
}
