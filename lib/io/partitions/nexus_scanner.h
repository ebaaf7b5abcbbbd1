// Splits NEXUS text into its commands, a line at a time, and takes out the comments.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lib/base/status.h"

namespace farris {

class NexusScanner {
 public:
  // Consumes `line` up to the end of a command (true), or all of it. "matrix" and "#nexus" end at
  // their keyword. Faults have no place yet.
  absl::StatusOr<bool> Scan(std::string_view& line, uint64_t number);
  // Consumes any comment that is open, or that starts `line`.
  absl::Status SkipComment(std::string_view& line, uint64_t number);

  // Makes "tree" end at its keyword too, so that the caller can read the tree.
  void set_stops_at_trees(bool stops) { stops_at_trees_ = stops; }

  const std::string& keyword() const { return keyword_; }  // in lower case
  // The rest, without comments. Empty for commands that do not bear on an alignment.
  std::string_view arguments() const { return arguments_; }
  uint64_t line() const { return line_; }

  bool in_command() const { return !ended_ && !keyword_.empty(); }
  uint64_t open_comment() const { return depth_ > 0 ? comment_line_ : 0; }  // its line
  uint64_t open_quote() const { return quote_ != 0 ? quote_line_ : 0; }

 private:
  std::string_view TakeToken(std::string_view& line, uint64_t number);

  std::string keyword_;
  std::string arguments_;
  uint64_t line_ = 0;
  uint64_t comment_line_ = 0;
  uint64_t quote_line_ = 0;
  char quote_ = 0;  // that a quotation still open began with
  int depth_ = 0;
  bool stops_at_trees_ = false;
  bool wanted_ = false;
  bool ended_ = false;
};

// Removes and returns a word or a quoted text, without its quotes. Each of `marks` is a token too.
std::string TakeNexusToken(std::string_view& text, std::string_view marks);

}  // namespace farris
