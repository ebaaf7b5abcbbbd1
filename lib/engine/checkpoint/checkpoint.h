// An engine's contents as the sections of a checkpoint.
#pragma once

#include "lib/base/status.h"
#include "lib/engine/checkpoint/container.h"
#include "lib/engine/checkpoint/contents.h"

namespace farris {

Sections EncodeContents(const Contents& contents);                  // equal loci give equal bytes
absl::StatusOr<Contents> DecodeContents(const Sections& sections);  // safe on any bytes

}  // namespace farris
