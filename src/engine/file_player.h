#pragma once

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "dsp/fade.h"
#include "dsp/spsc_ring.h"
#include "engine/file_feeds.h"
#include "engine/playback.h"
#include "engine/queue_decoder.h"
#include "engine/worker.h"

namespace twiddle {

/// Plays a transport's files with no gap, each spread to the output's speakers. They are decoded on a thread
/// of its own, ahead of the audio thread.
///
/// The decoder always wraps around at the end, and the audio thread decides there whether to go on. So a
/// loop has no gap, and the switch for it acts at once.
///
/// When the listening changes, the decoder makes the sound anew from the place that is heard, and queues it
/// behind the old. That plays on until the new is there, and fades over into it at the same frame.
class FilePlayer final : public FrameSupply {
public:
  /// `feeds`, if there are any, get the sound before it is spread.
  FilePlayer(SoundLayout output, std::shared_ptr<Transport> transport,
             std::shared_ptr<OutputControls> controls, std::shared_ptr<FileFeeds> feeds = nullptr);

  SoundLayout layout() const override { return output_; }
  bool supply(std::span<float> frames) noexcept override;
  bool is_paused() const noexcept override { return !transport_->playing; }

private:
  /// Where the sound of files with these speakers goes.
  struct Outlet {
    SpeakerMix mix;
    StreamFeed* feed = nullptr;
  };

  struct Block {
    uint32_t seek_number = 0;  ///< Blocks from before a seek are thrown away.
    uint32_t listening_number = 0;
    int64_t first_frame = 0;  ///< Counts on through tracks and laps. Sound that is made anew keeps its count.
    size_t sample_count = 0;
    QueueDecoder::Place start;
    bool ends_queue = false;
    const Outlet* outlet = nullptr;  ///< Set if there are samples.
    std::array<float, 2048> samples{};
  };

  /// The old sound, while it fades over into the new.
  struct Tail {
    const Outlet* outlet = nullptr;
    size_t sample_count = 0;
    size_t played_samples = 0;
    std::array<float, 16384> samples{};
  };

  static constexpr size_t kAheadBlocks = 64;

  // Decoder thread.
  void decode_ahead();
  void follow_transport();
  void decode_block();
  const Outlet& outlet_for(const Speakers& speakers);

  // Audio thread.
  bool find_next_frame(uint32_t seek_number) noexcept;
  bool take_block() noexcept;
  void change_listening(uint32_t seek_number) noexcept;
  void mix_tail(std::span<float> frame) noexcept;
  size_t play_from_block(bool wants_sound, std::span<float> room) noexcept;
  void tell_place() noexcept;
  void reach_end() noexcept;

  const SoundLayout output_;
  const std::shared_ptr<Transport> transport_;
  const std::shared_ptr<OutputControls> controls_;
  const std::shared_ptr<FileFeeds> feeds_;
  SpscRing<Block> blocks_{2 * kAheadBlocks};  ///< With room for the old sound and the new.
  std::atomic<int64_t> heard_frame_{0};
  std::atomic<uint32_t> ready_listening_number_;  ///< Of the newest sound that can be changed to.
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();  ///< Of the decoder.

  QueueDecoder queue_;
  uint32_t decoded_seek_number_;
  uint32_t decoded_listening_number_;
  int64_t decoded_frame_ = 0;
  size_t blocks_since_jump_ = 0;
  std::map<int64_t, QueueDecoder::Place> recent_places_;  ///< Of those blocks, by their first frame.
  std::deque<Outlet> outlets_;                            ///< Only added to, since blocks point into it.

  Block playing_;
  size_t played_samples_ = 0;
  size_t played_frames_ = 0;
  uint32_t heard_seek_number_;
  uint32_t wanted_listening_number_;
  Tail tail_;
  bool has_begun_ = false;
  bool starved_ = true;
  SmoothGain gate_;

  std::optional<Worker> decoder_;
};

}  // namespace twiddle
