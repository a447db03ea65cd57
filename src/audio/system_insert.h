#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "audio/device.h"

// An insert, as on a mixing desk: other programs' sound passes through us on its way to the real output.
namespace twiddle {

/// A stream that has this property plays through a curve of its own, and is left alone.
constexpr const char* kOwnCurveProperty = "twiddle.own-curve";

struct InsertOutput {
  std::string key;   ///< Survives replugging, and tells a laptop's speakers from its headphone socket.
  std::string name;  ///< As the desktop shows it.
  std::string device_id;
  SoundLayout layout;  ///< At most kMostInsertChannels. The rate is that of the moment.

  bool operator==(const InsertOutput&) const = default;
};

constexpr size_t kMostInsertChannels = 8;

/// The output of that device, on that port if it has any.
InsertOutput name_output(const std::string& device_id, const std::string& device_name,
                         const std::string& port_id, const std::string& port_name);

/// A program that has a stream open.
struct InsertProgram {
  std::string name;    ///< As the desktop shows it.
  std::string binary;  ///< May be empty.
  bool is_playing = false;
  bool is_equalized = false;

  /// By either, in any letter case.
  bool is_named(const std::string& typed) const;
  bool is_among(const std::vector<std::string>& names) const;
  bool operator==(const InsertProgram&) const = default;
};

/// One entry for each name, in their order.
void merge_programs(std::vector<InsertProgram>& programs);

/// What runs on the sound for one output.
class InsertProcessor {
public:
  virtual ~InsertProcessor() = default;

  /// Audio thread, wait-free. Takes any number of interleaved frames, and works in place.
  virtual void process(std::span<float> frames) noexcept = 0;

  /// Any thread, wait-free. Until this holds it must be fed, if need be with silence, or an end is cut off.
  virtual bool is_at_rest() const noexcept = 0;

  // Not for the audio thread.
  virtual double delay_seconds() const = 0;
  virtual void set_rate(double rate_hz) = 0;
};

struct InsertState {
  enum class Standing {
    kStarting,
    kActive,    ///< The sound passes through the processor.
    kNoOutput,  ///< There is none, or not the wanted one.
    kNoServer,
  };

  Standing standing = Standing::kStarting;
  std::string problem;  ///< With the way out.
  std::string host;     ///< PipeWire or PulseAudio.
  InsertOutput output;  ///< While it is active.
  std::vector<InsertOutput> outputs;
  std::vector<InsertProgram> programs;
  double delay_seconds = 0;  ///< Added by the insert and its processor.
  uint64_t dropouts = 0;

  bool operator==(const InsertState&) const = default;
};

/// While it lives, programs that play on the default output play into kVirtualOutputId instead. The real
/// output stays the default, so the volume keys and the desktop's picker work as ever. However it ends, the
/// sound goes back. Its methods are for any thread but the audio thread, and do not wait for the server.
class SystemInsert {
public:
  struct Options {
    std::string wanted_output;          ///< For find_device(); empty follows the default.
    std::vector<std::string> excluded;  ///< Programs to leave out.

    /// Called on the insert's thread for each new output. It may throw, and must not call the insert.
    std::function<std::shared_ptr<InsertProcessor>(const InsertOutput&)> connect;

    /// Called on the insert's thread when state() has changed. It must not call the insert.
    std::function<void()> on_news;
  };

  virtual ~SystemInsert() = default;
  virtual InsertState state() const = 0;
  virtual void set_excluded(std::vector<std::string> names) = 0;

  /// The processor's delay may have changed.
  virtual void report_delay() = 0;
};

/// On whichever sound server runs. It waits for one that is late, and outlives a restart.
std::unique_ptr<SystemInsert> make_system_insert(SystemInsert::Options options);

}  // namespace twiddle
