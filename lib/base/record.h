// Results as named fields: what the C ABI hands out as a farris_record.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace farris {

class Record {
 public:
  using Values = std::variant<std::vector<int64_t>, std::vector<double>, std::vector<std::string>>;
  struct Field {
    std::string key;
    bool is_list;
    Values values;
  };

  void Integer(std::string key, int64_t value);
  void Real(std::string key, double value);
  void Text(std::string key, std::string value);
  void Integers(std::string key, std::vector<int64_t> values);
  void Reals(std::string key, std::vector<double> values);
  void Texts(std::string key, std::vector<std::string> values);

  // In the order in which they were first set; setting a key again replaces its field.
  const std::vector<Field>& fields() const { return fields_; }
  const Field* Find(std::string_view key) const;  // null if absent

 private:
  void Set(Field field);

  std::vector<Field> fields_;
};

}  // namespace farris
