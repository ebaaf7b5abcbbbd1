// The HTML report: one file that needs no network.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "bindings/cli/report/history.h"
#include "bindings/cpp/farris.hpp"

namespace farris::report {

// What the report says of a run, beyond what the estimate knows. All of it is shown as plain text.
struct Run {
  std::string command;  // as typed
  // By option key ("min_taxa", "c3"): those given, and those that shaped the statistics.
  std::vector<std::pair<std::string, std::string>> options;
  std::vector<std::string> warnings;  // from reading and merging; the estimate has its own
  std::vector<std::string> notes;
  bool live = false;  // more loci may come, so the page reloads itself
};

std::string Html(const api::Estimate& estimate, const SupportHistory& history, const Run& run);

}  // namespace farris::report
