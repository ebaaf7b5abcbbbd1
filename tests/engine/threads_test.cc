#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "tests/engine/client.h"

namespace farris::testing {
namespace {

constexpr int kSites = 120;

TEST(Threads, WritersOfEveryKindAndReadersShareAnEngine) {
  const Loci loci = Simulate(400, 8, kSites);
  const Folder folder;
  const Keys keys = {{"reservoir_loci", "50"}, {"threads", "2"}};
  const auto engine = EngineOf({loci.begin(), loci.begin() + 20}, keys);
  const Texts folders = {folder.WriteLoci("a", loci, 300, 350), folder.WriteLoci("b", loci, 350)};

  std::atomic<bool> written = false;
  const auto look = [&] {
    do {
      Owned<farris_estimate> estimate;
      Do(farris_engine_estimate, engine, nullptr, estimate.Out());
      Owned<farris_record> record;
      Do(farris_estimate_describe, estimate, record.Out());
      EXPECT_EQ(Integer(record, "sites"), Integer(record, "loci") * kSites);
      EXPECT_GE(LociIn(Loaded(Saved(engine))), Integer(record, "loci"));
    } while (!written);
  };
  std::vector<std::jthread> lookers, writers;
  for (int i = 0; i < 2; ++i) lookers.emplace_back(look);
  for (int first = 20; first < 23; ++first) {
    writers.emplace_back([&, first] {
      for (int i = first; i < 200; i += 3) Add(engine, loci[i]);
    });
  }
  writers.emplace_back([&] {
    for (auto at = loci.begin() + 200; at < loci.begin() + 300; at += 20) {
      Do(farris_engine_merge, engine, EngineOf({at, at + 20}, keys), nullptr);
    }
  });
  writers.emplace_back([&] { AddFiles(engine, {folders[0]}); });
  writers.emplace_back(
      [&] { Do(farris_reader_feed, MakeReader(engine, {folders[1]}), 0, nullptr, nullptr); });
  writers.clear();
  written = true;
  lookers.clear();
  EXPECT_TRUE(Output(engine) == Output(EngineOf(loci, keys)));
}

// The estimate waits, in its callback, for a writer: if it held the lock, this would never end.
TEST(Threads, AnEstimateHoldsUpNoWriterAndIsNotChangedByOne) {
  const Loci loci = Simulate(41);
  const auto engine = EngineOf({loci.begin(), loci.end() - 1});
  const std::string before = Newick(engine);
  bool added = false;
  GoOn go_on = [&](uint64_t, uint64_t) {
    if (!std::exchange(added, true)) std::thread([&] { Add(engine, loci.back()); }).join();
    return true;
  };
  Owned<farris_estimate> estimate;
  Do(farris_engine_estimate, engine, MakeOptions({}, go_on), estimate.Out());
  const char* newick = nullptr;
  Do(farris_estimate_newick, estimate, &newick);
  EXPECT_EQ(newick, before);
  EXPECT_EQ(LociIn(engine), 41);
}

TEST(Threads, ShareAnEstimateThatOutlivesItsEngine) {
  Owned<farris_estimate> estimate;
  const Loci loci = Simulate(40);
  Do(farris_engine_estimate, EngineOf(loci), nullptr, estimate.Out());
  const auto names = Pointers(loci[0].names);
  Texts answers(3);
  std::vector<std::jthread> threads;
  for (std::string& answer : answers) {
    threads.emplace_back([&] {
      Owned<farris_record> triplet, branch;
      Do(farris_estimate_triplet, estimate, names[0], names[1], names[2], triplet.Out());
      Do(farris_estimate_branch, estimate, names.size(), branch.Out());
      answer = Dump(triplet) + Dump(branch);
    });
  }
  threads.clear();
  EXPECT_TRUE(answers[0] == answers[1] && answers[1] == answers[2]);
}

TEST(Threads, ChangeNoBitOfALargeEstimateAndStopWhenItIsCancelled) {
  const auto engine = EngineOf(Simulate(800, 40, 64));  // enough pairs for three threads
  const auto estimate_with = [&](const char* threads) {
    Owned<farris_estimate> estimate;
    Do(farris_engine_estimate, engine, MakeOptions({{"threads", threads}}), estimate.Out());
    Owned<farris_record> record;
    Do(farris_estimate_describe, estimate, record.Out());
    return Dump(record);
  };
  const std::string alone = estimate_with("1");
  for (const char* threads : {"2", "3"}) EXPECT_EQ(estimate_with(threads), alone) << threads;

  const std::thread::id caller = std::this_thread::get_id();
  int calls = 0;
  GoOn stop_midway = [&](uint64_t, uint64_t) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return ++calls < 50;
  };
  Owned<farris_estimate> estimate;
  const auto options = MakeOptions({{"threads", "3"}}, stop_midway);
  EXPECT_EQ(Try(farris_engine_estimate, engine, options, estimate.Out()).status, FARRIS_CANCELLED);
  EXPECT_EQ(calls, 50);
}

TEST(Threads, TwoEnginesMayMergeIntoEachOtherAtOnce) {
  const Loci loci = Simulate(2);
  for (int trial = 0; trial < 20; ++trial) {
    const auto a = EngineOf({loci[0]}), b = EngineOf({loci[1]});
    std::thread other([&] { Try(farris_engine_merge, b, a, nullptr); });
    Try(farris_engine_merge, a, b, nullptr);
    other.join();
    EXPECT_EQ(std::max(LociIn(a), LociIn(b)), 2);
  }
}

TEST(Progress, CancelsEveryLongCall) {
  const Loci loci = Simulate(20);
  const Folder folder;
  const Texts paths = {folder.WriteLoci("loci", loci, 10)};
  const auto engine = EngineOf({loci.begin(), loci.begin() + 9});
  const std::string before = Saved(engine);
  GoOn stop = [](uint64_t, uint64_t) { return false; };
  const auto options = MakeOptions({}, stop);
  Owned<farris_estimate> estimate;
  Owned<farris_buffer> buffer;
  for (const Outcome& outcome :
       {Try(farris_engine_estimate, engine, options, estimate.Out()),
        Try(farris_engine_add_files, engine, Pointers(paths).data(), 1, options, nullptr),
        Try(farris_engine_merge, engine, EngineOf({loci[9]}), options),
        Try(farris_engine_save_buffer, engine, options, buffer.Out()), TryLoad(before, options)}) {
    EXPECT_EQ(outcome.status, FARRIS_CANCELLED);
  }
  EXPECT_TRUE(Saved(engine) == before);

  Owned<farris_engine> made;
  Do(farris_engine_new, options, made.Out());
  EXPECT_EQ(Integer(AddFiles(made, paths), "added"), 10) << "an engine keeps no callback";
}

}  // namespace
}  // namespace farris::testing
