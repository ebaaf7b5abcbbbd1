#include "bindings/cli/signals.h"

#include <unistd.h>

#include <atomic>
#include <csignal>

#include "bindings/cli/failure.h"

namespace farris::cli {
namespace {

std::atomic<int> stop_signal = 0;

void NoteStopSignal(int signal) {
  int none = 0;
  stop_signal.compare_exchange_strong(none, signal);
}

void HandleStopSignals(void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;  // no SA_RESTART: a wait for input should end
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction hangup = {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // respects nohup
}

}  // namespace

void CatchStopSignals() { HandleStopSignals(NoteStopSignal); }

void ReleaseStopSignals() {
  HandleStopSignals(SIG_DFL);
  if (StopSignal()) throw Signalled{StopSignal()};
}

int StopSignal() { return stop_signal; }

void DieOf(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  _exit(128 + signal);  // the first process of a container does not die of its own signals
}

}  // namespace farris::cli
