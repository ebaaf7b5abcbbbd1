#include "lib/base/table.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <cstring>

namespace farris {
namespace {

TEST(Arena, GivesAlignedRoomAndMovesOnlyToGrow) {
  Arena arena;
  for (const size_t bytes : {1, 100, 5000, 600'000, 3'000'000}) {
    void* const room = arena.Room(bytes);
    EXPECT_EQ(reinterpret_cast<uintptr_t>(room) % 64, 0) << bytes;
    std::memset(room, 1, bytes);
    EXPECT_EQ(arena.Room(bytes / 2), room) << bytes;
  }
}

}  // namespace
}  // namespace farris
