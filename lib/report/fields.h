// Reads the fields of the library's own records, whose keys and types the caller knows.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "lib/base/record.h"

namespace farris {

inline const std::vector<int64_t>& IntegersOf(const Record& record, std::string_view key) {
  return std::get<std::vector<int64_t>>(record.Find(key)->values);
}
inline const std::vector<double>& RealsOf(const Record& record, std::string_view key) {
  return std::get<std::vector<double>>(record.Find(key)->values);
}
inline const std::vector<std::string>& StringsOf(const Record& record, std::string_view key) {
  return std::get<std::vector<std::string>>(record.Find(key)->values);
}

inline int64_t IntegerOf(const Record& record, std::string_view key) {
  return IntegersOf(record, key).at(0);
}
inline double RealOf(const Record& record, std::string_view key) {
  return RealsOf(record, key).at(0);
}
inline const std::string& TextOf(const Record& record, std::string_view key) {
  return StringsOf(record, key).at(0);
}

}  // namespace farris
