#include "lib/io/partitions/nexus_scanner.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/io/source/limits.h"

namespace farris {
namespace {

// Past the closing quote, in which a doubled quote is text; npos if `text` starts no quotation.
size_t QuotationEnd(std::string_view text) {
  if (text[0] != '\'' && text[0] != '"') return std::string_view::npos;
  for (size_t at = 1; (at = text.find(text[0], at)) != std::string_view::npos; at += 2) {
    if (at + 1 == text.size() || text[at + 1] != text[0]) return at + 1;
  }
  return std::string_view::npos;
}

size_t WordEnd(std::string_view text, std::string_view marks) {
  const auto ends = [&](char c) { return IsBlank(c) || marks.find(c) != std::string_view::npos; };
  return std::max<size_t>(1, std::find_if(text.begin(), text.end(), ends) - text.begin());
}

}  // namespace

std::string TakeNexusToken(std::string_view& text, std::string_view marks) {
  text = TrimLeft(text);
  if (text.empty()) return {};
  std::string token;
  size_t end = QuotationEnd(text);
  if (end == std::string_view::npos) {
    end = WordEnd(text, marks);
    token = text.substr(0, std::min(end, 2 * kMaxNameBytes));
  } else {
    for (size_t at = 1; at + 1 < end && token.size() < 2 * kMaxNameBytes;
         at += 1 + (text[at] == text[0])) {
      token += text[at];
    }
  }
  text.remove_prefix(end);
  return token;
}

absl::Status NexusScanner::SkipComment(std::string_view& line, uint64_t number) {
  if (depth_ == 0) comment_line_ = number;
  while (!line.empty() && (depth_ > 0 || line[0] == '[')) {
    depth_ += (line[0] == '[') - (line[0] == ']');
    line.remove_prefix(1);
    if (depth_ > kMaxCommentDepth) {
      return LimitExceeded(
          Join("comments are nested deeper than the limit of ", Number(kMaxCommentDepth)));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> NexusScanner::Scan(std::string_view& line, uint64_t number) {
  if (std::exchange(ended_, false)) {
    keyword_.clear();
    arguments_.clear();
  }
  while (!(line = TrimLeft(line)).empty()) {
    if (depth_ > 0 || line[0] == '[') {
      FARRIS_TRY(SkipComment(line, number));
      continue;
    }
    size_t end = line[0] == '=' ? 1 : QuotationEnd(line);
    if (end == std::string_view::npos) end = WordEnd(line, "[;=");
    const std::string_view token = line.substr(0, end);
    line.remove_prefix(end);
    if (token == ";") {
      ended_ = !keyword_.empty();
    } else if (keyword_.empty()) {
      keyword_ = Lower(token.substr(0, 32));
      line_ = number;
      wanted_ = keyword_ == "begin" || keyword_ == "dimensions" || keyword_ == "format" ||
                keyword_ == "charset";
      ended_ = keyword_ == "matrix" || keyword_ == "#nexus";
    } else if (wanted_) {
      if (arguments_.size() + token.size() > kMaxTableBytes)
        return LimitExceeded("a NEXUS command is too long");
      arguments_.append(token).push_back(' ');
    }
    if (ended_) return true;
  }
  return false;
}

}  // namespace farris
