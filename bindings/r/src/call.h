/* One call from R into the library.
 *
 * R reports errors and interrupts by longjmp. So every C handle that a call makes belongs to its
 * Call, which frees it however the call ends, and a jump that starts in the progress callback is
 * held until the library has returned. */
#ifndef FARRIS_R_CALL_H_
#define FARRIS_R_CALL_H_

#define R_NO_REMAP
#include <Rinternals.h>
#include <farris.h>

typedef struct {
  SEXP arguments;
  SEXP held_jump;
  int is_interrupted;
  farris_error* error;
  farris_options* options;
  farris_record* record;
  farris_buffer* buffer;
  farris_locus* locus;
  farris_engine* engine;
  farris_estimate* estimate;
  farris_simulator* simulator;
} Call;

/* Runs `body` on the arguments of .External, the first of which are the options. */
SEXP RunCall(SEXP (*body)(Call*), SEXP arguments);
SEXP NextArgument(Call* call);
/* Returns only if the library succeeded and the user did not interrupt it. */
void Check(Call* call, farris_status status);

/* The bytes of a character vector, which last until the call ends. */
const char* const* Texts(SEXP vector);
SEXP TextVector(const char* const* texts, uint64_t count);
SEXP RealVector(const double* values, uint64_t count);
/* Frees call->record, and returns its fields as a named list. */
SEXP TakeRecord(Call* call);

#endif /* FARRIS_R_CALL_H_ */
