// Standard output and standard error.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace farris::cli {

// Returns 0, or the errno of the fault.
int WriteAll(int descriptor, std::string_view bytes);

// To standard output, unbuffered. Throws Failure, or Signalled if the reader has gone.
void Print(std::string_view bytes);
// One line that holds users' text, which is escaped only for a terminal.
void PrintLine(std::string_view line);

// To standard error, one line each, from any thread.
enum class Level { kNote, kWarning, kError };
void Tell(Level level, std::string_view message);
inline void Note(std::string_view message) { Tell(Level::kNote, message); }
inline void Warn(std::string_view message) { Tell(Level::kWarning, message); }
inline void Complain(std::string_view message) { Tell(Level::kError, message); }

// Drops notes and the progress line.
void BeQuiet();
// While a function is set, messages go to it instead.
void DivertMessages(std::function<void(Level, const std::string&)> receiver);

// A line on standard error that the next one, or any other output, replaces.
bool ProgressIsShown();
void ShowProgress(std::string_view line);
void ClearProgress();

// Whether the descriptor is a terminal that can be drawn on.
bool IsScreen(int descriptor);

}  // namespace farris::cli
