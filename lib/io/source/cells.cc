#include "lib/io/source/cells.h"

#include <algorithm>

#include "lib/base/text.h"

namespace farris {
namespace {

constexpr size_t kMostCells = 100'000;

bool Separates(char c, char separator) { return separator == ' ' ? IsBlank(c) : c == separator; }

std::string_view TrimCell(std::string_view cell) {
  for (cell = Trim(cell); cell.starts_with(kNoBreakSpace);) cell = Trim(cell.substr(2));
  while (cell.ends_with(kNoBreakSpace)) cell = Trim(cell.substr(0, cell.size() - 2));
  return cell;
}

// The size of the quotation that starts `text`, if it is a whole cell; else 0.
size_t QuotedCell(std::string_view text) {
  if (text.empty() || (text[0] != '"' && text[0] != '\'')) return 0;
  text = text.substr(0, 4096);
  for (size_t at = 1; (at = text.find(text[0], at)) != std::string_view::npos; at += 2) {
    if (at + 1 == text.size() ||
        std::string_view(" \t,;:").find(text[at + 1]) != std::string_view::npos)
      return at + 1;
    if (text[at + 1] != text[0]) break;
  }
  return 0;
}

std::string Unquoted(std::string_view cell) {
  if (cell.empty() || QuotedCell(cell) != cell.size()) return std::string(cell);
  std::string text;
  for (size_t at = 1; at + 1 < cell.size(); at += 1 + (cell[at] == cell[0])) text += cell[at];
  return std::string(TrimCell(text));
}

}  // namespace

bool HasSeparator(std::string_view line, char separator) {
  for (size_t at = 0; at < line.size(); ++at) {
    if (at == 0 || std::string_view(" \t,;:").find(line[at - 1]) != std::string_view::npos) {
      at += QuotedCell(line.substr(at));
    }
    if (at < line.size() && line[at] == separator) return true;
  }
  return false;
}

std::vector<std::string> SplitCells(std::string_view line, char separator) {
  std::vector<std::string> cells;
  while (!line.empty() && cells.size() < kMostCells) {
    while (!line.empty() && IsBlank(line[0]) && (separator != '\t' || line[0] != '\t'))
      line.remove_prefix(1);
    size_t end = QuotedCell(line);
    while (end < line.size() && !Separates(line[end], separator)) ++end;
    cells.push_back(Unquoted(TrimCell(line.substr(0, end))));
    line.remove_prefix(std::min(line.size(), end + 1));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

}  // namespace farris
