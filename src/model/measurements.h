#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "model/background.h"
#include "model/notices.h"
#include "model/prompts.h"
#include "store/measurement_folder.h"

namespace twiddle {

/// Owns the measurement that shows, and its folder. A take is on disk as soon as it is made, and leaves only
/// after a question. Its commands throw std::runtime_error.
class Measurements {
public:
  Measurements(std::filesystem::path shelf, Prompts& prompts, Notices& notices, std::function<void()> on_news)
      : shelf_(std::move(shelf)), prompts_(prompts), notices_(notices), reading_(std::move(on_news)) {}

  const Measurement& current() const { return current_; }
  const std::filesystem::path& folder() const { return folder_; }
  const std::vector<ListedMeasurement>& listed() const { return listed_; }

  /// Their numbers, in order.
  std::vector<size_t> seats() const;

  /// Not before it is looked at, so that the window starts at once.
  void open_latest_once();
  void open(const std::filesystem::path& folder);
  void start_new();
  void ask_to_delete();

  /// While takes are being made for it, no other measurement can take its place.
  void set_held(bool is_held) { is_held_ = is_held; }

  /// Whether takes through that output may join those that are there.
  bool suits(const MeasuredOutput& output) const;
  size_t next_seat(bool is_check) const;
  void add(const PlacedTake& placed, const MeasuredOutput& output);
  void ask_to_drop_seat(size_t seat);

  /// Headphones' curves, as a new measurement. One that is named as a target is taken as that.
  void open_curves(const std::vector<std::filesystem::path>& paths);

  /// A curve, an impulse response or a recording of the sweep, as one more seat.
  void add_file(const std::filesystem::path& path);
  void ask_to_add_file();
  bool is_reading() const { return reading_.is_busy(); }

  void choose(const CorrectionChoices& choices);
  void ask_for_target();

  void ask_to_export_response(const PlacedTake& placed);
  void ask_to_export_text(const PlacedTake& placed);

  void update();

  /// Writes what is not on disk yet, and keeps a banner up while that fails. Returns whether all is there.
  bool save();

  /// Calls `then`, after a question if a take exists only here.
  void secure(const std::function<void()>& then);

private:
  void show(Measurement measurement, std::filesystem::path folder);
  void replace(const std::function<void()>& by);
  void take_dropped_target(const std::filesystem::path& path);
  void add_from_file(std::vector<PlacedTake> takes);
  CorrectionChoices headphone_choices() const;
  std::string export_name(const PlacedTake& placed) const;

  const std::filesystem::path shelf_;
  Prompts& prompts_;
  Notices& notices_;

  bool has_looked_ = false;
  bool is_held_ = false;
  std::vector<ListedMeasurement> listed_;
  Measurement current_;
  std::filesystem::path folder_;  ///< Empty until it has something to hold.
  bool has_unsaved_choices_ = false;
  Background<std::vector<PlacedTake>> reading_;
};

}  // namespace twiddle
