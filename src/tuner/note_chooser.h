#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tuner/nomination.h"

namespace twiddle {

/// The choice over time. A note wins once the looks have named it without a break for long enough: two hops
/// if it is plain, and longer the more it leaves unexplained.
class NoteChooser {
public:
  /// Once a hop. Returns the note that has now won.
  std::optional<HeldNote> step(std::span<const Nomination> nominations);

private:
  struct Contender {
    HeldNote note;
    double evidence = 0;
  };

  std::vector<Contender> contenders_;
};

}  // namespace twiddle
