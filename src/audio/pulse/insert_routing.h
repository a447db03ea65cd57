#pragma once

#include <map>

#include "audio/pulse/scene.h"

namespace twiddle::pulse {

/// Decides which streams play into our sink, and remembers where each came from. It only plans.
class Routing {
public:
  struct Move {
    uint32_t player = PA_INVALID_INDEX;
    std::string sink;  ///< Empty for one that closes a loop and has nowhere else to go: it is ended.

    bool operator==(const Move&) const = default;
  };

  /// Notes where the streams are that are not with us.
  void observe(const Scene& scene);

  /// With no `output`, all are given back.
  std::vector<Move> plan(const Scene& scene, const Sink* output,
                         const std::vector<std::string>& excluded) const;

private:
  struct Home {
    std::string sink;
    bool was_sent = false;  ///< It played there while another was the default.
  };

  std::string way_back(const Scene& scene, const Player& player, bool closes_loop) const;

  std::map<uint32_t, Home> homes_;
};

std::vector<InsertProgram> list_programs(const Scene& scene);

/// Whether any stream in our sink is not paused.
bool is_anything_playing_into_us(const Scene& scene);

}  // namespace twiddle::pulse
