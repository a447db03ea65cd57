#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/eq_files.h"
#include "model/sound_control.h"
#include "service/system_client.h"

namespace twiddle {

/// The window's side of the background equalizer. While the window plays nothing of its own, the curve that
/// shows is the current output's: an edit goes to the service, and a change there comes to the editor.
class SystemControl {
public:
  struct Parts {
    Engine& engine;
    SoundControl& sound;
    EqEditor& editor;
    EqFiles& eq_files;
    Settings& settings;
    Notices& notices;
  };

  /// An empty `autostart_path` offers no start at login.
  SystemControl(const Parts& parts, SystemClient::Options client, std::filesystem::path autostart_path);

  /// An output that has no curve yet gets the one that shows.
  void set_on(bool on);

  /// With the curves that it remembers.
  void resume() { client_.turn_on(std::nullopt, false); }

  /// For an output whose curve is not the one that shows.
  void set_curve_of(const std::string& output_key, const StoredCurve& curve) {
    client_.set_curve(output_key, {curve});
  }

  /// Makes it the source, and turns it on if need be.
  void show();
  void set_excluded(const std::string& program, bool excluded) { client_.set_excluded(program, excluded); }
  void forget_own_curve();
  void set_starts_at_login(bool starts);

  /// Before the first source opens: learns whether the service runs.
  void await_service();

  /// Takes in the service's news. Returns whether that has changed the editor's curve.
  bool update();

  /// Sends it what has been edited.
  void send_changes();

  bool is_on() const { return standing_ != SystemClient::Standing::kOff; }
  const std::optional<SystemStatus>& status() const { return status_; }
  bool edits_output() const { return agreed_.has_value(); }
  std::optional<bool> starts_at_login() const { return starts_at_login_; }

  /// Those that have a stream open, then those that are left out and have none.
  std::vector<InsertProgram> programs() const;
  bool is_excluded(const InsertProgram& program) const {
    return status_ && program.is_among(status_->excluded);
  }

  /// What keeps the computer's sound from being equalized, with the way out; or nothing.
  std::string trouble() const;

  /// The curve that shows, as the service would get it.
  SystemCurve shown_curve() const;

  /// The text of the curve that the service was last known to keep, and that is so not lost with the
  /// editor's.
  const std::string& kept_text() const { return kept_text_; }
  const std::string& kept_output_key() const { return kept_output_key_; }

private:
  /// What the editor and the service last both had.
  struct Agreement {
    std::string output_key;
    uint64_t curve_number = 0;
    SystemCurve curve;
    bool bypassed = false;
    std::optional<Preset> solo;
  };

  bool should_edit_output() const;
  void take_curve(const SystemStatus& status);
  void clear_other_side();
  void offer_back(const StoredCurve& displaced, const SystemStatus& status);
  void follow_source();
  void look_at_autostart();

  Parts parts_;
  std::filesystem::path autostart_path_;
  std::optional<bool> starts_at_login_;
  SystemClient::Standing standing_ = SystemClient::Standing::kOff;
  std::optional<SystemStatus> status_;
  std::optional<Agreement> agreed_;
  std::string kept_text_;
  std::string kept_output_key_;
  bool stands_in_for_input_ = false;
  FileWatcher autostart_watch_;
  SystemClient client_;  ///< Last: its thread feeds the engine.
};

}  // namespace twiddle
