#include "lib/io/partitions/nexus_scanner.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/io/source/cells.h"
#include "lib/io/source/limits.h"

namespace farris {
namespace {

constexpr std::string_view kCommandsRead[] = {
    "assume",    "begin",  "charset", "delete",    "dimensions", "eliminate",
    "exclude",   "exset",  "format",  "include",   "link",       "restore",
    "taxlabels", "taxset", "title",   "translate", "undelete"};

// Looks from `from` on. A doubled quote is text. Gives npos if the quotation does not end.
size_t PastClosingQuote(std::string_view text, char quote, size_t from) {
  for (size_t at = from; (at = text.find(quote, at)) != std::string_view::npos; at += 2) {
    if (at + 1 == text.size() || text[at + 1] != quote) return at + 1;
  }
  return std::string_view::npos;
}

// npos if `text` does not start with a whole quotation.
size_t QuotationEnd(std::string_view text) {
  return text[0] == '\'' || text[0] == '"' ? PastClosingQuote(text, text[0], 1)
                                           : std::string_view::npos;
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

// A quotation may run over several lines.
std::string_view NexusScanner::TakeToken(std::string_view& line, uint64_t number) {
  const bool opens = quote_ == 0 && (line[0] == '\'' || line[0] == '"');
  if (opens) {
    quote_ = line[0];
    quote_line_ = number;
  }
  size_t end = line[0] == '=' ? 1 : 0;
  if (quote_ != 0) {
    end = PastClosingQuote(line, quote_, opens);
    if (end != std::string_view::npos) quote_ = 0;
  } else if (end == 0) {
    end = WordEnd(line, "[;=");
    // Commands pasted from a web page or a word processor may have these for spaces.
    if (keyword_ != "taxlabels" && keyword_ != "translate")
      end = std::min(end, line.substr(0, end).find(kNoBreakSpace, 1));
  }
  const std::string_view token = line.substr(0, end);
  line.remove_prefix(token.size());
  return token;
}

absl::StatusOr<bool> NexusScanner::Scan(std::string_view& line, uint64_t number) {
  if (std::exchange(ended_, false)) {
    keyword_.clear();
    arguments_.clear();
  }
  while (!(line = TrimLeft(line)).empty()) {
    const bool quoted = quote_ != 0;
    if (!quoted && (depth_ > 0 || line[0] == '[')) {
      FARRIS_TRY(SkipComment(line, number));
      continue;
    }
    if (!quoted && line.starts_with(kNoBreakSpace)) {
      line.remove_prefix(kNoBreakSpace.size());
      continue;
    }
    const std::string_view token = TakeToken(line, number);
    if (token == ";" && !quoted) {
      ended_ = !keyword_.empty();
    } else if (keyword_.empty()) {
      keyword_ = Lower(token.substr(0, 32));
      line_ = number;
      wanted_ = std::find(std::begin(kCommandsRead), std::end(kCommandsRead), keyword_) !=
                std::end(kCommandsRead);
      ended_ = keyword_ == "matrix" || keyword_ == "#nexus" ||
               (stops_at_trees_ && (keyword_ == "tree" || keyword_ == "utree"));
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
