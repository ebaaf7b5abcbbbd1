#include "lib/base/fork_safe_mutex.h"

#include <pthread.h>

namespace farris {
namespace {

constinit std::mutex mutex_of_the_list;
constinit ForkSafeMutex* newest_mutex = nullptr;

}  // namespace

const int ForkSafeMutex::kRegistered = pthread_atfork(LockAll, UnlockAll, UnlockAll);

ForkSafeMutex::ForkSafeMutex() {
  const std::lock_guard lock(mutex_of_the_list);
  older_ = newest_mutex;
  if (older_) older_->newer_ = this;
  newest_mutex = this;
}

ForkSafeMutex::~ForkSafeMutex() {
  const std::lock_guard lock(mutex_of_the_list);
  if (older_) older_->newer_ = newer_;
  (newer_ ? newer_->older_ : newest_mutex) = older_;
}

void ForkSafeMutex::LockAll() {
  mutex_of_the_list.lock();
  for (ForkSafeMutex* each = newest_mutex; each; each = each->older_) each->lock();
}

void ForkSafeMutex::UnlockAll() {
  for (ForkSafeMutex* each = newest_mutex; each; each = each->older_) each->unlock();
  mutex_of_the_list.unlock();
}

}  // namespace farris
