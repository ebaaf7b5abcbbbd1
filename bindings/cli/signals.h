// Stopping cleanly on Ctrl-C and its relatives.
#pragma once

namespace farris::cli {

// From now on SIGINT, SIGTERM and SIGHUP only set StopSignal(), so that the state can be saved.
void CatchStopSignals();
// Lets them end the process again. Throws Signalled if one came in between.
void ReleaseStopSignals();
// The first that came, or 0.
int StopSignal();
[[noreturn]] void DieOf(int signal);

}  // namespace farris::cli
