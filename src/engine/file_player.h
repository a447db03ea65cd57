#pragma once

#include <array>
#include <memory>
#include <optional>

#include "dsp/fade.h"
#include "dsp/resampler.h"
#include "dsp/spsc_ring.h"
#include "engine/playback.h"
#include "engine/transport.h"
#include "engine/worker.h"
#include "formats/audio_reader.h"

namespace twiddle {

/// Decodes and resamples a file on a thread of its own, ahead of the audio thread.
///
/// The decoder always wraps around at the end, and the audio thread decides there whether to go on. So a
/// loop has no gap, and the switch for it acts at once.
class FilePlayer final : public FrameSupply {
public:
  FilePlayer(AudioReader reader, double output_rate_hz, std::shared_ptr<Transport> transport,
             std::shared_ptr<OutputControls> controls);

  SoundLayout layout() const override { return output_; }
  bool supply(std::span<float> frames) noexcept override;
  bool is_paused() const noexcept override { return !transport_->playing; }

private:
  struct Block {
    uint32_t seek_number = 0;  ///< Blocks from before a seek are thrown away.
    size_t sample_count = 0;
    double start_seconds = 0;
    bool ends_file = false;
    std::array<float, 2048> samples{};
  };

  // Decoder thread.
  void decode_ahead();
  void fill_ring();
  void restart_at(double seconds);
  void decode_more();

  // Audio thread.
  bool find_next_frame(uint32_t seek_number) noexcept;
  void reach_end() noexcept;

  const SoundLayout output_;
  const std::shared_ptr<Transport> transport_;
  const std::shared_ptr<OutputControls> controls_;
  SpscRing<Block> blocks_{64};
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();  ///< Of the decoder.

  AudioReader reader_;
  Resampler resampler_;
  uint32_t decoded_seek_number_;
  std::optional<double> resume_seconds_;
  double decoded_seconds_ = 0;
  std::span<const float> decoded_;
  bool decoded_ends_file_ = false;
  bool failed_ = false;

  Block playing_;
  size_t played_samples_ = 0;
  uint32_t heard_seek_number_;
  bool has_begun_ = false;
  bool starved_ = true;
  SmoothGain gate_;

  std::optional<Worker> decoder_;
};

}  // namespace twiddle
