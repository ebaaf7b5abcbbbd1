#include "lib/io/preview.h"

#include <sys/stat.h>

#include <list>
#include <utility>

namespace farris {

std::optional<int64_t> SizeOfFile(const Input& input) {
  struct stat about {};
  if (input.path == "-" || input.path == "/dev/stdin" || input.path.starts_with("/dev/fd/") ||
      !input.fault.ok() || stat(input.path.c_str(), &about) != 0 || !S_ISREG(about.st_mode)) {
    return std::nullopt;
  }
  return about.st_size;
}

std::string StartOfText(const Input& input) {
  TextBuffer buffer;
  TextSource source(buffer);
  if (!SizeOfFile(input) || !source.bytes().Open(input.path).ok()) return "";
  while (!source.ended() && source.text().size() < kSniffBytes && source.Fill({}).ok()) continue;
  return std::string(source.text().substr(0, kSniffBytes));
}

Preview::Preview(const ReadOptions& options) {
  options_.names = options.names;
  options_.map = options.map;
  options_.exclude = options.exclude;
}

void Preview::Read(const Input& input, const std::function<bool(Locus&, bool)>& take) {
  constexpr int kMostFaults = 32;
  if (!SizeOfFile(input)) return;
  FileReader reader(input, 0, options_, workspace_);
  for (int faults = 0; !reader.done() && faults < kMostFaults;) {
    std::list<Entry> entries;
    reader.Read({}, entries);
    for (Entry& entry : entries) {
      if (!entry.item) continue;
      faults += !entry.item->status.ok();
      if (!entry.item->locus.rows().empty() && !take(entry.item->locus, entry.starts_alignment))
        return;
    }
  }
}

std::vector<Locus> Preview::FirstLoci(const Input& input, size_t most) {
  std::vector<Locus> loci;
  Read(input, [&](Locus& locus, bool /*starts_alignment*/) {
    loci.push_back(std::move(locus));
    return loci.size() < most;
  });
  return loci;
}

}  // namespace farris
