#include "lib/report/reading_log.h"

#include <mutex>
#include <utility>

#include "lib/report/fields.h"

namespace farris {

Diagnostics DiagnosticsOf(const Record& record) {
  Diagnostics diagnostics(StringsOf(record, "diagnostic_kinds").size());
  for (size_t i = 0; i < diagnostics.size(); ++i) {
    diagnostics[i] = {.kind = StringsOf(record, "diagnostic_kinds")[i],
                      .severity = *ParseSeverity(StringsOf(record, "diagnostic_severities")[i]),
                      .text = StringsOf(record, "diagnostic_texts")[i],
                      .advice = StringsOf(record, "diagnostic_advice")[i],
                      .place = {StringsOf(record, "diagnostic_files")[i],
                                static_cast<uint64_t>(IntegersOf(record, "diagnostic_lines")[i])}};
  }
  return diagnostics;
}

ReadingLog::Readings ReadingLog::Readings::Of(const Record& reader_report) {
  Readings readings;
  readings.skipped = IntegerOf(reader_report, "skipped");
  readings.until_stable = IntegerOf(reader_report, "settled");
  if (Diagnostics found = DiagnosticsOf(reader_report); !found.empty()) {
    readings.diagnostics.push_back(std::make_shared<const Diagnostics>(std::move(found)));
  }
  return readings;
}

Run ReadingLog::Readings::ToRun() const {
  Run run;
  run.skipped = skipped;
  run.until_stable = until_stable;
  for (const auto& found : diagnostics) {
    run.diagnostics.insert(run.diagnostics.end(), found->begin(), found->end());
  }
  return run;
}

void ReadingLog::Append(Readings more) {
  // An engine that is given its files one at a time must not grow without end.
  constexpr size_t kMostReadings = 1000;
  const std::lock_guard lock(mutex_);
  readings_.skipped += more.skipped;
  readings_.until_stable |= more.until_stable;
  if (readings_.diagnostics.size() >= kMostReadings) return;
  readings_.diagnostics.splice(readings_.diagnostics.end(), more.diagnostics);
}

ReadingLog::Readings ReadingLog::Snapshot() const {
  const std::lock_guard lock(mutex_);
  return readings_;
}

}  // namespace farris
