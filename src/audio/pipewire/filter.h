#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "audio/pipewire/filter_cycle.h"
#include "audio/pipewire/library.h"
#include "audio/pipewire/routing.h"

namespace twiddle::pipewire {

/// Our output in the graph: a sink, and a stream that plays its sound into one real output within the same
/// cycle. That stream is passive, so both sleep while no program plays. For the loop's thread.
class Filter {
public:
  /// `ring` is called, also on the audio thread, when attend() has work to do. Throws std::runtime_error.
  Filter(pw_core* core, Sink sink, std::shared_ptr<InsertProcessor> processor, bool fades_in,
         std::function<void()> ring);
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;
  ~Filter();

  /// Once it is ready. Follows the graph's rate, reports the delay, and keeps the graph going until the sound
  /// has rung out.
  void attend();

  void fade_out() { cycle_.fade_out(); }
  bool is_silent() const { return cycle_.news().is_at_rest || cycle_.news().has_faded_out; }

  /// The server or the session manager has ended one of its halves.
  bool is_broken() const { return is_broken_; }

  /// Whether programs can play through it.
  bool is_ready(const Graph& graph) const;

  const Sink& sink() const { return sink_; }
  double rate_hz() const { return rate_hz_; }
  double delay_seconds() const { return delay_seconds_.value_or(0); }
  uint64_t dropouts() const { return cycle_.news().dropouts; }

private:
  struct Half {
    Filter* owner = nullptr;
    std::unique_ptr<pw_stream, void (*)(pw_stream*)> stream{nullptr, &pw_stream_destroy};
    spa_hook hook{};
    bool has_started = false;

    /// How far the sound is from the graph's end on this side.
    std::optional<spa_latency_info> latency;
  };

  void connect(pw_core* core, Half& half, pw_properties* properties, pw_direction direction, int flags);
  void take_latency(Half& half, const spa_pod* parameter);
  void pass_latency(const Half& from, const Half& to) const;
  void on_cycle() noexcept;

  const Sink sink_;
  const std::function<void()> ring_;
  FilterCycle cycle_;
  double rate_hz_;
  std::optional<double> delay_seconds_;  ///< Nothing is reported sooner: ports that come later would miss it.
  bool keeps_graph_going_ = false;
  bool is_broken_ = false;
  std::atomic<const spa_io_position*> position_{nullptr};
  std::atomic<bool> has_both_halves_{false};
  Half input_;
  Half output_;
};

}  // namespace twiddle::pipewire
