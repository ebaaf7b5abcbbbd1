// A terminal, drawn on in place and left as it was found.
#pragma once

#include <string>
#include <vector>

namespace farris::cli {

enum class Style { kPlain, kFaint, kBold, kOpen, kChanged, kFault };

struct Span {
  std::string text;  // any bytes: the screen escapes them
  Style style = Style::kPlain;
};
using Line = std::vector<Span>;

// The columns that the text takes on the screen.
int WidthOf(const std::string& text);

// There can be one at a time, since signal handlers must be able to restore the terminal.
class Screen {
 public:
  // Whether standard output is a terminal that this process has the use of.
  static bool Available();

  Screen();
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen();

  struct Size {
    int rows, columns;
  };
  Size size() const;
  bool unicode() const { return unicode_; }
  // Lines are cut to fit. Does nothing if they are what it shows already.
  void Draw(const std::vector<Line>& lines);

 private:
  bool colour_, unicode_;
  std::string shown_;
};

}  // namespace farris::cli
