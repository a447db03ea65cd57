#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "measure/curves.h"
#include "measure/take.h"

namespace twiddle {

/// A take, and its place in a measurement.
struct PlacedTake {
  size_t number = 0;              ///< Names its files. 0 while it is not saved.
  size_t seat = 1;                ///< Or the number of its check.
  std::optional<size_t> speaker;  ///< One from a file counts for every speaker.
  std::string name;               ///< Of that file.
  bool is_check = false;
  std::optional<std::string> through;  ///< The text of the preset that was heard in it.
  std::shared_ptr<const Take> take;
};

constexpr double kMostCorrectionBoostDb = 12;
constexpr double kMostHouseBassDb = 12;
constexpr double kMostHouseTiltDb = 2;

/// What the user asks of the correction.
struct CorrectionChoices {
  FitKind kind = FitKind::kRoom;
  double low_hz = 20;
  double high_hz = 20000;
  double max_boost_db = 6;
  size_t bands = 10;
  HouseCurve house;  ///< Lies on top of the target.
  std::string target_name;
  GainPoints target;  ///< From a file. Flat if it is empty.
  bool operator==(const CorrectionChoices&) const = default;
};

struct MeasuredOutput {
  std::string id;  ///< Empty if nothing was played.
  std::string port_name;
  std::string name;

  bool is_same_as(const MeasuredOutput& other) const {
    return id == other.id && port_name == other.port_name;
  }
};

/// All that was measured of one pair of speakers or of headphones.
struct Measurement {
  std::string name;
  MeasuredOutput output;
  CorrectionChoices choices;
  std::vector<PlacedTake> takes;
};

}  // namespace twiddle
