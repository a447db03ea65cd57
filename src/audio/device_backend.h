#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "audio/audio_callback.h"
#include "audio/device.h"
#include "base/wakeup.h"

namespace twiddle {

/// An open device. No callback runs once it is destroyed.
class Stream {
public:
  struct Options {
    double buffer_seconds = 0.02;
    bool follows_default = false;  ///< Lets the server move it when the user picks another default.
  };

  virtual ~Stream() = default;
  virtual const StreamInfo& info() const = 0;
  virtual void start(std::shared_ptr<AudioCallback> callback) = 0;

  /// False once it has stopped by itself.
  virtual bool is_active() const = 0;

  /// Asks for real-time priority for the callback's thread, once that runs. Further calls do nothing.
  virtual void raise_priority() {}
};

struct DeviceSearch {
  std::vector<Device> devices;
  std::string server_problem;                     ///< What is wrong with the sound server, if there was one.
  std::map<std::string, std::string> output_ids;  ///< Where our streams play now, by their tags.
  std::string equalized_output_id;                ///< Where the computer's equalizer plays, if it is on.

  bool operator==(const DeviceSearch&) const = default;
};

/// The name of the output on which the stream is heard, even if a mixer has moved it, with the socket as in
/// InsertOutput. Behind our virtual output, that is the one which the stream was opened on.
std::string heard_output_name(const StreamInfo& stream, const DeviceSearch& search);

/// A computer's sound devices. Its methods, and its streams', throw std::runtime_error.
class DeviceBackend {
public:
  virtual ~DeviceBackend() = default;

  // For AudioHost's thread alone, since they can hang.

  /// From now on, rings whenever search() may give something new.
  virtual void ring_on_change(std::shared_ptr<Wakeup> wakeup) = 0;

  virtual DeviceSearch search() = 0;
  virtual std::unique_ptr<Stream> open(const Device& device, Stream::Options options) = 0;

  /// Whether devices have come or gone that search() only sees after release_hardware().
  virtual bool has_hardware_changed() const = 0;

  /// No stream may be open.
  virtual void release_hardware() = 0;

  // For any thread.

  /// The steady clock by which stalls and gaps are judged. Wait-free.
  virtual double now_seconds() const noexcept = 0;
};

}  // namespace twiddle
