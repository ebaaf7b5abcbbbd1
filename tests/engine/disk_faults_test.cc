// The linker sends the library's calls on files through the wrappers here.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdarg>
#include <functional>
#include <thread>

#include "lib/base/hash.h"
#include "tests/engine/client.h"

namespace {

// Told of each call while set. Returns an errno to fail it with, or 0.
std::function<int(const std::string& call)> disk;

bool DiskFails(const char* call) {
  const int fault = disk ? disk(call) : 0;
  if (fault) errno = fault;
  return fault;
}

}  // namespace

extern "C" {
int __real_open(const char* path, int flags, ...);
ssize_t __real_write(int fd, const void* data, size_t size);
int __real_fsync(int fd);
int __real_linkat(int from_folder, const char* from, int to_folder, const char* to, int flags);
int __real_rename(const char* from, const char* to);

int __wrap_open(const char* path, int flags, ...) {
  const bool unnamed = (flags & O_TMPFILE) == O_TMPFILE;
  va_list rest;
  va_start(rest, flags);
  const int mode = unnamed || (flags & O_CREAT) ? va_arg(rest, int) : 0;
  va_end(rest);
  return DiskFails(unnamed ? "open-unnamed" : "open") ? -1 : __real_open(path, flags, mode);
}
ssize_t __wrap_write(int fd, const void* data, size_t size) {
  constexpr size_t kShortWrite = 700;
  if (DiskFails("write")) return -1;
  return __real_write(fd, data, disk ? std::min(size, kShortWrite) : size);
}
int __wrap_fsync(int fd) { return DiskFails("fsync") ? -1 : __real_fsync(fd); }
int __wrap_linkat(int from_folder, const char* from, int to_folder, const char* to, int flags) {
  return DiskFails("link") ? -1 : __real_linkat(from_folder, from, to_folder, to, flags);
}
int __wrap_rename(const char* from, const char* to) {
  return DiskFails("rename") ? -1 : __real_rename(from, to);
}
}

namespace farris::testing {
namespace {

// The parameter says whether the file system has unnamed files; NFS has none.
class DiskFaults : public ::testing::TestWithParam<bool> {
 protected:
  // With `fault` at the call numbered `step`. Gives the calls made.
  Texts Save(size_t step, const std::function<int()>& fault) {
    Texts calls;
    disk = [&](const std::string& call) {
      if (call == "open-unnamed" && !GetParam()) return EOPNOTSUPP;
      calls.push_back(call);
      return calls.size() == step + 1 ? fault() : 0;
    };
    outcome_ = Try(farris_engine_save, engine_, path_.c_str(), nullptr);
    disk = nullptr;
    return calls;
  }
  Texts CallsOfASave() { return Save(SIZE_MAX - 1, {}); }

  const Folder folder_;
  const Owned<farris_engine> engine_ = EngineOf(Simulate(8));
  const std::string old_ = Saved(EngineOf(Simulate(5))), new_ = Saved(engine_);
  const std::string path_ = folder_.Write("state", old_);
  Outcome outcome_;
};
INSTANTIATE_TEST_SUITE_P(UnnamedFiles, DiskFaults, ::testing::Bool());

TEST_P(DiskFaults, TheFileIsFlushedBeforeItsRenameAndTheFolderAfter) {
  Texts calls = CallsOfASave();
  EXPECT_GT(std::count(calls.begin(), calls.end(), "write"), 3);
  std::erase_if(calls, [](const std::string& c) { return c.starts_with("open") || c == "link"; });
  EXPECT_EQ(Texts(calls.end() - 4, calls.end()), (Texts{"write", "fsync", "rename", "fsync"}));
}

TEST_P(DiskFaults, AFaultAtEachCallLeavesAWholeFileAndNoOther) {
  const Texts calls = CallsOfASave();
  for (size_t step = 0; step < calls.size(); ++step) {
    SCOPED_TRACE(calls[step]);
    folder_.Write("state", old_);
    Save(step, [] { return ENOSPC; });
    const bool has_other_way = calls[step] == "open-unnamed" || calls[step] == "link";
    const bool saves = has_other_way || step + 1 == calls.size();  // the last is after the rename
    EXPECT_EQ(outcome_.status, saves ? FARRIS_OK : FARRIS_IO_ERROR);
    EXPECT_TRUE(saves || outcome_.Says("No space left"));
    EXPECT_TRUE(ReadFile(path_) == (saves ? new_ : old_));
    EXPECT_EQ(folder_.Names(), Texts{"state"});
  }
}

TEST_P(DiskFaults, ASignalAtEachWriteDoesNoHarm) {
  const Texts calls = CallsOfASave();
  for (size_t step = 0; step < calls.size(); ++step) {
    if (calls[step] != "write" && calls[step] != "fsync") continue;
    folder_.Write("state", old_);
    Save(step, [] { return EINTR; });
    EXPECT_TRUE(outcome_.status == FARRIS_OK && ReadFile(path_) == new_) << step;
  }
}

bool WasKilled(pid_t child) {
  int status = 0;
  return waitpid(child, &status, 0) == child && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
}

TEST_P(DiskFaults, AKillAtEachCallLeavesAWholeFile) {
  const size_t steps = CallsOfASave().size();
  for (size_t step = 0; step < steps; ++step) {
    folder_.Write("state", old_);
    const pid_t child = fork();
    if (child == 0) {
      Save(step, [] { return raise(SIGKILL); });
      _exit(0);
    }
    ASSERT_TRUE(WasKilled(child));
    EXPECT_TRUE(ReadFile(path_) == (step + 1 == steps ? new_ : old_)) << step;
  }
}

TEST(Kills, TwoHundredAtRandomTimesLoseNothingAndCountNothingTwice) {
  const Folder folder;
  const Loci loci = Simulate(1000, 4, 60);
  const Texts inputs = {folder.WriteLoci("loci", loci, 0, 100),
                        folder.Write("many.phy", Phylip(loci, 100, 1000))};
  const std::string path = folder / "state";
  const auto options = MakeOptions({{"resume", "true"}, {"threads", "1"}, {"reservoir_loci", "9"}});
  Owned<farris_engine> engine, whole;
  Do(farris_engine_new, options, whole.Out());
  Do(farris_engine_save, whole, path.c_str(), nullptr);
  AddFiles(whole, inputs);

  Random random(9);
  for (int kills = 0; kills < 200; ++kills) {
    const int64_t before = engine ? LociIn(engine) : 0;
    Do(farris_engine_load, path.c_str(), options, engine.Out());
    ASSERT_GE(LociIn(engine), before);
    int saving[2];
    ASSERT_EQ(pipe(saving), 0);
    const pid_t child = fork();
    if (child == 0) {
      const auto reader = MakeReader(engine, inputs);
      for (int saves = 0;; ++saves) {
        if (saves < 4) Do(farris_reader_feed, reader, 1, nullptr, nullptr);
        if (saves == kills % 2) close(saving[1]);
        Do(farris_engine_save, engine, path.c_str(), nullptr);
      }
    }
    close(saving[1]);
    char nothing = 0;
    ASSERT_EQ(read(saving[0], &nothing, 1), 0);
    close(saving[0]);
    std::this_thread::sleep_for(std::chrono::microseconds(random.Below(4000)));
    kill(child, SIGKILL);
    ASSERT_TRUE(WasKilled(child));
  }
  Do(farris_engine_load, path.c_str(), options, engine.Out());
  EXPECT_GE(LociIn(engine), 100);
  AddFiles(engine, inputs);
  EXPECT_TRUE(Saved(engine) == Saved(whole));
}

}  // namespace
}  // namespace farris::testing
