#include "call.h"

#include <setjmp.h>
#include <string.h>

const char* const* Texts(SEXP vector) {
  if (!Rf_isString(vector)) Rf_error("expected a character vector");
  const char** texts = (const char**)R_alloc(XLENGTH(vector) + 1, sizeof(char*));
  for (R_xlen_t i = 0; i < XLENGTH(vector); ++i) texts[i] = CHAR(STRING_ELT(vector, i));
  return texts;
}

SEXP TextVector(const char* const* texts, uint64_t count) {
  SEXP vector = PROTECT(Rf_allocVector(STRSXP, (R_xlen_t)count));
  for (R_xlen_t i = 0; i < XLENGTH(vector); ++i) {
    SET_STRING_ELT(vector, i, Rf_mkCharCE(texts[i], CE_UTF8));
  }
  UNPROTECT(1);
  return vector;
}

SEXP RealVector(const double* values, uint64_t count) {
  SEXP vector = Rf_allocVector(REALSXP, (R_xlen_t)count);
  for (uint64_t i = 0; i < count; ++i) REAL(vector)[i] = ISNAN(values[i]) ? NA_REAL : values[i];
  return vector;
}

static SEXP Field(Call* call, const char* key) {
  int32_t type = 0;
  int32_t is_list = 0;
  uint64_t count = 0;
  Check(call, farris_record_type(call->record, key, &type, &is_list, &call->error));
  if (type == FARRIS_TEXT) {
    const char* const* texts = NULL;
    Check(call, farris_record_texts(call->record, key, &texts, &count, &call->error));
    return TextVector(texts, count);
  }
  if (type == FARRIS_REAL) {
    const double* reals = NULL;
    Check(call, farris_record_reals(call->record, key, &reals, &count, &call->error));
    return RealVector(reals, count);
  }
  const int64_t* integers = NULL;
  Check(call, farris_record_integers(call->record, key, &integers, &count, &call->error));
  /* Counts of sites outgrow R's 32-bit integers. */
  SEXP vector = Rf_allocVector(REALSXP, (R_xlen_t)count);
  for (uint64_t i = 0; i < count; ++i) REAL(vector)[i] = (double)integers[i];
  return vector;
}

SEXP TakeRecord(Call* call) {
  const char* const* keys = NULL;
  uint64_t count = 0;
  Check(call, farris_record_keys(call->record, &keys, &count, &call->error));
  SEXP list = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)count));
  Rf_setAttrib(list, R_NamesSymbol, PROTECT(TextVector(keys, count)));
  for (R_xlen_t i = 0; i < XLENGTH(list); ++i) SET_VECTOR_ELT(list, i, Field(call, keys[i]));
  farris_record_free(call->record);
  call->record = NULL;
  UNPROTECT(2);
  return list;
}

void Check(Call* call, farris_status status) {
  if (call->is_interrupted) R_ContinueUnwind(call->held_jump);
  if (status == FARRIS_OK) return;
  const char* texts[] = {farris_status_name(status), farris_error_message(call->error),
                         farris_error_file(call->error)};
  SEXP details = PROTECT(TextVector(texts, 3));
  SEXP line = PROTECT(Rf_ScalarReal((double)farris_error_line(call->error)));
  SEXP expression = PROTECT(Rf_lang3(Rf_install("library_failed"), details, line));
  SEXP package = PROTECT(Rf_mkString("farris"));
  Rf_eval(expression, PROTECT(R_FindNamespace(package)));
  UNPROTECT(5);
}

static SEXP LookForInterrupt(void* unused) {
  (void)unused;
  R_CheckUserInterrupt();
  return R_NilValue;
}

static void HoldJump(void* landing, Rboolean is_jumping) {
  if (is_jumping) longjmp(*(jmp_buf*)landing, 1);
}

static int32_t OnProgress(void* context, uint64_t done, uint64_t total) {
  (void)done;
  (void)total;
  Call* call = context;
  if (call->is_interrupted) return 1;
  jmp_buf landing;
  if (setjmp(landing)) {
    call->is_interrupted = 1;
    return 1;
  }
  R_UnwindProtect(LookForInterrupt, NULL, HoldJump, &landing, call->held_jump);
  return 0;
}

/* `settings` holds three texts for each step: its verb, and that verb's two arguments. */
static void SetOptions(Call* call, SEXP settings) {
  const char* const* texts = Texts(settings);
  Check(call, farris_options_new(&call->options, &call->error));
  for (R_xlen_t i = 0; i + 2 < XLENGTH(settings); i += 3) {
    const char* first = texts[i + 1];
    const char* second = texts[i + 2];
    if (strcmp(texts[i], "map") == 0) {
      Check(call, farris_options_map(call->options, first, second, &call->error));
    } else if (strcmp(texts[i], "append") == 0) {
      Check(call, farris_options_append(call->options, first, second, &call->error));
    } else {
      Check(call, farris_options_set(call->options, first, second, &call->error));
    }
  }
  Check(call, farris_options_set_progress(call->options, OnProgress, call, &call->error));
}

SEXP NextArgument(Call* call) {
  call->arguments = CDR(call->arguments);
  return CAR(call->arguments);
}

typedef struct {
  SEXP (*body)(Call*);
  Call* call;
} Work;

static SEXP DoWork(void* context) {
  Work* work = context;
  SetOptions(work->call, NextArgument(work->call));
  return work->body(work->call);
}

static void FreeHandles(void* context) {
  Call* call = context;
  farris_error_free(call->error);
  farris_options_free(call->options);
  farris_record_free(call->record);
  farris_buffer_free(call->buffer);
  farris_locus_free(call->locus);
  farris_engine_free(call->engine);
  farris_estimate_free(call->estimate);
  farris_simulator_free(call->simulator);
}

SEXP RunCall(SEXP (*body)(Call*), SEXP arguments) {
  Call call = {.arguments = arguments, .held_jump = PROTECT(R_MakeUnwindCont())};
  Work work = {body, &call};
  SEXP result = R_ExecWithCleanup(DoWork, &work, FreeHandles, &call);
  UNPROTECT(1);
  return result;
}
