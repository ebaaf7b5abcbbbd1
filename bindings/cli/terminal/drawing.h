// A tree in lines of text.
#pragma once

#include <vector>

#include "bindings/cli/terminal/screen.h"
#include "bindings/cpp/farris.hpp"

namespace farris::cli {

struct TreeMarks {
  std::vector<bool> open, changed;  // by node; the root's stand for its place
  double root_support = 0;
};

// To scale where there is room. Otherwise one row a taxon, and with more taxa than rows, clades
// are folded: last those that hold an open or a changed branch.
std::vector<Line> DrawTree(const api::Nodes& tree, const TreeMarks& marks, Screen::Size room,
                           bool unicode);

}  // namespace farris::cli
