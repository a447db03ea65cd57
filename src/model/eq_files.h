#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "model/eq_editor.h"
#include "model/prompts.h"
#include "model/settings.h"

namespace twiddle {

/// Opens and saves the editor's curves, and asks before anything is lost. A question or a banner acts on the
/// side that it was about, whichever shows when it is answered. Its commands throw std::runtime_error.
class EqFiles {
public:
  /// Takes up the stored curves.
  EqFiles(EqEditor& editor, Settings& settings, Prompts& prompts, Notices& notices);

  void open(const LoadedPreset& loaded) { open_on(editor_.side(), loaded); }
  void open_file(const std::filesystem::path& path);
  void ask_to_open();
  void ask_to_add_impulse_response();
  void ask_for_reverb();

  /// To the curve's own file, unless that holds something which was not read. With none, as save_as().
  void save() { save_side(editor_.side(), {}); }
  void save_as() { save_side_as(editor_.side(), {}); }

  /// Asks about each curve that exists only here, and then calls `then`.
  void secure_all(const std::string& reason, const std::function<void()>& then);

  /// Unsaved curves that another window left, or that were set aside. One that is open is not among them,
  /// until that is undone.
  std::vector<StoredCurve> spares() const;
  void set_aside(const StoredCurve& curve);
  void open_spare(const StoredCurve& spare);
  void ask_to_forget_spares();

  /// Newest first.
  std::vector<std::filesystem::path> recent_presets() const;

  StoredCurves stored() const;

  /// Follows the files, and keeps a banner up for each curve that is at odds with them. Returns whether a
  /// file has changed.
  bool update();

private:
  using UseResponse = std::function<void(Preset&, const std::shared_ptr<const ImpulseResponse>&)>;

  void ask_for_response(const std::string& title, const UseResponse& use);
  using Next = std::function<void()>;

  void open_on(size_t side, const LoadedPreset& loaded);
  void tell_of_reading(size_t side, const LoadedPreset& loaded);
  void secure(size_t side, const std::string& reason, const Next& then);
  void before_replacing(size_t side, const std::string& newcomer, const Next& then);
  void save_side(size_t side, const Next& then);
  void save_side_as(size_t side, const Next& then);
  void write(size_t side, const std::filesystem::path& path, const Next& then);
  std::optional<Notice> file_banner(size_t side);
  std::string title_of(size_t side) const;

  EqEditor& editor_;
  Settings& settings_;
  Prompts& prompts_;
  Notices& notices_;
  std::vector<StoredCurve> spares_;
};

}  // namespace twiddle
