#include "tuner/note_chooser.h"

#include <algorithm>

namespace twiddle {
namespace {

/// The evidence that a nomination adds in a hop, where 1 wins: nine hops for the least sure, two for the
/// surest.
constexpr double kLeastEvidence = 0.12;
constexpr double kMostEvidence = 0.7;

/// A note is first seen once it fills about this much of a window.
constexpr double kFirstSeenShare = 0.6;

/// A short look takes a low note's partial for the note, where a longer one sees the rest.
bool is_overruled(const Nomination& nomination, std::span<const Nomination> all) {
  return std::ranges::any_of(all, [&](const Nomination& other) {
    return other.window_seconds > nomination.window_seconds &&
           is_overtone(nomination.frequency_hz, other.frequency_hz);
  });
}

}  // namespace

std::optional<HeldNote> NoteChooser::step(std::span<const Nomination> nominations) {
  std::vector<Contender> named;
  for (const Nomination& nomination : nominations) {
    if (is_overruled(nomination, nominations)) continue;
    const auto is_same = [&](const Contender& other) {
      return is_same_note(other.note.frequency_hz, nomination.frequency_hz);
    };
    const auto earlier = std::ranges::find_if(contenders_, is_same);
    Contender contender = earlier != contenders_.end()
                              ? *earlier
                              : Contender{{.seconds = kFirstSeenShare * nomination.window_seconds}};
    contender.note.frequency_hz = nomination.frequency_hz;
    contender.note.covers_another = nomination.covers_another;
    contender.note.seconds += kPitchHopSeconds;
    contender.evidence += std::lerp(kLeastEvidence, kMostEvidence, nomination.sureness);
    if (const auto twin = std::ranges::find_if(named, is_same); twin == named.end()) {
      named.push_back(contender);
    } else {
      twin->evidence = std::max(twin->evidence, contender.evidence);  // The looks hear the same sound.
    }
  }
  contenders_ = std::move(named);
  const auto leader = std::ranges::max_element(contenders_, {}, &Contender::evidence);
  if (leader == contenders_.end() || leader->evidence < 1) return std::nullopt;
  const HeldNote winner = leader->note;
  contenders_.clear();
  return winner;
}

}  // namespace twiddle
