#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "audio/pulse/pulse_connection.h"
#include "audio/system_insert.h"

namespace twiddle::pulse {

/// The server is frozen or gone.
class NoAnswer : public std::exception {};

/// A stream with this property is the insert's own.
constexpr const char* kInsertProperty = "twiddle.insert";

/// Who made a sink, source or stream: a program, or else one of the server's modules.
struct Owner {
  bool is_program = false;
  uint32_t index = PA_INVALID_INDEX;

  bool operator<(const Owner& other) const {
    return std::pair(is_program, index) < std::pair(other.is_program, other.index);
  }
};

/// The rate and the speakers of a sink, as far as the insert carries them.
struct SinkFormat {
  uint32_t rate_hz = 0;
  std::vector<pa_channel_position_t> positions;

  pa_channel_map channel_map() const;
  bool operator==(const SinkFormat&) const = default;
};

struct Sink {
  uint32_t index = PA_INVALID_INDEX;
  Owner owner;
  InsertOutput output;
  SinkFormat format;
  bool is_hardware = false;
  bool is_at_full_volume = true;

  const std::string& name() const { return output.device_id; }
  bool is_ours() const { return name().starts_with(kVirtualOutputId); }

  /// Neither ours nor the dummy, which the server takes away as soon as we add a sink.
  bool is_real() const { return !is_ours() && name() != "auto_null"; }
};

struct Source {
  uint32_t index = PA_INVALID_INDEX;
  Owner owner;
  uint32_t monitored_sink = PA_INVALID_INDEX;
};

/// A stream that plays.
struct Player {
  uint32_t index = PA_INVALID_INDEX;
  Owner owner;
  uint32_t sink = PA_INVALID_INDEX;
  InsertProgram program;
  bool wants_no_curve = false;  ///< It has its own, or its sound is encoded.
  bool is_pinned = false;       ///< One of Twiddle's own that the server will not move.
};

/// A stream that records.
struct Listener {
  Owner owner;
  uint32_t source = PA_INVALID_INDEX;
};

/// What the server holds at one moment, less the insert's own streams.
struct Scene {
  std::string default_name;
  std::vector<Sink> sinks;
  std::vector<Source> sources;
  std::vector<Player> players;
  std::vector<Listener> listeners;

  // Null if there is none.
  const Sink* sink_named(std::string_view name) const;
  const Sink* sink_at(uint32_t index) const;
};

/// Throws NoAnswer.
Scene read_scene(PulseConnection& server);

/// Waits until the server has done or refused that. Throws NoAnswer.
void see_through(PulseConnection& server, pa_operation* operation);

}  // namespace twiddle::pulse
