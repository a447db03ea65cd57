#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "audio/audio_callback.h"
#include "dsp/fade.h"
#include "dsp/generator.h"
#include "dsp/limiter.h"
#include "engine/chain.h"
#include "engine/speaker_mix.h"
#include "engine/stream_feed.h"

namespace twiddle {

/// Sound for the output, at the output's rate.
class FrameSupply {
public:
  virtual ~FrameSupply() = default;
  virtual SoundLayout layout() const = 0;

  /// Audio thread, wait-free. Fills `frames`, with silence if need be. False while it stands still.
  virtual bool supply(std::span<float> frames) noexcept = 0;

  /// Any thread, wait-free. It has no sound until the user asks for more.
  virtual bool is_paused() const noexcept { return false; }
};

/// Shared between the audio thread and the others; outlives any one stream.
struct OutputControls {
  std::atomic<float> volume{1};
  std::atomic<uint64_t> stream_number{0};  ///< A stream with any other is about to close, and fades out.
  std::atomic<uint64_t> clip_count{0};
  std::atomic<uint64_t> underruns{0};  ///< Of the supply.
  std::atomic<double> bridge_delay_seconds{0};
  GeneratorControls generator;
  const std::shared_ptr<Wakeup> news = std::make_shared<Wakeup>();  ///< Rung when there is something to tell.
};

/// The output stream's callback: supply, spread to the speakers, chain, volume, generator.
class Playback final : public AudioCallback {
public:
  struct Parts {
    SoundLayout output;
    std::shared_ptr<OutputControls> controls;
    uint64_t stream_number = 0;
    std::shared_ptr<FrameSupply> supply;      ///< With none, the rest is unused.
    std::shared_ptr<Chain> chain;             ///< In the output's layout.
    std::shared_ptr<StreamFeed> after_chain;  ///< May be null.
  };

  explicit Playback(Parts parts);

  void process(std::span<const float> in, std::span<float> out) noexcept override;
  bool keep_resting() noexcept override;

private:
  bool is_wanted() const noexcept;
  void count_idle_time(size_t frame_count) noexcept;
  void play_supply(std::span<float> out) noexcept;
  bool take_supply(std::span<float> frames) noexcept;
  void add_generator(std::span<float> out) noexcept;
  void pass_on_news(size_t frame_count) noexcept;

  Parts parts_;
  SpeakerMix mix_;
  std::vector<float> supplied_;
  bool has_flowed_ = false;
  size_t held_frames_ = 0;
  bool has_news_ = false;
  size_t frames_since_news_ = 0;
  size_t idle_frames_ = 0;
  std::atomic<bool> is_resting_{false};
  float wanted_volume_ = 0;
  SmoothGain volume_;
  SmoothGain closing_;
  Limiter limiter_;
  SpeakerMix generator_mix_;
  Generator generator_;
  std::vector<float> generated_;
};

}  // namespace twiddle
