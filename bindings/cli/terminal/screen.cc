#include "bindings/cli/terminal/screen.h"

#include <langinfo.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <cwchar>

#include "bindings/cli/terminal/console.h"
#include "bindings/cli/terminal/text.h"

namespace farris::cli {
namespace {

// The alternate screen, no cursor and no wrapping.
constexpr std::string_view kEnter = "\x1b[?1049h\x1b[?25l\x1b[?7l";
constexpr std::string_view kLeave = "\x1b[?7h\x1b[?25h\x1b[?1049l";
constexpr const char* kStyleCodes[] = {"", "2", "1", "33", "1;36", "31"};

termios found_modes;
volatile std::sig_atomic_t entered = 0;
volatile std::sig_atomic_t resized = 0;

bool InForeground() {
  const pid_t owner = tcgetpgrp(STDOUT_FILENO);
  return owner < 0 || owner == getpgrp();
}

void Enter() {
  tcgetattr(STDOUT_FILENO, &found_modes);
  entered = 1;
  termios modes = found_modes;
  modes.c_lflag &= ~ECHO;  // keys would smear the drawing
  tcsetattr(STDOUT_FILENO, TCSANOW, &modes);
  WriteAll(STDOUT_FILENO, kEnter);
}

void Leave() {
  if (!entered) return;
  entered = 0;
  WriteAll(STDOUT_FILENO, kLeave);
  tcsetattr(STDOUT_FILENO, TCSAFLUSH, &found_modes);  // drops keys that the user could not see
}

// For Ctrl-Z and Ctrl-\ (quit). After `fg`, the next drawing enters again.
void LeaveAndObey(int signal) {
  const int saved_errno = errno;
  Leave();
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  std::signal(signal, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal);
  std::signal(signal, LeaveAndObey);
  errno = saved_errno;
}

// Cuts printable text to at most `room` columns, and returns those that it then takes.
int CutTo(std::string& text, int room) {
  std::mbstate_t state = {};
  int width = 0;
  for (size_t at = 0; at < text.size();) {
    wchar_t character = 0;
    size_t length = std::mbrtowc(&character, &text[at], text.size() - at, &state);
    int columns = wcwidth(character);
    if (length == 0 || length > text.size() - at) {  // UTF-8, where the locale is not
      state = {};
      for (length = 1; (text[at + length] & 0xc0) == 0x80;) ++length;
      columns = 1;
    }
    if (columns < 0) columns = 1;
    if (width + columns > room) {
      text.resize(at);
      break;
    }
    width += columns;
    at += length;
  }
  return width;
}

}  // namespace

int WidthOf(const std::string& text) {
  std::string shown = Printable(text);
  return CutTo(shown, INT_MAX);
}

bool Screen::Available() { return IsScreen(STDOUT_FILENO) && InForeground(); }

Screen::Screen() {
  const char* no_colour = std::getenv("NO_COLOR");
  colour_ = no_colour == nullptr || *no_colour == '\0';
  std::setlocale(LC_CTYPE, "");
  unicode_ = std::strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
  std::signal(SIGTSTP, LeaveAndObey);
  std::signal(SIGQUIT, LeaveAndObey);
  std::signal(SIGWINCH, [](int) { resized = 1; });
}

Screen::~Screen() {
  Leave();
  for (const int signal : {SIGTSTP, SIGQUIT, SIGWINCH}) std::signal(signal, SIG_DFL);
}

Screen::Size Screen::size() const {
  winsize size = {};
  ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
  return {size.ws_row ? size.ws_row : 24, size.ws_col ? size.ws_col : 80};
}

void Screen::Draw(const std::vector<Line>& lines) {
  if (!InForeground()) return;
  const auto [rows, columns] = size();
  std::string frame;
  for (int row = 0; row < rows; ++row) {
    frame += "\x1b[" + std::to_string(row + 1) + ";1H";
    int room = columns;
    for (const Span& span : row < std::ssize(lines) ? lines[row] : Line()) {
      std::string text = Printable(span.text);
      room -= CutTo(text, room);
      const bool styled = colour_ && span.style != Style::kPlain;
      if (styled) frame.append("\x1b[").append(kStyleCodes[static_cast<int>(span.style)]) += 'm';
      frame += text;
      if (styled) frame += "\x1b[0m";
    }
    if (room > 0) frame += "\x1b[K";
  }
  if (entered && !resized && frame == shown_) return;
  resized = 0;
  if (!entered) Enter();
  WriteAll(STDOUT_FILENO, frame);  // a terminal that has gone sends SIGHUP
  shown_ = std::move(frame);
}

}  // namespace farris::cli
