#include "model/measurements.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "formats/audio/audio_encoding.h"
#include "formats/curves/curve_file.h"
#include "formats/curves/take_files.h"
#include "measure/room_modes.h"
#include "model/labels.h"
#include "model/take_import.h"

namespace twiddle {
namespace {

constexpr const char* kMeasurementTopic = "measurement";
const std::vector<std::string> kCurveExtensions{".txt", ".csv", ".frd"};

bool is_named_as_target(const std::filesystem::path& path) {
  return lower_case(path.stem().string()).find("target") != std::string::npos;
}

void take_target(const std::filesystem::path& path, CorrectionChoices& choices) {
  choices.target = read_target_curve(path);
  choices.target_name = path.stem();
  choices.house = {0, 0};
}

}  // namespace

std::vector<size_t> Measurements::seats() const {
  std::set<size_t> seats;
  for (const PlacedTake& placed : current_.takes) {
    if (!placed.is_check) seats.insert(placed.seat);
  }
  return {seats.begin(), seats.end()};
}

void Measurements::open_latest_once() {
  if (std::exchange(has_looked_, true)) return;
  notices_.attempt([&] {
    listed_ = list_measurements(shelf_);
    if (!listed_.empty()) open(std::filesystem::path(listed_.front().folder));
  });
}

void Measurements::show(Measurement measurement, std::filesystem::path folder) {
  current_ = std::move(measurement);
  folder_ = std::move(folder);
  has_unsaved_choices_ = false;
  has_looked_ = true;
  listed_ = list_measurements(shelf_);
  notices_.keep(kMeasurementTopic, std::nullopt);
}

void Measurements::replace(const std::function<void()>& by) {
  if (is_held_) throw std::runtime_error("A sweep is playing. Wait for its end, or stop it with Escape.");
  if (is_reading())
    throw std::runtime_error("A file is still being read into this measurement. Try again in a moment.");
  secure(by);
}

void Measurements::open(const std::filesystem::path& folder) {
  replace([this, folder] {
    std::vector<std::string> problems;
    show(read_measurement(folder, problems), folder);
    for (const std::string& problem : problems) notices_.complain(problem);
  });
}

void Measurements::start_new() {
  replace([this] { show({}, {}); });
}

void Measurements::ask_to_delete() {
  const auto erase = [this, folder = folder_] {
    reading_.wait();
    notices_.attempt([&] { reading_.take(); });
    if (!folder.empty()) remove_measurement(folder);
    if (folder == folder_) show({}, {});
  };
  prompts_.ask({"Delete this measurement?",
                fmt::format("All the takes of \"{}\" go, and cannot be had back. A correction that is in use "
                            "stays.",
                            current_.name),
                {{"Delete", erase}}});
}

bool Measurements::suits(const MeasuredOutput& output) const {
  return current_.choices.kind == FitKind::kRoom &&
         (current_.output.id.empty() || current_.output.is_same_as(output));
}

size_t Measurements::next_seat(bool is_check) const {
  size_t last = 0;
  for (const PlacedTake& placed : current_.takes) {
    if (placed.is_check == is_check) last = std::max(last, placed.seat);
  }
  return last + 1;
}

void Measurements::add(const PlacedTake& placed, const MeasuredOutput& output) {
  if (current_.name.empty()) {
    std::string minute = time_stamp().substr(0, 16);
    std::ranges::replace(minute, '.', ':');
    current_.name = placed.name.empty() ? fmt::format("{}, {}", output.name, minute) : placed.name;
  }
  if (current_.output.id.empty()) current_.output = output;
  current_.takes.push_back(placed);
  has_unsaved_choices_ = true;
  save();
}

void Measurements::ask_to_drop_seat(size_t seat) {
  const auto drop = [this, seat, folder = folder_] {
    if (folder != folder_) return;
    for (size_t i = current_.takes.size(); i-- > 0;) {
      const PlacedTake& placed = current_.takes[i];
      if (placed.is_check || placed.seat != seat) continue;
      if (placed.number != 0) remove_take(folder_, placed);
      current_.takes.erase(current_.takes.begin() + i);
    }
    if (current_.takes.empty()) show({}, {});
  };
  prompts_.ask({fmt::format("Drop seat {}?", seat),
                "It no longer counts for the correction, and its takes are deleted.",
                {{"Drop it", drop}}});
}

/// People have one rig's curves, and so one target for all of them.
CorrectionChoices Measurements::headphone_choices() const {
  CorrectionChoices choices{.kind = FitKind::kHeadphones, .house = {0, 0}};
  std::vector<ListedMeasurement> before = list_measurements(shelf_);
  if (current_.takes.empty()) {  // A target that was dropped first.
    before.insert(before.begin(), {.choices = current_.choices});
    before.front().choices.kind = FitKind::kHeadphones;
  }
  for (const ListedMeasurement& earlier : before) {
    if (earlier.choices.kind != FitKind::kHeadphones) continue;
    choices.target_name = earlier.choices.target_name;
    choices.target = earlier.choices.target;
    if (!choices.target.empty()) break;
  }
  return choices;
}

void Measurements::take_dropped_target(const std::filesystem::path& path) {
  CorrectionChoices choices = current_.choices;
  take_target(path, choices);
  if (current_.takes.empty() || choices.kind != FitKind::kRoom) {
    notices_.inform(fmt::format("\"{}\" is now the target.", choices.target_name));
    return choose(choices);
  }
  prompts_.ask({"Make it this room's target?",
                "A target for headphones does not suit a room. For headphones, open their curve first.",
                {{"Use it for the room", [this, choices] { choose(choices); }}}});
}

void Measurements::open_curves(const std::vector<std::filesystem::path>& paths) {
  open_latest_once();
  if (std::ranges::all_of(paths, is_named_as_target)) return take_dropped_target(paths.back());
  std::vector<PlacedTake> takes;
  for (const std::filesystem::path& path : paths) {
    if (!is_named_as_target(path)) takes.push_back(take_of_curve_file(path));
  }
  const bool is_of_room = std::ranges::any_of(
      takes, [](const PlacedTake& placed) { return has_room_modes(placed.take->levels()); });
  CorrectionChoices choices = is_of_room ? CorrectionChoices{.kind = FitKind::kRoom} : headphone_choices();
  for (const std::filesystem::path& path : paths) {
    if (is_named_as_target(path)) take_target(path, choices);
  }
  replace([this, choices, takes] {
    show({.choices = choices}, {});
    for (const PlacedTake& placed : takes) add_from_file({placed});
  });
}

void Measurements::add_from_file(std::vector<PlacedTake> takes) {
  const size_t seat = next_seat(false);
  for (PlacedTake& placed : takes) {
    placed.seat = seat;
    add(placed, {});
    for (const std::string& doubt : placed.take->doubts) notices_.complain(doubt);
  }
}

void Measurements::add_file(const std::filesystem::path& path) {
  if (is_reading()) throw std::runtime_error("another file is still being read");
  reading_.start([path] { return takes_of_file(path); });
}

void Measurements::ask_to_add_file() {
  std::vector<std::string> extensions = readable_audio_extensions();
  extensions.insert(extensions.begin(), kCurveExtensions.begin(), kCurveExtensions.end());
  prompts_.ask_for_file({.title = "Add a curve, an impulse response or a recorded sweep",
                         .extensions = extensions,
                         .on_chosen = [this](const auto& path) { add_file(path); }});
}

void Measurements::update() {
  if (std::optional<std::vector<PlacedTake>> takes = reading_.take()) add_from_file(std::move(*takes));
}

void Measurements::choose(const CorrectionChoices& choices) {
  current_.choices = choices;
  has_unsaved_choices_ = true;
}

void Measurements::ask_for_target() {
  prompts_.ask_for_file({.title = "Choose a target curve",
                         .extensions = kCurveExtensions,
                         .on_chosen = [this](const auto& path) {
                           CorrectionChoices choices = current_.choices;
                           take_target(path, choices);
                           choose(choices);
                         }});
}

std::string Measurements::export_name(const PlacedTake& placed) const {
  if (!placed.name.empty()) return placed.name;
  return fmt::format("Seat {}{}", placed.seat,
                     !placed.speaker        ? ""
                     : placed.speaker == 0U ? " left"
                                            : " right");
}

void Measurements::ask_to_export_response(const PlacedTake& placed) {
  prompts_.ask_for_file({.title = "Export the impulse response",
                         .saves = true,
                         .extensions = {".wav"},
                         .suggestion = export_name(placed) + ".wav",
                         .on_chosen = [this, placed](const auto& path) {
                           write_impulse_take(*placed.take, path, IfExists::kReplace);
                           notices_.inform("Saved " + path.string());
                         }});
}

void Measurements::ask_to_export_text(const PlacedTake& placed) {
  const std::string name = export_name(placed);
  prompts_.ask_for_file({.title = "Export the curve as text",
                         .saves = true,
                         .extensions = {".txt", ".frd"},
                         .suggestion = name + ".txt",
                         .on_chosen = [this, placed, name](const auto& path) {
                           write_whole_file(path, rew_text(*placed.take, name), IfExists::kReplace);
                           notices_.inform("Saved " + path.string());
                         }});
}

bool Measurements::save() {
  const auto is_unsaved = [](const PlacedTake& placed) { return placed.number == 0; };
  if (current_.takes.empty()) return true;
  try {
    // Another window may have deleted it, and then this is the last copy.
    if (std::error_code error; folder_.empty() || !std::filesystem::exists(folder_, error)) {
      for (PlacedTake& placed : current_.takes) placed.number = 0;
      folder_ = make_measurement_folder(shelf_, time_stamp());
      has_unsaved_choices_ = true;
    }
    if (!has_unsaved_choices_ && std::ranges::none_of(current_.takes, is_unsaved)) return true;
    write_measurement(folder_, current_);
    has_unsaved_choices_ = false;
    for (PlacedTake& placed : current_.takes) {
      if (is_unsaved(placed)) placed.number = write_take(folder_, placed);
    }
    listed_ = list_measurements(shelf_);
    notices_.keep(kMeasurementTopic, std::nullopt);
  } catch (const std::runtime_error& error) {
    notices_.keep(
        kMeasurementTopic,
        Notice{.text = fmt::format("The measurement is not saved: {}", error.what()), .is_trouble = true});
  }
  return std::ranges::none_of(current_.takes, is_unsaved);
}

void Measurements::secure(const std::function<void()>& then) {
  if (save()) return then();
  prompts_.ask({"Lose this measurement?",
                "It could not be saved. To keep its takes, cancel and export them.",
                {{"Lose it", then}}});
}

}  // namespace twiddle
