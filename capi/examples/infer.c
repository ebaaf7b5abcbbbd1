/* Prints the species tree of the alignments in the files or folders that it is given.
 *
 *   cc infer.c $(pkg-config --cflags --libs farris) -o infer && ./infer loci/ */
#include <farris.h>
#include <stdio.h>

int main(int argc, char** argv) {
  const char* const* paths = (const char* const*)argv + 1;
  farris_engine* engine = NULL;
  farris_estimate* estimate = NULL;
  farris_error* error = NULL;
  const char* newick = NULL;

  farris_status status = farris_engine_new(NULL, &engine, &error);
  if (!status) status = farris_engine_add_files(engine, paths, argc - 1, NULL, NULL, &error);
  if (!status) status = farris_engine_estimate(engine, NULL, &estimate, &error);
  if (!status) status = farris_estimate_newick(estimate, &newick, &error);

  if (status == FARRIS_OK) {
    puts(newick);
  } else {
    fprintf(stderr, "%s\n", farris_error_message(error));
  }
  farris_error_free(error);
  farris_estimate_free(estimate);
  farris_engine_free(engine);
  return status == FARRIS_OK ? 0 : 1;
}
