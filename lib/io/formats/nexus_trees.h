// The gene trees of a NEXUS file: its TREE commands, with the names that TRANSLATE gives the tips.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/io/formats/parser.h"
#include "lib/io/trees/tree_locus.h"
#include "lib/io/trees/tree_text.h"

namespace farris {

class NexusTrees {
 public:
  struct Tree {
    absl::StatusOr<Locus> locus;
    std::string name;
    uint64_t line = 0;
  };

  // Until a TRANSLATE says otherwise, a tip may be given by its number among `labels`.
  void BeginBlock(const std::vector<std::string>& labels);
  absl::Status Translate(std::string_view arguments);  // its faults have no place yet

  // After the keyword TREE. Consumes `line` up to the command's semicolon (true), or all of it.
  bool Read(std::string_view& line, const ParserContext& context);

  // The trees wait a while, because a file that proves to have a matrix too gives none.
  std::optional<Tree> Take(bool at_end);
  void Discard() { waiting_.clear(); }
  bool has_waiting() const { return !waiting_.empty(); }
  bool met_any() const { return met_any_; }

 private:
  Translation translation_;
  TreeText text_;
  std::deque<Tree> waiting_;
  std::string last_name_;
  bool met_any_ = false;
};

}  // namespace farris
