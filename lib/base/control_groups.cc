#include "lib/base/control_groups.h"

#include <algorithm>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "lib/base/files.h"

namespace farris {
namespace {

std::vector<std::string> PiecesOfFile(const std::string& path, const char* separators) {
  return absl::StrSplit(ReadFileStarting(path, "", {}).value_or(""), absl::ByAnyChar(separators),
                        absl::SkipEmpty());
}

bool ListsProcessorController(const std::string& list) {
  return ("," + list + ",").find(",cpu,") != std::string::npos;
}

// A quota is microseconds of processor time in each period. "max" and -1 mean that there is none.
std::optional<int64_t> QuotaOfGroup(const std::string& folder, bool is_version_2) {
  std::vector<std::string> words =
      PiecesOfFile(folder + (is_version_2 ? "/cpu.max" : "/cpu.cfs_quota_us"), " \n");
  if (!is_version_2) {
    for (std::string& word : PiecesOfFile(folder + "/cpu.cfs_period_us", " \n")) {
      words.push_back(std::move(word));
    }
  }
  int64_t quota = 0, period = 0;
  if (words.size() != 2 || !absl::SimpleAtoi(words[0], &quota) ||
      !absl::SimpleAtoi(words[1], &period) || quota <= 0 || period <= 0) {
    return std::nullopt;
  }
  return (quota - 1) / period + 1;
}

// Each line of /proc/self/cgroup is "number:controllers:path". Version 2 lists no controllers.
std::string OwnGroup(const std::string& root, bool is_version_2) {
  for (const std::string& line : PiecesOfFile(root + "/proc/self/cgroup", "\n")) {
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() < 3) continue;
    if (is_version_2 ? fields[1].empty() : ListsProcessorController(fields[1])) return fields[2];
  }
  return "/";
}

// The path of `group` within a mount that shows the groups from `top` down, as "" or "/a/b".
std::string PathWithin(const std::string& top, const std::string& group) {
  const std::string start = top == "/" ? "" : top;
  return group != "/" && group.starts_with(start + "/") ? group.substr(start.size()) : "";
}

// mountinfo writes these in octal.
std::string Unescaped(const std::string& path) {
  return absl::StrReplaceAll(path, {{"\\040", " "}, {"\\134", "\\"}});
}

}  // namespace

std::optional<int64_t> ProcessorQuota(const std::string& root) {
  std::optional<int64_t> tightest;
  // A line is "id parent device top mount-point options... - type source controllers".
  for (const std::string& line : PiecesOfFile(root + "/proc/self/mountinfo", "\n")) {
    if (line.find(" - cgroup") == std::string::npos) continue;
    const std::vector<std::string> fields = absl::StrSplit(line, ' ');
    const bool is_version_2 = line.find(" - cgroup2 ") != std::string::npos;
    if (fields.size() < 5 || !(is_version_2 || ListsProcessorController(fields.back()))) continue;
    const std::string mount = root + Unescaped(fields[4]);
    std::string path = PathWithin(Unescaped(fields[3]), OwnGroup(root, is_version_2));
    while (true) {
      const std::optional<int64_t> quota = QuotaOfGroup(mount + path, is_version_2);
      if (quota) tightest = std::min(*quota, tightest.value_or(*quota));
      if (path.empty()) break;
      path.erase(path.rfind('/'));
    }
  }
  return tightest;
}

}  // namespace farris
