// -o, --json and --report, and the account of a result on standard error.
#pragma once

#include "bindings/cli/arguments.h"
#include "bindings/cli/report/history.h"
#include "bindings/cli/result.h"

namespace farris::cli {

// Replaces each file that was asked for. A `live` report reloads itself.
void WriteOutputs(const Arguments& arguments, const Result& result,
                  const report::SupportHistory& history, bool live = false);
// Whether one of those files is standard output, which then holds nothing else.
bool OutputsTakeStandardOutput(const Arguments& arguments);

// What the reader passed over or changed.
void TellReading(const Reading& reading);
// The counts, the method, the root and the warnings.
void TellResult(const Arguments& arguments, const Result& result);
// "the root, (A, B) 0.61 and 4 more": what has not settled. Empty if nothing.
std::string OpenBranches(const Result& result, size_t most);

}  // namespace farris::cli
