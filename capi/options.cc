#include "capi/shim.h"

using namespace farris::capi;

farris_status farris_options_new(farris_options** options, farris_error** error) {
  return GuardNew(error, {}, options, [] { return farris::Options(); });
}

void farris_options_free(farris_options* options) { delete options; }

farris_status farris_options_set(farris_options* options, const char* key, const char* value,
                                 farris_error** error) {
  return Guard(error, {FARRIS_NEEDS(options), FARRIS_NEEDS(key), FARRIS_NEEDS(value)},
               [&] { return options->options.Set(key, value); });
}

farris_status farris_options_append(farris_options* options, const char* key, const char* value,
                                    farris_error** error) {
  return Guard(error, {FARRIS_NEEDS(options), FARRIS_NEEDS(key), FARRIS_NEEDS(value)},
               [&] { return options->options.Append(key, value); });
}

farris_status farris_options_map(farris_options* options, const char* individual,
                                 const char* species, farris_error** error) {
  return Guard(error, {FARRIS_NEEDS(options), FARRIS_NEEDS(individual), FARRIS_NEEDS(species)},
               [&] { return options->options.Map(individual, species); });
}

farris_status farris_options_set_progress(farris_options* options, farris_progress callback,
                                          void* context, farris_error** error) {
  return Guard(error, {FARRIS_NEEDS(options)}, [&] {
    const auto go_on = [=](uint64_t done, uint64_t total) {
      return !callback(context, done, total);
    };
    options->options.set_progress(callback ? farris::Progress(go_on) : nullptr);
    return absl::OkStatus();
  });
}
