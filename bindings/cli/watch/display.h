// What `watch` shows on a terminal: counts, the tree, what changed, what is open, and messages.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "bindings/cli/commands/tree_attempt.h"
#include "bindings/cli/terminal/screen.h"
#include "bindings/cli/watch/changes.h"
#include "bindings/cli/watch/folder_reader.h"

namespace farris::cli {

class Display {
 public:
  Display(const Arguments& arguments, const FolderReader& reader,
          const std::optional<TreeAttempt>& attempt);
  Display(const Display&) = delete;
  Display& operator=(const Display&) = delete;
  ~Display();

  // There is a new tree, or a new reason for none.
  void Update();
  // Cheap enough to call at any time.
  void Refresh();

 private:
  double LociPerSecond();
  std::vector<Line> Header();
  std::vector<Line> Footer(int rows) const;
  std::vector<Line> Body(Screen::Size room) const;
  bool has_tree() const { return attempt_ && attempt_->has_tree(); }

  const Arguments& a_;
  const FolderReader& reader_;
  const std::optional<TreeAttempt>& attempt_;
  Screen screen_;
  Changes changes_;
  std::string open_;
  std::deque<Span> messages_;
  std::deque<std::pair<double, int64_t>> counts_;  // loci read by each of the last few moments
  double last_drawn_ = 0;
};

}  // namespace farris::cli
