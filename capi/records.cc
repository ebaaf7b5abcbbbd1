#include <array>
#include <string_view>
#include <variant>

#include "capi/shim.h"
#include "lib/base/diagnostic.h"

using namespace farris::capi;
using farris::Record;
using farris::Spelling;

std::vector<const char*> farris::capi::PointersTo(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  return pointers;
}

namespace {

// Only messages are spelled: a taxon's name comes back as it was given, whatever it holds.
bool HoldsMessages(std::string_view key) {
  return key == "notes" || key == "warnings" || key == "diagnostic_texts" ||
         key.ends_with("_advice") || key.ends_with("_messages") || key.ends_with("_reason");
}

int32_t TypeOf(const Record::Field& field) { return FARRIS_INTEGER + field.values.index(); }

absl::StatusOr<const Record::Field*> FieldOf(const farris_record* record, const char* key) {
  if (const Record::Field* field = record->record.Find(key)) return field;
  return farris::InvalidArgument("the record has no field '" + std::string(key) + "'");
}

template <int32_t kType, typename T>
farris_status ReadField(const farris_record* record, const char* key, const T** values,
                        uint64_t* count, farris_error** error,
                        Spelling spelling = Spelling::kKeys) {
  Clear(values, count);
  const auto read = [&]() -> absl::Status {
    FARRIS_ASSIGN(const Record::Field* field, FieldOf(record, key));
    if (TypeOf(*field) != kType) {
      constexpr std::array kTypes = {"integers", "reals", "texts"};
      return farris::InvalidArgument("the field '" + field->key + "' holds " +
                                     kTypes[field->values.index()]);
    }
    const auto& held = std::get<kType - FARRIS_INTEGER>(field->values);
    if constexpr (kType == FARRIS_TEXT) {
      const auto& texts = spelling == Spelling::kKeys ? record->texts : record->texts_with_flags;
      *values = texts[field - record->record.fields().data()].data();
    } else {
      *values = held.data();
    }
    // Some languages may not hold a null pointer, even to nothing.
    static constexpr T kNothing = {};
    if (held.empty()) *values = &kNothing;
    *count = held.size();
    return absl::OkStatus();
  };
  return Guard(error,
               {FARRIS_NEEDS(record), FARRIS_NEEDS(key), FARRIS_NEEDS(values), FARRIS_NEEDS(count)},
               read);
}

}  // namespace

farris_record::farris_record(Record fields) : record(std::move(fields)) {
  for (const Record::Field& field : record.fields()) {
    keys.push_back(field.key.c_str());
    const auto* strings = std::get_if<std::vector<std::string>>(&field.values);
    texts.push_back(strings ? PointersTo(*strings) : std::vector<const char*>());
    texts_with_flags.push_back(texts.back());
    if (!HoldsMessages(field.key)) continue;
    for (const char*& text : texts.back()) {
      text = spelled.emplace_front(farris::SpellOptions(text, Spelling::kKeys)).c_str();
    }
    for (const char*& text : texts_with_flags.back()) {
      text = spelled.emplace_front(farris::SpellOptions(text, Spelling::kFlags)).c_str();
    }
  }
}

void farris_record_free(farris_record* record) { delete record; }

farris_status farris_record_keys(const farris_record* record, const char* const** keys,
                                 uint64_t* count, farris_error** error) {
  Clear(keys, count);
  return Guard(error, {FARRIS_NEEDS(record), FARRIS_NEEDS(keys), FARRIS_NEEDS(count)}, [&] {
    *keys = record->keys.data();
    *count = record->keys.size();
    return absl::OkStatus();
  });
}

farris_status farris_record_type(const farris_record* record, const char* key, int32_t* type,
                                 int32_t* is_list, farris_error** error) {
  Clear(type, is_list);
  return Guard(error, {FARRIS_NEEDS(record), FARRIS_NEEDS(key)}, [&]() -> absl::Status {
    FARRIS_ASSIGN(const Record::Field* field, FieldOf(record, key));
    SetOptional(type, TypeOf(*field));
    SetOptional(is_list, field->is_list);
    return absl::OkStatus();
  });
}

farris_status farris_record_integers(const farris_record* record, const char* key,
                                     const int64_t** values, uint64_t* count,
                                     farris_error** error) {
  return ReadField<FARRIS_INTEGER>(record, key, values, count, error);
}

farris_status farris_record_reals(const farris_record* record, const char* key,
                                  const double** values, uint64_t* count, farris_error** error) {
  return ReadField<FARRIS_REAL>(record, key, values, count, error);
}

farris_status farris_record_texts(const farris_record* record, const char* key,
                                  const char* const** values, uint64_t* count,
                                  farris_error** error) {
  return ReadField<FARRIS_TEXT>(record, key, values, count, error);
}

farris_status farris_record_texts_with_flags(const farris_record* record, const char* key,
                                             const char* const** values, uint64_t* count,
                                             farris_error** error) {
  return ReadField<FARRIS_TEXT>(record, key, values, count, error, Spelling::kFlags);
}
