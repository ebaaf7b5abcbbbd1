// Keeps a host program's signals away from the library's own threads.
#pragma once

#include <csignal>

namespace farris {

// Held while threads are started, since they inherit the mask: the host's signals are for the
// host's threads.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_;
};

}  // namespace farris
