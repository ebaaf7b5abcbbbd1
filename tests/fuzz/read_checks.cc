#include "tests/fuzz/read_checks.h"

#include "lib/base/text.h"
#include "lib/io/file_reader.h"
#include "lib/io/names/check_name.h"
#include "lib/io/rows.h"

namespace farris {
namespace {

void CheckLocus(const Locus& locus) {
  for (size_t r = 0; r < locus.rows().size(); ++r) {
    Require(CheckName(locus.rows()[r].name).ok() && IsUtf8(locus.rows()[r].name));
    Require(r == 0 || locus.rows()[r].name != locus.rows()[r - 1].name);
    const uint64_t* planes = locus.planes(r);
    const size_t words = locus.words();
    for (size_t w = 0; w < words; ++w) {
      Require(((planes[kLow * words + w] | planes[kHigh * words + w]) &
               ~planes[kKnown * words + w]) == 0);
    }
    Require(locus.sites() % 64 == 0 || planes[kPlanes * words - 1] >> locus.sites() % 64 == 0);
  }
}

}  // namespace

void ReadAndCheck(std::string_view bytes, const ReadOptions& options, bool as_pipe, size_t step) {
  static Workspace workspace;
  const Input input{"file", !as_pipe, {}};
  FileReader reader(input, 0, options, workspace, FileReader::Bytes{bytes, as_pipe, step});
  // An archive can be far larger than its bytes, so reading stops after a while.
  for (size_t calls = 0; !reader.done() && calls < 2 + (step < bytes.size() ? bytes.size() : 20);
       ++calls) {
    std::list<Entry> entries;
    reader.Read({}, entries);
    for (Entry& entry : entries) {
      if (!entry.item) continue;
      if (!entry.item->status.ok()) {
        Require(!PlaceOf(entry.item->status).file.empty());
        Require(IsUtf8(std::string(entry.item->status.message())));
        continue;
      }
      CheckLocus(entry.item->locus);
      const auto refined = Refine(std::move(entry.item->locus), options, &options.names);
      if (refined.ok() && *refined) CheckLocus(**refined);
    }
  }
}

void FuzzFormat(std::string_view start, std::string_view text) {
  ReadOptions options;
  if (text.size() % 5 == 0) options.window = 7;
  const std::string bytes = Join(start, text);
  ReadAndCheck(bytes, options, text.size() % 2 == 0, text.size() % 3 == 0 ? 13 : SIZE_MAX);
}

}  // namespace farris
