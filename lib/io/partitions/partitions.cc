#include "lib/io/partitions/partitions.h"

#include <algorithm>
#include <optional>

#include "lib/base/text.h"
#include "lib/io/partitions/charset_list.h"
#include "lib/io/partitions/nexus_scanner.h"
#include "lib/io/partitions/partition_table.h"
#include "lib/io/source/limits.h"
#include "lib/io/source/text_source.h"

namespace farris {
namespace {

bool IsNexusSets(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = TakeLine(text);
    const std::string_view word = TakeWord(line);
    if (SameWord(word, "#nexus") || SameWord(word, "charset")) return true;
    if (SameWord(word, "begin") && SameWord(TakeWord(line).substr(0, 4), "sets")) return true;
  }
  return false;
}

absl::Status ReadNexusSets(std::string_view text, const std::string& file, CharsetList& list) {
  NexusScanner scanner;
  const auto add = [&] {
    if (scanner.keyword() != "charset") return absl::OkStatus();
    return At({file, scanner.line()}, list.AddCommand(scanner.arguments(), scanner.line()));
  };
  for (uint64_t number = 1; !text.empty(); ++number) {
    std::string_view line = TakeLine(text);
    std::string_view words = line;
    // A line of its own starts a charset, even after a title or a lost semicolon.
    if (SameWord(TakeWord(words), "charset") && scanner.in_command() && !scanner.open_comment()) {
      FARRIS_TRY(add());
      scanner = {};
    }
    while (!line.empty()) {
      const absl::StatusOr<bool> ended = scanner.Scan(line, number);
      FARRIS_TRY(At({file, number}, ended.status()));
      if (*ended) FARRIS_TRY(add());
    }
  }
  if (scanner.open_comment())
    return At({file, scanner.open_comment()}, BadInput("a comment is never closed"));
  if (!scanner.in_command() || scanner.keyword() != "charset") return absl::OkStatus();
  return At({file, scanner.line()},
            BadInput("the last charset has no ';': the file may be cut off"));
}

// Without quotes, and with commas for a spreadsheet's other separators.
std::string Plain(std::string_view line) {
  std::string plain;
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (line.substr(at, 2) == "\xC2\xA0") {
      plain += ' ';
      ++at;
    } else if (c != '"' && c != '\'') {
      plain += c == ';' ? ',' : c;
    }
  }
  plain.erase(plain.find_last_not_of(", \t") + 1);
  return plain;
}

// Removes and returns the last field, if it is made of `letters`.
std::string_view TakeLastField(std::string_view& line, std::string_view letters) {
  const size_t start = line.find_last_of(", \t") + 1;
  const std::string_view field = line.substr(start);
  if (field.find_first_not_of(letters) != std::string_view::npos) return {};
  line = line.substr(0, start);
  line = line.substr(0, line.find_last_not_of(", \t") + 1);
  return field;
}

// "model, name = sites", or a table's "name, sites" or "name, first, last". Else gives no sites.
std::string SitesOf(std::string_view line, std::string& name) {
  std::string sites;
  if (const size_t equals = line.rfind('='); equals != std::string_view::npos) {
    sites = line.substr(equals + 1);
    line = line.substr(0, equals);
    line = line.substr(0, line.find_last_not_of(", \t") + 1);
  } else if (const std::string_view last = TakeLastField(line, "0123456789"); !last.empty()) {
    const std::string_view first = TakeLastField(line, "0123456789");
    if (!first.empty()) sites = Join(first, "-", last);
  } else {
    for (std::string_view range; !(range = TakeLastField(line, "0123456789-\\/")).empty();) {
      if (range.find('-') == std::string_view::npos || sites.size() > 100'000) return {};
      sites = Join(range, " ", sites);
    }
  }
  name = Trim(line.substr(line.find_last_of(",\t") + 1));
  return sites;
}

absl::Status ReadPartitionLines(std::string_view text, const std::string& file, CharsetList& list) {
  constexpr size_t kMostTitles = 3;
  std::vector<PartitionLine> lines;
  for (uint64_t number = 1; !text.empty() && lines.size() <= kMaxSiteRanges + kMostTitles;
       ++number) {
    const std::string_view line = Trim(TakeLine(text));
    const std::string plain = Plain(line);
    if (!plain.empty() && plain[0] != '#' && plain != "sep=") lines.push_back({line, number});
  }
  const std::optional<PartitionTable> table = PartitionTable::Of(lines);
  std::string name;
  const auto sites_of = [&](const PartitionLine& line) {
    std::string sites =
        table ? table->SitesOf(line.text, name) : SitesOf(Plain(WithPlainNumbers(line.text)), name);
    return std::any_of(sites.begin(), sites.end(), IsDigit) ? sites : "";
  };
  size_t first = 0;
  while (first < std::min(lines.size(), kMostTitles) && sites_of(lines[first]).empty()) ++first;
  for (size_t at = 0; at < lines.size(); ++at) {
    const PartitionLine& line = lines[at];
    if (at < first && IsPartitionTitle(line.text, first < lines.size() ? lines[first].text : ""))
      continue;
    const std::string sites = sites_of(line);
    if (sites.empty()) {
      return At({file, line.number},
                BadInput(Join(table ? "expected a partition's name, first site and last site, not "
                                    : "expected a partition such as 'DNA, gene1 = 1-300', not ",
                              Quoted(line.text))));
    }
    FARRIS_TRY(At({file, line.number}, list.Add(name, sites, line.number)));
  }
  return absl::OkStatus();
}

absl::StatusOr<Partitions> PartitionsOf(std::string_view text, const std::string& file) {
  CharsetList list;
  FARRIS_TRY(IsNexusSets(text) ? ReadNexusSets(text, file, list)
                               : ReadPartitionLines(text, file, list));
  Partitions partitions{file, list.Take()};
  if (!partitions.charsets.empty()) return partitions;
  return At({file}, BadInput("no partitions: expected lines such as 'DNA, gene1 = 1-300' or "
                             "'charset gene1 = 1-300;'"));
}

}  // namespace

absl::StatusOr<Partitions> ParsePartitions(std::string_view text, const std::string& file) {
  FARRIS_ASSIGN(const std::string decoded, DecodeText(text, file));
  return PartitionsOf(decoded, file);
}

absl::StatusOr<Partitions> ReadPartitions(const std::string& path) {
  FARRIS_ASSIGN(const std::string text, ReadText(path));
  return PartitionsOf(text, path);
}

}  // namespace farris
