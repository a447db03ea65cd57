#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/file_watcher.h"
#include "formats/presets/preset_reader.h"
#include "store/stored_curve.h"

namespace twiddle {

/// One curve, with its file, the watch on that file, its undo, and whether it is saved.
/// Its commands throw std::runtime_error, and then change nothing.
class EqDocument {
public:
  enum class FileState {
    kNone,
    kAsRead,
    kChanged,     ///< It holds something that this curve did not come from.
    kUnreadable,  ///< See file_problem().
    kGone,
  };

  /// `on_news` is called, on another thread, when follow_files() has work to do.
  explicit EqDocument(std::function<void()> on_news = {});

  const Preset& preset() const { return current_.preset; }
  std::string name() const;
  const std::filesystem::path& path() const { return current_.origin->path; }
  const std::string& file_digest() const { return current_.origin->digest; }
  FileState file_state() const { return file_state_; }
  const std::string& file_problem() const { return file_problem_; }

  /// Whether it differs from what was opened or last saved.
  bool has_edits() const { return current_.origin->kept != current_.preset; }

  /// Whether the curve exists only here.
  bool is_unsaved() const { return has_edits() || file_state_ > FileState::kAsRead; }

  /// Whether it goes on from that stored curve, which open() was given.
  bool continues(const StoredCurve& stored) const { return current_.origin->opened == stored; }

  /// The first impulse response whose file is not there, or nothing.
  std::string missing_response() const;

  /// Changes become one step of undo at the next commit(). A curve that could not be saved is refused.
  void edit(Preset preset);
  void commit();
  bool is_mid_gesture() const { return current_ != committed_; }

  bool can_undo() const { return !undo_.empty() || is_mid_gesture(); }
  bool can_redo() const { return !redo_.empty() && !is_mid_gesture(); }
  void undo() { step(undo_, redo_); }
  void redo() { step(redo_, undo_); }

  // Each replaces the curve, as a step that can be undone.
  void open(const LoadedPreset& loaded);
  void open(const StoredCurve& stored);
  void take_file();

  // Each starts afresh, with nothing to undo. A copy has no file.
  void restore(const StoredCurve& stored);
  void start_as_copy_of(const EqDocument& other);

  /// As restore(), for a curve that is being edited elsewhere. While that keeps to the same files, none of
  /// them is read or watched anew.
  void mirror(const StoredCurve& stored);
  void forget_undo();

  StoredCurve stored() const;

  /// Writes over whatever is there, and keeps the lines that were not edited. Returns notes for the user.
  std::vector<std::string> save_as(const std::filesystem::path& path);

  /// Reads the files again. A change is taken up, as a step that can be undone, unless there are edits here.
  void look_at_files();

  /// The same, if the watch has seen one of them change. Returns whether it has.
  bool follow_files();

private:
  /// Where a curve came from. The steps of undo since then share it, so that saving renames them all.
  struct Origin {
    std::string name = "Flat";
    std::filesystem::path path;  ///< Empty until it has a file.
    LoadedPreset text;           ///< The lines that saving keeps.
    std::string digest;          ///< Of the file as it was read.
    std::optional<Preset> kept;  ///< The curve that can be had again from there, if any.
    std::optional<StoredCurve> opened;
    std::vector<LoadedPreset> overwritten;  ///< Texts that saving has replaced, the latest first.
  };

  struct Version {
    Preset preset;
    std::shared_ptr<Origin> origin;
    bool operator==(const Version&) const = default;
  };

  PresetReading reading() const;
  const LoadedPreset& text_to_keep() const;
  static Origin origin_of(const LoadedPreset& loaded);
  static Version version_of(const StoredCurve& stored, std::span<const Convolution> held = {});
  void start_from(Version version);
  void go_on_to(Version version);
  void step(std::vector<Version>& from, std::vector<Version>& to);

  /// Returns the files to watch.
  std::vector<std::filesystem::path> compare_with_file();
  void follow_or_hold_off(LoadedPreset on_disk);
  void reread_responses(std::vector<std::filesystem::path>& files);
  void use_response(const std::shared_ptr<const ImpulseResponse>& response);

  Version current_;
  Version committed_;
  std::vector<Version> undo_;
  std::vector<Version> redo_;

  FileState file_state_ = FileState::kNone;
  std::string file_problem_;
  bool follows_file_ = false;  ///< The file was as read when it could last be read.

  std::function<void()> on_news_;
  std::vector<std::filesystem::path> watched_files_;
  std::unique_ptr<FileWatcher> watcher_;
};

}  // namespace twiddle
