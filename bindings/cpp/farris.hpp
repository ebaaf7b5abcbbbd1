// Owning C++ handles over the C ABI. A call that fails throws api::Error. They serve the command,
// so their messages name options as flags.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "capi/farris.h"

namespace farris::api {

class Error : public std::runtime_error {
 public:
  Error(farris_status status, const std::string& message, std::string file = "")
      : std::runtime_error(message), status_(status), file_(std::move(file)) {}
  farris_status status() const { return status_; }
  const std::string& file() const { return file_; }

 private:
  farris_status status_;
  std::string file_;
};

template <auto kFree>
struct Deleter {
  void operator()(auto* handle) const { kFree(handle); }
};
template <typename T, auto kFree>
using Handle = std::unique_ptr<T, Deleter<kFree>>;

// Calls a function whose last argument is the error.
template <typename Function, typename... Arguments>
void Call(Function function, Arguments... arguments) {
  farris_error* raw = nullptr;
  const farris_status status = function(arguments..., &raw);
  const Handle<farris_error, farris_error_free> error(raw);
  if (status == FARRIS_OK) return;
  throw Error(status, raw ? farris_error_message_with_flags(raw) : farris_status_name(status),
              farris_error_file(raw));
}

// Calls a function whose last arguments are a new handle and the error.
template <typename T, typename Function, typename... Arguments>
T* Make(Function function, Arguments... arguments) {
  T* made = nullptr;
  Call(function, arguments..., &made);
  return made;
}

// Spans last as long as the record.
class Record {
 public:
  explicit Record(farris_record* record) : handle_(record) {}

  std::span<const char* const> Keys() const {
    const char* const* keys = nullptr;
    uint64_t count = 0;
    Call(farris_record_keys, get(), &keys, &count);
    return {keys, count};
  }
  bool Has(const char* key) const {
    int32_t type = 0;
    int32_t is_list = 0;
    return farris_record_type(get(), key, &type, &is_list, nullptr) == FARRIS_OK;
  }
  struct Shape {
    int32_t type = 0;
    int32_t is_list = 0;
  };
  Shape ShapeOf(const char* key) const {
    Shape shape;
    Call(farris_record_type, get(), key, &shape.type, &shape.is_list);
    return shape;
  }

  std::span<const int64_t> Integers(const char* key) const {
    return List<int64_t>(farris_record_integers, key);
  }
  std::span<const double> Reals(const char* key) const {
    return List<double>(farris_record_reals, key);
  }
  std::span<const char* const> Texts(const char* key) const {
    return List<const char*>(farris_record_texts_with_flags, key);
  }
  int64_t Integer(const char* key) const { return Only(Integers(key), key); }
  double Real(const char* key) const { return Only(Reals(key), key); }
  std::string Text(const char* key) const { return Only(Texts(key), key); }
  std::vector<std::string> Strings(const char* key) const {
    const auto texts = Texts(key);
    return {texts.begin(), texts.end()};
  }

  const farris_record* get() const { return handle_.get(); }

 private:
  template <typename T, typename Function>
  std::span<const T> List(Function function, const char* key) const {
    const T* values = nullptr;
    uint64_t count = 0;
    Call(function, get(), key, &values, &count);
    return {values, count};
  }
  template <typename T>
  static T Only(std::span<const T> values, const char* key) {
    if (values.size() == 1) return values[0];
    throw Error(FARRIS_INTERNAL_ERROR, std::string("the field ") + key + " is not one value");
  }

  Handle<farris_record, farris_record_free> handle_;
};

class Options {
 public:
  Options() : handle_(Make<farris_options>(farris_options_new)) {}
  void Set(const std::string& key, const std::string& value) {
    Call(farris_options_set, get(), key.c_str(), value.c_str());
  }
  void Append(const std::string& key, const std::string& value) {
    Call(farris_options_append, get(), key.c_str(), value.c_str());
  }
  void SetProgress(farris_progress callback, void* context) {
    Call(farris_options_set_progress, get(), callback, context);
  }
  farris_options* get() const { return handle_.get(); }

 private:
  Handle<farris_options, farris_options_free> handle_;
};

class Locus {
 public:
  explicit Locus(farris_locus* locus) : handle_(locus) {}
  explicit operator bool() const { return handle_ != nullptr; }
  Record Describe() const { return Record(Make<farris_record>(farris_locus_describe, get())); }
  const farris_locus* get() const { return handle_.get(); }

 private:
  Handle<farris_locus, farris_locus_free> handle_;
};

// The tree as arrays, which last as long as the estimate: taxa first, the root last.
struct Nodes {
  std::span<const int32_t> parent;
  std::span<const double> length;
  std::span<const double> support;
  std::span<const char* const> name;
  size_t size() const { return parent.size(); }
};

class Estimate {
 public:
  explicit Estimate(farris_estimate* estimate) : handle_(estimate) {}
  std::string Newick() const { return Make<const char>(farris_estimate_newick, get()); }
  Nodes Tree() const {
    uint64_t count = 0;
    const int32_t* parent = nullptr;
    const double* length = nullptr;
    const double* support = nullptr;
    const char* const* name = nullptr;
    Call(farris_estimate_nodes, get(), &count, &parent, &length, &support, &name);
    return {{parent, count}, {length, count}, {support, count}, {name, count}};
  }
  Record Describe() const { return Record(Make<farris_record>(farris_estimate_describe, get())); }
  Record Distances() const { return Record(Make<farris_record>(farris_estimate_distances, get())); }
  Record Branch(uint64_t node) const {
    return Record(Make<farris_record>(farris_estimate_branch, get(), node));
  }
  Record Triplet(const std::string& a, const std::string& b, const std::string& c) const {
    return Record(
        Make<farris_record>(farris_estimate_triplet, get(), a.c_str(), b.c_str(), c.c_str()));
  }
  const farris_estimate* get() const { return handle_.get(); }

 private:
  Handle<farris_estimate, farris_estimate_free> handle_;
};

class Engine {
 public:
  explicit Engine(const Options& options)
      : handle_(Make<farris_engine>(farris_engine_new, options.get())) {}
  Engine(const std::string& checkpoint, const Options& options)
      : handle_(Make<farris_engine>(farris_engine_load, checkpoint.c_str(), options.get())) {}
  void Merge(const Engine& other, const Options& options) {
    Call(farris_engine_merge, get(), other.get(), options.get());
  }
  void Save(const std::string& path, const Options& options) const {
    Call(farris_engine_save, get(), path.c_str(), options.get());
  }
  Record Describe() const { return Record(Make<farris_record>(farris_engine_describe, get())); }
  Estimate TakeEstimate(const Options& options) const {
    return Estimate(Make<farris_estimate>(farris_engine_estimate, get(), options.get()));
  }
  // With the same options and no loci.
  Engine EmptyCopy() const { return Engine(Make<farris_engine>(farris_engine_new_like, get())); }
  farris_engine* get() const { return handle_.get(); }

 private:
  explicit Engine(farris_engine* engine) : handle_(engine) {}

  Handle<farris_engine, farris_engine_free> handle_;
};

class Reader {
 public:
  Reader(Engine& engine, std::span<const std::string> paths, const Options& options) {
    std::vector<const char*> texts;
    texts.reserve(paths.size());
    for (const std::string& path : paths) texts.push_back(path.c_str());
    handle_.reset(Make<farris_reader>(farris_reader_new, engine.get(), texts.data(),
                                      uint64_t{texts.size()}, options.get()));
  }
  struct Fed {
    uint64_t added = 0;
    int32_t finished = 0;
  };
  Fed Feed(uint64_t limit) {
    Fed fed;
    Call(farris_reader_feed, handle_.get(), limit, &fed.added, &fed.finished);
    return fed;
  }
  // False at the end of the input.
  Locus Next() { return Locus(Make<farris_locus>(farris_reader_next, handle_.get())); }
  Record Describe() const {
    return Record(Make<farris_record>(farris_reader_describe, handle_.get()));
  }

 private:
  Handle<farris_reader, farris_reader_free> handle_;
};

class Simulator {
 public:
  explicit Simulator(const Options& options)
      : handle_(Make<farris_simulator>(farris_simulator_new, options.get())) {}
  Record Describe() const {
    return Record(Make<farris_record>(farris_simulator_describe, handle_.get()));
  }
  Locus LocusAt(uint64_t index) const {
    return Locus(Make<farris_locus>(farris_simulator_locus, handle_.get(), index));
  }

 private:
  Handle<farris_simulator, farris_simulator_free> handle_;
};

}  // namespace farris::api
