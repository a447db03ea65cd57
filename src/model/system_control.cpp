#include "model/system_control.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "service/autostart.h"

namespace twiddle {
namespace {

/// A service answers within milliseconds; one that hangs must not hold up the window.
constexpr double kFirstAnswerSeconds = 0.3;

SystemClient::Options feeding(SystemClient::Options options, Engine& engine) {
  options.on_sound = [&engine](const SoundLayout& layout, std::span<const float> before,
                               std::span<const float> after) {
    engine.push_system_sound(layout, before, after);
  };
  return options;
}

/// Each side follows such a file by itself, and that is no edit.
bool is_same_saved_file(const SystemCurve& first, const SystemCurve& second) {
  return !first.curve.path.empty() && first.curve.path == second.curve.path && !first.curve.is_unsaved &&
         !second.curve.is_unsaved && first.curve.shelves == second.curve.shelves &&
         first.phase == second.phase && first.headroom == second.headroom;
}

/// As B is at first. Sending it would part the output from its file.
bool is_mere_copy(const SystemCurve& copy, const SystemCurve& original) {
  return copy.curve.path.empty() && !original.curve.path.empty() &&
         copy.curve.preset_text == original.curve.preset_text && copy.phase == original.phase &&
         copy.headroom == original.headroom;
}

}  // namespace

SystemControl::SystemControl(const Parts& parts, SystemClient::Options client,
                             std::filesystem::path autostart_path)
    : parts_(parts),
      autostart_path_(std::move(autostart_path)),
      kept_text_(parts.settings.curves().kept_by_service),
      kept_output_key_(parts.settings.curves().kept_output_key),
      autostart_watch_(
          autostart_path_.empty() ? std::vector<std::filesystem::path>{} : std::vector{autostart_path_},
          client.on_news),
      client_(feeding(std::move(client), parts.engine)) {
  look_at_autostart();
}

void SystemControl::set_on(bool on) {
  if (on) {
    client_.turn_on(shown_curve(), false);
  } else {
    client_.turn_off();
  }
}

void SystemControl::show() {
  if (!is_on()) set_on(true);
  parts_.sound.choose_source(Source::kSystem);
}

void SystemControl::forget_own_curve() {
  if (!agreed_) return;
  kept_text_.clear();
  client_.forget_curve(agreed_->output_key);
}

void SystemControl::set_starts_at_login(bool starts) {
  if (starts) {
    add_autostart(autostart_path_, std::filesystem::read_symlink("/proc/self/exe"), IfExists::kRefuse);
  } else {
    remove_autostart(autostart_path_, IfExists::kRefuse);
  }
  look_at_autostart();
}

void SystemControl::look_at_autostart() {
  std::error_code error;
  if (!autostart_path_.empty()) starts_at_login_ = std::filesystem::exists(autostart_path_, error);
}

void SystemControl::await_service() {
  client_.await_first_answer(kFirstAnswerSeconds);
}

SystemCurve SystemControl::shown_curve() const {
  const EqualizePreferences& preferences = parts_.settings.preferences().equalize;
  return {parts_.editor.document().stored(), preferences.phase, preferences.headroom};
}

bool SystemControl::should_edit_output() const {
  const Route& route = parts_.engine.route();
  return is_on() && route.source != Source::kDemo && !route.plays();
}

bool SystemControl::update() {
  if (autostart_watch_.take_change()) look_at_autostart();
  const bool was_on = is_on();
  standing_ = client_.standing();
  status_ = client_.status();
  if (const std::string problem = client_.take_problem(); !problem.empty()) parts_.notices.complain(problem);
  if (was_on && !is_on() && parts_.engine.route().source == Source::kSystem)
    parts_.sound.choose_source(Source::kInput);
  follow_source();
  if (!should_edit_output()) {
    if (agreed_ && agreed_->solo) client_.audition(std::nullopt);
    agreed_.reset();
    return false;
  }
  if (!status_ || !status_->is_active()) return false;
  const bool is_new_output = !agreed_ || agreed_->output_key != status_->output_key();
  const bool has_new_curve =
      is_new_output || (agreed_->curve_number != status_->curve_number && !status_->is_curve_mine);
  if (has_new_curve) take_curve(*status_);
  agreed_->curve_number = status_->curve_number;
  agreed_->bypassed = status_->bypassed;
  parts_.editor.set_bypassed(status_->bypassed);
  return has_new_curve;
}

/// Under Equalize, the computer's sound shows in place of a microphone that nobody hears.
void SystemControl::follow_source() {
  const bool has_source = parts_.engine.route().source != Source::kNone;
  const bool stands_in =
      has_source && is_on() && parts_.settings.preferences().window.view == View::kEqualize;
  if (std::exchange(stands_in_for_input_, stands_in) != stands_in)
    parts_.sound.let_system_stand_in(stands_in);
  client_.set_listening(parts_.engine.route().source == Source::kSystem);
}

void SystemControl::take_curve(const SystemStatus& status) {
  EqDocument& document = parts_.editor.document(parts_.editor.side());
  const SystemCurve shown = shown_curve();
  const StoredCurve& wanted = status.curve.curve;
  const bool is_new_output = !agreed_ || agreed_->output_key != status.output_key();
  const bool leaves_output = !kept_output_key_.empty() && kept_output_key_ != status.output_key();
  const bool is_same_curve = shown.curve.preset_text == wanted.preset_text && shown.curve.path == wanted.path;
  const bool has_taken = is_same_curve || parts_.notices.attempt([&] {
    // Undo must never carry one output's curve over to another.
    if (is_new_output) {
      document.restore(wanted);
    } else {
      document.open(wanted);
    }
  });
  if (has_taken && !is_same_curve) {
    parts_.editor.select(std::nullopt);
    const bool stays_in_service =
        leaves_output && shown.curve.preset_text == kept_text_ && status.settings_problem.empty();
    if (!stays_in_service) parts_.eq_files.set_aside(shown.curve);
    if (!stays_in_service && !agreed_) offer_back(shown.curve, status);
  }
  if (leaves_output) clear_other_side();
  kept_output_key_ = status.output_key();
  parts_.settings.override_for_this_run([&](Preferences& preferences) {
    preferences.equalize.phase = status.curve.phase;
    preferences.equalize.headroom = status.curve.headroom;
  });
  agreed_ = {.output_key = status.output_key(),
             .curve = shown_curve(),
             .solo = agreed_ ? agreed_->solo : std::nullopt};
  kept_text_ = status.is_foreground ? "" : agreed_->curve.curve.preset_text;
}

/// A and B belong to one output, or a click would put its curve on another.
void SystemControl::clear_other_side() {
  const StoredCurve other = parts_.editor.document(1 - parts_.editor.side()).stored();
  parts_.editor.clear_other_side();
  parts_.eq_files.set_aside(other);
}

void SystemControl::offer_back(const StoredCurve& displaced, const SystemStatus& status) {
  if (displaced.preset_text.empty()) return;
  parts_.notices.post(
      {.text = fmt::format("This is the curve of {}, in place of \"{}\".", status.insert.output.name,
                           displaced.name),
       .action_label = "Use mine instead",
       .action = [&eq_files = parts_.eq_files, displaced] { eq_files.open_spare(displaced); }});
}

void SystemControl::send_changes() {
  if (!agreed_ || !status_ || !should_edit_output()) return;
  const EqEditor& editor = parts_.editor;
  if (SystemCurve shown = shown_curve(); shown != agreed_->curve) {
    // A file that goes or breaks changes how the curve stands, and not the curve.
    const bool is_edit = shown.curve.preset_text != agreed_->curve.curve.preset_text ||
                         shown.curve.path != agreed_->curve.curve.path ||
                         shown.phase != agreed_->curve.phase || shown.headroom != agreed_->curve.headroom ||
                         (!shown.curve.is_unsaved && status_->has_own_curve);
    if (is_edit && !is_same_saved_file(shown, status_->curve) && !is_mere_copy(shown, status_->curve))
      client_.set_curve(agreed_->output_key, shown);
    if (!status_->is_foreground) kept_text_ = shown.curve.preset_text;
    agreed_->curve = std::move(shown);
  }
  if (std::exchange(agreed_->bypassed, editor.is_bypassed()) != editor.is_bypassed())
    client_.set_bypassed(editor.is_bypassed());
  const std::optional<Preset> solo =
      editor.is_soloed() ? std::optional(editor.audible_preset()) : std::nullopt;
  if (std::exchange(agreed_->solo, solo) != solo) client_.audition(solo);
}

std::vector<InsertProgram> SystemControl::programs() const {
  if (!status_) return {};
  std::vector<InsertProgram> programs = status_->insert.programs;
  for (const std::string& name : status_->excluded) {
    if (std::ranges::none_of(programs, [&](const InsertProgram& program) { return program.is_named(name); }))
      programs.push_back({.name = name});
  }
  return programs;
}

std::string SystemControl::trouble() const {
  if (!status_ || !(agreed_ || parts_.engine.route().source == Source::kSystem)) return {};
  if (!status_->design.refusal.empty()) return "The earlier curve plays on: " + status_->design.refusal;
  return status_->insert.problem;
}

}  // namespace twiddle
