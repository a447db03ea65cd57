#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "model/notices.h"
#include "model/prompts.h"
#include "store/kept_file.h"
#include "store/piano_file.h"

namespace twiddle {

/// Owns the piano that is being tuned, and its file, which bears its name. Its commands throw
/// std::runtime_error.
class PianoShelf {
public:
  PianoShelf(std::filesystem::path folder, Prompts& prompts, Notices& notices)
      : folder_(std::move(folder)), prompts_(prompts), notices_(notices) {}

  const std::string& name() const { return name_; }
  const Piano& piano() const { return stored_.piano; }
  const PianoCurve& curve() const { return stored_.curve; }

  /// Those in which a key must still be measured before the curve is this piano's own.
  const std::vector<KeyRange>& missing_ranges() const { return missing_ranges_; }
  bool has_curve() const { return missing_ranges_.empty(); }

  void change(const std::function<void(Piano&)>& edit);

  /// Differs whenever another piano is taken up. 0 before the first.
  uint64_t opening_number() const { return opening_count_; }

  /// The one that was saved last comes first.
  const std::vector<std::filesystem::path>& files() const { return files_; }
  std::filesystem::path path() const { return file_ ? file_->path() : ""; }

  void open_latest_once();
  void start_new();
  void rename(const std::string& name);

  /// Of a file from elsewhere, it takes a copy.
  void open(const std::filesystem::path& path);
  void ask_to_open();
  void ask_to_save_copy();

  bool needs_saving() const { return stored_ != synced_; }

  /// Keeps what another window has saved meanwhile, and a banner up while it fails. Returns whether it is on
  /// disk.
  bool save();

  /// Calls `then`, after a question if the piano exists only here.
  void secure(const std::function<void()>& then);

private:
  void take_up(const StoredPiano& stored, std::string name);
  void write();
  void list_files();
  std::filesystem::path path_for(const std::string& name) const;
  std::string free_name(const std::string& name) const;

  const std::filesystem::path folder_;
  Prompts& prompts_;
  Notices& notices_;
  std::vector<std::filesystem::path> files_;
  uint64_t opening_count_ = 0;
  std::string name_;
  StoredPiano stored_;
  StoredPiano synced_;  ///< As the file was last read or written.
  std::vector<KeyRange> missing_ranges_;
  std::optional<KeptFile> file_;
};

}  // namespace twiddle
