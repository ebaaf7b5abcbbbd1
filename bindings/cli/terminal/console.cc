#include "bindings/cli/terminal/console.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <mutex>

#include "bindings/cli/failure.h"
#include "bindings/cli/signals.h"
#include "bindings/cli/terminal/text.h"

namespace farris::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

struct {
  std::recursive_mutex mutex;
  bool quiet = false;
  bool progress_on_screen = false;
  std::function<void(Level, const std::string&)> receiver;
} console;

}  // namespace

int WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd writable = {descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR || StopSignal()) {
      return errno;
    }
  }
  return 0;
}

void Print(std::string_view bytes) {
  ClearProgress();
  const int fault = WriteAll(STDOUT_FILENO, bytes);
  if (fault == EPIPE) throw Signalled{SIGPIPE};
  if (fault == EINTR) throw Signalled{StopSignal()};
  if (fault) throw Failure(std::string("cannot write to standard output: ") + std::strerror(fault));
}

void PrintLine(std::string_view line) {
  Print((isatty(STDOUT_FILENO) ? Printable(line) : std::string(line)) + "\n");
}

void Tell(Level level, std::string_view message) {
  const std::lock_guard lock(console.mutex);
  if (level == Level::kNote && console.quiet) return;
  if (console.receiver) return console.receiver(level, std::string(message));
  ClearProgress();
  const char* label = level == Level::kNote ? "" : level == Level::kError ? "error: " : "warning: ";
  WriteAll(STDERR_FILENO, std::string("farris: ") + label + Printable(message) + "\n");
}

void BeQuiet() { console.quiet = true; }

void DivertMessages(std::function<void(Level, const std::string&)> receiver) {
  const std::lock_guard lock(console.mutex);
  console.receiver = std::move(receiver);
}

bool ProgressIsShown() { return !console.quiet && IsScreen(STDERR_FILENO); }

void ShowProgress(std::string_view line) {
  const std::lock_guard lock(console.mutex);
  winsize size = {};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  if (size.ws_col > 0) line = line.substr(0, size.ws_col - 1);  // a wrapped line cannot be erased
  WriteAll(STDERR_FILENO, std::string(kEraseLine).append(line));
  console.progress_on_screen = true;
}

void ClearProgress() {
  const std::lock_guard lock(console.mutex);
  if (console.progress_on_screen) WriteAll(STDERR_FILENO, kEraseLine);
  console.progress_on_screen = false;
}

bool IsScreen(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) && (kind == nullptr || std::strcmp(kind, "dumb") != 0);
}

}  // namespace farris::cli
