// What a command does before it reads, so that a slip costs no time and no data.
#pragma once

#include "bindings/cli/arguments.h"
#include "bindings/cpp/farris.hpp"

namespace farris::cli {

// Throws UsageError for a value that the library refuses.
api::Options MakeOptions(const Arguments& arguments);

// Every output can be written, and none would replace an input, an alignment or another output.
void CheckOutputs(const Arguments& arguments);

// The state to resume, or a new one.
api::Engine OpenEngine(const Arguments& arguments, const api::Options& options);

}  // namespace farris::cli
