// The loci of many inputs, in order, read by as many threads as the caller brings.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "lib/base/status.h"
#include "lib/io/inputs.h"
#include "lib/io/names/name_rule.h"
#include "lib/io/piece.h"
#include "lib/io/read_options.h"
#include "lib/io/read_report.h"
#include "lib/locus/locus.h"

namespace farris {

// A locus, or a bad input. The stream goes on after a bad one, with the next locus or file.
struct StreamItem {
  absl::Status status;  // if not OK, it names the file and the line, and there is no locus
  bool fatal = false;   // the fault is the whole run's, so it cannot be skipped: nothing follows
  Locus locus;
  Place place;         // the path ("standard input" for "-") and the locus's first line
  uint64_t input = 0;  // the file's index in Inputs::files; all of one file's items are adjacent
  bool from_pipe = false;  // or from "-", or anything else that has no lasting name
  std::optional<Piece> piece = std::nullopt;  // if the locus is part of a longer alignment
};

// The stream starts no threads. Any number may call Next at once: while the next item is not ready,
// each caller opens, unpacks and parses a later file, or the next loci of a long one.
class LocusStream {
 public:
  enum class Step {
    kTaken,
    kDeclined,  // the item stays, and is offered again
    kWaiting,   // nothing yet; nothing is lost
    kEnd
  };
  // Called with one item at a time, in the order of the input, under the stream's lock: the place
  // for quick decisions that must not depend on the threads. To take the item, move from it and
  // return true. If it returns false or throws, it must leave the item as it was.
  using Take = std::function<bool(StreamItem&)>;
  // Asked in the same way before the stream ends, since the end shows in its report.
  using MayEnd = std::function<bool()>;

  // Reads nothing yet. `threads` sets only how far it reads ahead.
  LocusStream(Inputs inputs, ReadOptions options, int threads);
  ~LocusStream();

  // Offers the next item to `take`. Comes back after about `patience` (which may be zero) if a pipe
  // is silent or a large file is still being read. After std::bad_alloc the stream can go on: a
  // file whose reading ran out of memory gives an item with kResourceExhausted instead of the rest.
  Step Next(std::chrono::milliseconds patience, const Take& take, const MayEnd& may_end = {});

  ReadReport Report() const;
  const Inputs& inputs() const;
  // The rule in use. It is "auto" only until the loci read have decided it; record it after that,
  // and give it as ReadOptions::names to go on in the same way.
  NameRule names() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace farris
