// Keeps an engine equal to the whole files of a folder.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "bindings/cli/commands/tree_attempt.h"
#include "bindings/cli/terminal/console.h"
#include "bindings/cli/watch/folder.h"
#include "bindings/cpp/farris.hpp"

namespace farris::cli {

class FolderReader {
 public:
  FolderReader(const Arguments& arguments, api::Options& options);

  // Takes in the folder's changes and reads a batch of files. Within a long batch it calls `pause`
  // now and then, which returns false to stop for good.
  void Advance(const std::function<bool()>& pause);

  const Folder& folder() const { return folder_; }
  const api::Engine& engine() const { return engine_; }
  ReadingMessages reading() const;
  int64_t loci() const { return loci_; }
  int64_t loci_ever_read() const { return loci_ever_read_; }
  size_t bad_files() const { return faults_.size(); }
  // These go up at each change to the engine or the bad files, and at each rebuild.
  int64_t revision() const { return revision_; }
  int64_t rebuilds() const { return rebuilds_; }

  // There are files to read at once.
  bool busy() const { return folder_.has_ready() && !loss_; }
  // The engine may hold loci that the folder has lost, or lack some that a tree has shown.
  bool rebuilding() const { return loss_ || rereading_ || resuming_; }

 private:
  struct Fault {
    int64_t count = 0;
    std::vector<api::Diagnostic> errors;
    bool stops_reader = false;
  };
  struct Loss {
    Folder::Change first;
    int64_t files;
    double since, latest;
  };

  void TakeChanges();
  void Lose(const Folder::Change& change);
  void Restart();
  void ReadBatch(const std::vector<std::string>& names, const std::function<bool()>& pause);
  void Remark(Level level, const api::Diagnostic& remark);
  void Account(const std::string& name, const api::Record& read);
  api::Record ReadAlone(const std::string& name);
  bool SetAsideCulprits(const std::vector<std::string>& names);
  void SetFault(const std::string& name, Fault fault);
  void CheckResumedState();

  const Arguments& a_;
  api::Options& options_;
  api::Options alone_options_;
  api::Engine engine_;
  Folder folder_;
  ReadingMessages reading_;
  std::set<std::string> kinds_told_;
  std::map<std::string, Fault> faults_;
  std::optional<Loss> loss_;
  int64_t loci_;
  int64_t loci_found_ = 0, loci_ever_read_ = 0, revision_ = 0, rebuilds_ = 0;
  bool resuming_;
  const bool resumed_;
  bool rereading_ = false;
};

}  // namespace farris::cli
