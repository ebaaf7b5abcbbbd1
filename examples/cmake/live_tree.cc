// Feeds one engine from several threads, and prints the tree each time that its shape changes.
// The loci are simulated here. A real program would make them with its own aligner or reader.
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <farris.hpp>
#include <future>
#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr int kThreads = 4;
constexpr uint64_t kLoci = 2000;

class TreePrinter {
 public:
  void PrintIfChanged(const farris::api::Engine& engine) {
    try {
      const farris::api::Estimate estimate = engine.TakeEstimate(farris::api::Options());
      const auto parents = estimate.Tree().parent;
      const std::vector<int32_t> shape(parents.begin(), parents.end());
      if (shape == last_shape_) return;
      last_shape_ = shape;
      std::cout << estimate.Describe().Integer("loci") << " loci: " << estimate.Newick() << '\n';
    } catch (const farris::api::Error& error) {
      if (error.status() != FARRIS_TOO_LITTLE_DATA) throw;
    }
  }

 private:
  std::vector<int32_t> last_shape_;
};

void Run() {
  farris::api::Options model;
  model.Set("taxa", "8");
  model.Set("height", "1");
  const farris::api::Simulator simulator(model);
  farris::api::Engine engine{farris::api::Options()};

  // Any number of threads may use an engine at once, so this needs no lock.
  std::atomic<uint64_t> next = 0;
  const auto feed = [&] {
    for (uint64_t index = next++; index < kLoci; index = next++) {
      const farris::api::Record alignment = simulator.LocusAt(index).Describe();
      engine.Add(farris::api::Locus(alignment.Texts("names"), alignment.Texts("rows")));
    }
  };
  std::vector<std::future<void>> feeders(kThreads);
  for (std::future<void>& feeder : feeders) feeder = std::async(std::launch::async, feed);

  TreePrinter printer;
  for (std::future<void>& feeder : feeders) {
    do {
      printer.PrintIfChanged(engine);
    } while (feeder.wait_for(std::chrono::milliseconds(5)) == std::future_status::timeout);
    feeder.get();
  }
  std::cout << "final: " << engine.TakeEstimate(farris::api::Options()).Newick() << '\n';
}

}  // namespace

int main() {
  try {
    Run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
