#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <vector>

#include "audio/audio_callback.h"
#include "dsp/fade.h"
#include "dsp/generator.h"
#include "engine/feed.h"
#include "eq/equalizer.h"

namespace twiddle {

/// Sound for the output, at the output's rate.
class FrameSupply {
public:
  virtual ~FrameSupply() = default;

  /// Audio thread, wait-free. Fills `frames`, with silence if need be. False while it stands still.
  virtual bool supply(std::span<float> frames) noexcept = 0;
};

/// Shared between the audio thread and the others; outlives any one stream.
struct OutputControls {
  std::atomic<float> volume{1};
  std::atomic<bool> fading_out{false};  ///< Before the stream closes.
  std::atomic<uint64_t> clip_count{0};
  std::atomic<uint64_t> underruns{0};  ///< Of the supply.
  std::atomic<double> bridge_delay_seconds{0};
  GeneratorControls generator;
};

/// The output stream's callback: supply, equalizer, mix to the speakers, volume, generator.
class Playback final : public AudioCallback {
public:
  struct Parts {
    StreamFormat output;
    std::shared_ptr<OutputControls> controls;
    std::shared_ptr<FrameSupply> supply;  ///< With none, the rest is unused.
    Speakers speakers;                    ///< Of the supply.
    std::shared_ptr<Equalizer> equalizer;
    std::shared_ptr<Tap> before_eq;  ///< Either may be null.
    std::shared_ptr<Tap> after_eq;
  };

  explicit Playback(Parts parts);

  void process(std::span<const float> in, std::span<float> out) noexcept override;

private:
  void play_supply(std::span<float> out) noexcept;

  Parts parts_;
  std::vector<std::array<float, 2>> mix_;  ///< Each supplied channel's share in each speaker.
  std::vector<float> supplied_;
  SmoothGain volume_;
  SmoothGain closing_;
  Generator generator_;
};

}  // namespace twiddle
