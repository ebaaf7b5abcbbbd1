// Every call of the library that only Linux has. Each has a fallback that needs POSIX alone.
//
// The fallbacks are used on other systems, and on Linux too if the environment variable
// FARRIS_POSIX_ONLY is set, which is how the tests reach them. Results are the same either way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace farris {

// Opens for writing a new file that has no name yet, so that a kill leaves nothing behind.
// Returns -1 if the system or the folder's file system has no such files.
int OpenUnnamedFile(const std::string& folder, int mode);
bool NameUnnamedFile(int descriptor, const std::string& path);

// Only advice: the system may not take it. The range must be whole pages.
void AdviseHugePages(void* start, size_t bytes);

// The processors that this process may run on, within the quotas of its control groups.
int64_t ProcessorsAllowed();

// The bytes of address space that this process has mapped, or 0 if that is not known.
uint64_t AddressSpaceInUse();

// As text.rfind(byte), which is several times slower on a long line.
size_t FindLastByte(std::string_view text, char byte);

}  // namespace farris
