#pragma once

#include <optional>

#include "tuner/peak_list.h"

namespace twiddle {

/// A little beyond A0 and C8.
constexpr double kLowestPitchHz = 23.5;
constexpr double kHighestPitchHz = 4600;

/// How well one note accounts for a list of peaks.
struct Series {
  double frequency_hz = 0;  ///< Of its first partial, heard or not.
  double score = 0;         ///< The explained share, less a charge for needing high or lone partials.
  double explained = 0;     ///< Its share of the peaks' weight.
  double amplitude = 0;     ///< Of all its partials together.
  double clearance = 0;     ///< The sum of its partials'.
  double purity = 0;        ///< Its share of all power, noise included.
  int partial_count = 0;
  bool is_subharmonic = false;  ///< Only every second or third partial is there.
};

/// Walks up the partials of the note near `guess_hz`, learning the string's stiffness on the way.
Series match_series(const PeakList& list, double guess_hz);

/// The best of the notes of which some strong peak could be a partial. The octave below a note explains
/// all that the note does, so it wins only by explaining clearly more.
std::optional<Series> best_series(const PeakList& list);

/// Within 70 cents, which a voice can move in a hop.
bool is_same_note(double first_hz, double second_hz);
bool is_overtone(double frequency_hz, double base_hz);

/// Whether the window is long enough to tell that note's partials apart.
bool resolves(const PeakList& list, double frequency_hz);

/// Whether the series is a note, and stands out of the noise.
bool is_convincing(const Series& series, const PeakList& list);

/// It would convince if it were louder.
bool is_faint(const Series& series, const PeakList& list);

}  // namespace twiddle
