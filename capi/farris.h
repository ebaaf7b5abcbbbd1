/* farris: a rooted species tree from sequences or gene trees, one locus at a time. MIT licence.
 *
 * Ownership  Handles are opaque. One that comes back through a non-const `T**` is yours: release it
 *            with its `_free`, which takes NULL. What comes back as const is borrowed, and lasts as
 *            long as the handle it came from. The library copies what it keeps of your arguments,
 *            and no handle needs another to stay alive.
 * Threads    Any number of threads may use one engine at once. Loci, estimates, records, buffers,
 *            simulators and errors never change, so threads may share them. A reader, a run, or
 *            options being set belong to one thread at a time. Do not free a handle in use.
 * Fork       A forked child may use every handle that it inherits, whatever the parent's threads
 *            were doing, except a reader that has threads or was in a call. That gives an error.
 * Errors     A call that can fail returns a status. If it is not FARRIS_OK, the call has changed
 *            nothing, its handle outputs are NULL, and `*error` holds the reason; free it. Pass
 *            NULL for `error` if the status is enough. A NULL or out-of-range argument is an error,
 *            unless it is called optional. The library never prints, aborts or throws.
 * Stability  Functions, status numbers, option keys and record keys are kept for good; later
 *            releases only add to them. Treat a status that you do not know as a failure, and pass
 *            over record keys that you do not know.
 * Text       is UTF-8 and ends in NUL. Paths are the system's bytes. The locale is never consulted.
 * Messages   name an option by its key, as `min_taxa=4`. A command-line program can ask for the
 *            message `_with_flags`, which has --min-taxa 4 in that place.
 *
 * docs/c-api.md lists every option key and record key. */
#ifndef FARRIS_H_
#define FARRIS_H_

#include <stdint.h>

#if defined(__GNUC__)
#define FARRIS_API __attribute__((visibility("default")))
#else
#define FARRIS_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t farris_status;
enum {
  FARRIS_OK = 0,
  FARRIS_INVALID_ARGUMENT = 1, /* NULL, out of range, an unknown key or a bad value for it */
  FARRIS_BAD_INPUT = 2,        /* data that cannot be used, or a taxon that the data lack */
  FARRIS_IO_ERROR = 3,
  FARRIS_OUT_OF_MEMORY = 4,
  FARRIS_TOO_LITTLE_DATA = 5, /* no tree yet: add more loci and ask again */
  FARRIS_BAD_CHECKPOINT = 6,  /* not a checkpoint, or a damaged one */
  FARRIS_NEWER_CHECKPOINT = 7,
  FARRIS_CONFLICT = 8, /* options that clash, shared loci, or a change that needs the files */
  FARRIS_CANCELLED = 9,
  FARRIS_LIMIT_EXCEEDED = 10,
  FARRIS_INTERNAL_ERROR = 11
};

typedef struct farris_error farris_error;
typedef struct farris_options farris_options;
typedef struct farris_record farris_record;
typedef struct farris_buffer farris_buffer;
typedef struct farris_locus farris_locus;
typedef struct farris_engine farris_engine;
typedef struct farris_reader farris_reader;
typedef struct farris_estimate farris_estimate;
typedef struct farris_simulator farris_simulator;
typedef struct farris_run farris_run;

/* ---- The library ---- */

FARRIS_API const char* farris_version(void);         /* the release, as "1.2.3" */
FARRIS_API const char* farris_simd_target(void);     /* the instruction set in use, as "AVX2" */
FARRIS_API uint32_t farris_checkpoint_version(void); /* the format that this release writes */
FARRIS_API const char* farris_status_name(farris_status status); /* as "bad_input" */

/* ---- Errors. Given NULL, these return "" or 0. ---- */

/* The whole message, which starts with the file and the line where there are any. */
FARRIS_API const char* farris_error_message(const farris_error* error);
FARRIS_API const char* farris_error_message_with_flags(const farris_error* error);
FARRIS_API const char* farris_error_file(const farris_error* error); /* "" if none */
FARRIS_API uint64_t farris_error_line(const farris_error* error);    /* from 1; 0 if none */
FARRIS_API void farris_error_free(farris_error* error);

/* ---- Options ----
 * Every `options` argument is optional. An engine keeps those it was made with; those given to a
 * later call override them for that call, but may not change what shapes the statistics. */

/* Called now and then, on the calling thread, during a long call. `total` is 0 when unknown.
 * Reading counts files, and calls it every 100 ms or sooner, even while a pipe is silent.
 * Return 0 to go on, anything else to cancel. It must not use the call's engine or reader. */
typedef int32_t (*farris_progress)(void* context, uint64_t done, uint64_t total);

FARRIS_API farris_status farris_options_new(farris_options** options, farris_error** error);
FARRIS_API void farris_options_free(farris_options* options);
/* Numbers and "true" or "false" are given as text. For a list, this sets a list of one. */
FARRIS_API farris_status farris_options_set(farris_options* options, const char* key,
                                            const char* value, farris_error** error);
/* Adds one item to a list, such as "outgroup" or "exclude". Commas in it are plain text. */
FARRIS_API farris_status farris_options_append(farris_options* options, const char* key,
                                               const char* value, farris_error** error);
/* Assigns an individual to a species, as one line of the "map" option's file does. */
FARRIS_API farris_status farris_options_map(farris_options* options, const char* individual,
                                            const char* species, farris_error** error);
/* `callback` and `context` are optional. An engine does not keep them beyond the call. */
FARRIS_API farris_status farris_options_set_progress(farris_options* options,
                                                     farris_progress callback, void* context,
                                                     farris_error** error);

/* ---- Records: results as named fields, each one value or a list of one type ---- */

enum { FARRIS_INTEGER = 1, FARRIS_REAL = 2, FARRIS_TEXT = 3 };

FARRIS_API void farris_record_free(farris_record* record);
FARRIS_API farris_status farris_record_keys(const farris_record* record, const char* const** keys,
                                            uint64_t* count, farris_error** error);
/* `type` and `is_list` are optional. */
FARRIS_API farris_status farris_record_type(const farris_record* record, const char* key,
                                            int32_t* type, int32_t* is_list, farris_error** error);
/* A single value comes as a list of one. A real that is not known is NaN. */
FARRIS_API farris_status farris_record_integers(const farris_record* record, const char* key,
                                                const int64_t** values, uint64_t* count,
                                                farris_error** error);
FARRIS_API farris_status farris_record_reals(const farris_record* record, const char* key,
                                             const double** values, uint64_t* count,
                                             farris_error** error);
FARRIS_API farris_status farris_record_texts(const farris_record* record, const char* key,
                                             const char* const** values, uint64_t* count,
                                             farris_error** error);
FARRIS_API farris_status farris_record_texts_with_flags(const farris_record* record,
                                                        const char* key, const char* const** values,
                                                        uint64_t* count, farris_error** error);

/* ---- Loci ---- */

/* From `count` aligned rows. Gaps and ambiguity codes are missing data. `group` is optional: loci
 * that share one, such as neighbouring windows of a genome, are resampled together. */
FARRIS_API farris_status farris_locus_new(const char* const* names, const char* const* rows,
                                          uint64_t count, const char* group, farris_locus** locus,
                                          farris_error** error);
FARRIS_API void farris_locus_free(farris_locus* locus);
/* Its "names", and its "rows" in the letters ACGTN or as protein. */
FARRIS_API farris_status farris_locus_describe(const farris_locus* locus, farris_record** record,
                                               farris_error** error);

/* ---- The engine: running statistics over the loci added so far ---- */

FARRIS_API farris_status farris_engine_new(const farris_options* options, farris_engine** engine,
                                           farris_error** error);
/* An empty engine with the options of `model`, its map included. */
FARRIS_API farris_status farris_engine_new_like(const farris_engine* model, farris_engine** engine,
                                                farris_error** error);
FARRIS_API void farris_engine_free(farris_engine* engine);
/* One locus, from `count` aligned rows. A new taxon may turn up in any locus. */
FARRIS_API farris_status farris_engine_add_rows(farris_engine* engine, const char* const* names,
                                                const char* const* rows, uint64_t count,
                                                farris_error** error);
/* One locus, from its gene tree in Newick. An engine holds either gene trees or alignments. */
FARRIS_API farris_status farris_engine_add_tree(farris_engine* engine, const char* newick,
                                                farris_error** error);
FARRIS_API farris_status farris_engine_add_locus(farris_engine* engine, const farris_locus* locus,
                                                 farris_error** error);
/* These make a locus as the engine would read it, but do not add it. Unlike farris_locus_new, they
 * follow its alphabet, and allow repeated names if it has "paralogs". `group` is optional. */
FARRIS_API farris_status farris_engine_new_locus(const farris_engine* engine,
                                                 const char* const* names, const char* const* rows,
                                                 uint64_t count, const char* group,
                                                 farris_locus** locus, farris_error** error);
FARRIS_API farris_status farris_engine_new_tree(const farris_engine* engine, const char* newick,
                                                const char* group, farris_locus** locus,
                                                farris_error** error);
/* Adds a locus under a name, in place of any that has the name. */
FARRIS_API farris_status farris_engine_put_locus(farris_engine* engine, const char* name,
                                                 const farris_locus* locus, farris_error** error);
/* Adds one sample to `count` named loci, in place of all the rows that it had. A locus that is not
 * there yet is begun. `species` is optional, and adds the sample to the map. */
FARRIS_API farris_status farris_engine_put_sample(farris_engine* engine, const char* name,
                                                  const char* species, const char* const* loci,
                                                  const char* const* sequences, uint64_t count,
                                                  farris_error** error);
/* Takes out loci and samples (individuals or species), by name. Either list may be empty. */
FARRIS_API farris_status farris_engine_remove(farris_engine* engine, const char* const* loci,
                                              uint64_t locus_count, const char* const* samples,
                                              uint64_t sample_count, farris_error** error);
/* The "names" of its loci, sorted, and the "files" that they came from. */
FARRIS_API farris_status farris_engine_loci(const farris_engine* engine, farris_record** record,
                                            farris_error** error);
/* Every locus in `count` files or folders, or none if one is refused. A file that was read before
 * replaces its own loci. `report` is optional, and gets what farris_reader_describe would. To keep
 * the loci before a bad one, use a reader. */
FARRIS_API farris_status farris_engine_add_files(farris_engine* engine, const char* const* paths,
                                                 uint64_t count, const farris_options* options,
                                                 farris_record** report, farris_error** error);
/* Adds the loci of `other`, exactly as if `engine` had read them itself. */
FARRIS_API farris_status farris_engine_merge(farris_engine* engine, const farris_engine* other,
                                             const farris_options* options, farris_error** error);
/* Its "loci", "taxa", "sites", "memory" in bytes, and options. */
FARRIS_API farris_status farris_engine_describe(const farris_engine* engine, farris_record** record,
                                                farris_error** error);

/* ---- Checkpoints ---- */

/* Atomic and durable: whatever happens, `path` holds the old file or the new one, whole.
 * If the call fails, it holds the old one. */
FARRIS_API farris_status farris_engine_save(const farris_engine* engine, const char* path,
                                            const farris_options* options, farris_error** error);
FARRIS_API farris_status farris_engine_load(const char* path, const farris_options* options,
                                            farris_engine** engine, farris_error** error);
FARRIS_API farris_status farris_engine_save_buffer(const farris_engine* engine,
                                                   const farris_options* options,
                                                   farris_buffer** buffer, farris_error** error);
FARRIS_API farris_status farris_engine_load_buffer(const uint8_t* data, uint64_t size,
                                                   const farris_options* options,
                                                   farris_engine** engine, farris_error** error);
FARRIS_API farris_status farris_buffer_data(const farris_buffer* buffer, const uint8_t** data,
                                            uint64_t* size, farris_error** error);
FARRIS_API void farris_buffer_free(farris_buffer* buffer);

/* ---- Readers: files, folders or standard input ("-"), a few loci at a time ---- */

/* Reads for `engine`, under its options. A progress callback in `options` lasts with the reader. */
FARRIS_API farris_status farris_reader_new(farris_engine* engine, const char* const* paths,
                                           uint64_t count, const farris_options* options,
                                           farris_reader** reader, farris_error** error);
FARRIS_API void farris_reader_free(farris_reader* reader);
/* Adds or replaces the next `limit` loci (0 for all), fewer only if the input ends, which sets
 * `*finished`, or something stops it. As with read(2), a call that adds some loci and then meets a
 * fault or is cancelled succeeds, and the next call reports why it stopped. The call after that
 * goes on from there, past the fault. `added` and `finished` are optional. */
FARRIS_API farris_status farris_reader_feed(farris_reader* reader, uint64_t limit, uint64_t* added,
                                            int32_t* finished, farris_error** error);
/* Hands over the next locus instead of adding it; NULL at the end of the input. After a fault, the
 * next call goes on past it. */
FARRIS_API farris_status farris_reader_next(farris_reader* reader, farris_locus** locus,
                                            farris_error** error);
/* What has been read so far: counts, coverage by taxon, notes, warnings and skipped inputs. */
FARRIS_API farris_status farris_reader_describe(const farris_reader* reader, farris_record** record,
                                                farris_error** error);

/* ---- Estimates: the tree, from the loci added so far ---- */

FARRIS_API farris_status farris_engine_estimate(const farris_engine* engine,
                                                const farris_options* options,
                                                farris_estimate** estimate, farris_error** error);
FARRIS_API void farris_estimate_free(farris_estimate* estimate);
/* One line, rooted, with support as internal labels and lengths as the option "lengths" says. */
FARRIS_API farris_status farris_estimate_newick(const farris_estimate* estimate,
                                                const char** newick, farris_error** error);
/* The same tree as arrays of `*count` nodes, each array optional. The taxa come first, sorted by
 * name; other nodes have the name "". A parent follows its children, so the root is last, with
 * parent -1. Length and support are those of the branch above a node; support is NaN where a
 * branch parts one taxon from the rest. */
FARRIS_API farris_status farris_estimate_nodes(const farris_estimate* estimate, uint64_t* count,
                                               const int32_t** parent, const double** length,
                                               const double** support, const char* const** name,
                                               farris_error** error);
/* Its "method", "root_support", "warnings", "heights", whether it has "settled", and more. */
FARRIS_API farris_status farris_estimate_describe(const farris_estimate* estimate,
                                                  farris_record** record, farris_error** error);
/* For each internal branch: its taxa, support, concordance, loci and length in coalescent units. */
FARRIS_API farris_status farris_estimate_branches(const farris_estimate* estimate,
                                                  farris_record** record, farris_error** error);
/* The pairs of lineages that are together in more loci than lineage sorting explains. */
FARRIS_API farris_status farris_estimate_affinities(const farris_estimate* estimate,
                                                    farris_record** record, farris_error** error);
/* Taxa-by-taxa matrices, row by row: the method's own "distances", and "substitutions" per site. */
FARRIS_API farris_status farris_estimate_distances(const farris_estimate* estimate,
                                                   farris_record** record, farris_error** error);
/* The `level` quantile (0 to 1) over loci of the share of sites at which two taxa differ. */
FARRIS_API farris_status farris_estimate_quantile(const farris_estimate* estimate, const char* a,
                                                  const char* b, double level, double* quantile,
                                                  farris_error** error);
/* The evidence for the three resolutions of the branch above an internal node. */
FARRIS_API farris_status farris_estimate_branch(const farris_estimate* estimate, uint64_t node,
                                                farris_record** record, farris_error** error);
/* The paper's two algorithms and the root's rules on three taxa, with their working. */
FARRIS_API farris_status farris_estimate_triplet(const farris_estimate* estimate, const char* a,
                                                 const char* b, const char* c,
                                                 farris_record** record, farris_error** error);
/* The stochastic Farris transform: `locus`, with the Jukes-Cantor noise that stretches each of its
 * taxa to the greatest height in the estimate. */
FARRIS_API farris_status farris_estimate_transform(const farris_estimate* estimate,
                                                   const farris_locus* locus, uint64_t seed,
                                                   farris_locus** noisy, farris_error** error);

/* ---- An estimate as text: JSON, the HTML report, the methods paragraph and more ----
 * Each text comes in a buffer, and does not end in NUL. docs/c-api.md lists the formats. */

/* `run` is optional. Without it, the text tells what the engine's finished readings found. Of
 * `options` only the progress callback is used. */
FARRIS_API farris_status farris_estimate_render(const farris_estimate* estimate, const char* format,
                                                const farris_options* options,
                                                const farris_run* run, farris_buffer** text,
                                                farris_error** error);
/* What stands in for that text when the loci give no tree: JSON with null for the tree, a page that
 * says so, or nothing. `reason` and `run` are optional. */
FARRIS_API farris_status farris_engine_render_without_tree(const farris_engine* engine,
                                                           const char* reason, const char* format,
                                                           const farris_run* run,
                                                           farris_buffer** text,
                                                           farris_error** error);
/* Any record as one JSON object. */
FARRIS_API farris_status farris_record_json(const farris_record* record, farris_buffer** text,
                                            farris_error** error);

/* A run is a program's own account of how it read the loci, for those texts to tell. */
FARRIS_API farris_status farris_run_new(farris_run** run, farris_error** error);
FARRIS_API void farris_run_free(farris_run* run);
FARRIS_API farris_status farris_run_set(farris_run* run, const char* key, const char* value,
                                        farris_error** error);
/* Adds a point to the report's history of support. The run does not keep the estimate. */
FARRIS_API farris_status farris_run_add_estimate(farris_run* run, const farris_estimate* estimate,
                                                 farris_error** error);
/* The fields are those of a record's "diagnostic_" lists. `advice` and `file` are optional. */
FARRIS_API farris_status farris_run_add_diagnostic(farris_run* run, const char* kind,
                                                   const char* severity, const char* text,
                                                   const char* advice, const char* file,
                                                   uint64_t line, farris_error** error);
FARRIS_API farris_status farris_run_clear_diagnostics(farris_run* run, farris_error** error);

/* ---- Showing and storing text as the library does ---- */

/* The `size` bytes of `text`, with control characters and bytes that are not UTF-8 written as \xNN,
 * so that a name can neither drive a terminal nor break a line. */
FARRIS_API farris_status farris_printable(const char* text, uint64_t size,
                                          farris_buffer** printable, farris_error** error);
/* "a, b and c", or past the first `most` of the `count` names, "a, b and 3 more". */
FARRIS_API farris_status farris_list_names(const char* const* names, uint64_t count, uint64_t most,
                                           farris_buffer** list, farris_error** error);
/* "(a, b, c)": at most `most` of the taxa on the smaller side of the branch above a node. */
FARRIS_API farris_status farris_estimate_branch_name(const farris_estimate* estimate, uint64_t node,
                                                     uint64_t most, farris_buffer** name,
                                                     farris_error** error);
/* Atomic and durable, like farris_engine_save. `data` may be NULL if `size` is 0. */
FARRIS_API farris_status farris_write_file(const char* path, const uint8_t* data, uint64_t size,
                                           farris_error** error);

/* ---- Simulation: the multispecies coalescent with Jukes-Cantor ---- */

FARRIS_API farris_status farris_simulator_new(const farris_options* options,
                                              farris_simulator** simulator, farris_error** error);
FARRIS_API void farris_simulator_free(farris_simulator* simulator);
/* The species tree as "newick", in substitutions per site, and as "species_tree", with rates. */
FARRIS_API farris_status farris_simulator_describe(const farris_simulator* simulator,
                                                   farris_record** record, farris_error** error);
/* The locus numbered `index`, which depends on the options and on nothing else. */
FARRIS_API farris_status farris_simulator_locus(const farris_simulator* simulator, uint64_t index,
                                                farris_locus** locus, farris_error** error);

#ifdef __cplusplus
}
#endif

#endif /* FARRIS_H_ */
