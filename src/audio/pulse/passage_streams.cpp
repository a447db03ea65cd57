#include "audio/pulse/passage_streams.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace twiddle::pulse {
namespace {

/// What we ask of both sinks. Each block costs a wake-up here and several in the server.
constexpr double kBlockSeconds = 0.01;

/// A sink wakes a moment before its monitor, which misses the first block. So that one is the least there is.
constexpr double kWakingBlockSeconds = 0.0005;

/// The margin starts small, and each dropout shows that this machine needs more.
constexpr double kFirstMarginSeconds = 0.012;
constexpr double kMarginStepSeconds = 0.008;
constexpr double kLargestMarginSeconds = 0.06;

/// A step is given back over ten minutes of sound, so that one busy moment does not last all day.
constexpr double kMarginEasePerPeriodSeconds = kMarginStepSeconds * DriftController::kPeriodSeconds / 600;

/// We write when we have sound, so the server's requests would only wake us. This makes them rare.
constexpr double kRequestSeconds = 0.5;

constexpr int kSoundingsPerPeriod = 5;

/// Rides out the gap between two tracks.
constexpr double kLingerSeconds = 0.5;

/// A delay that has moved by less is no news.
constexpr double kLeastDelayNewsSeconds = 0.001;

using StreamPointer = std::unique_ptr<pa_stream, void (*)(pa_stream*)>;

/// libpulse allocates for each message; what we do to the sound does not.
class PassageStreams {
public:
  PassageStreams(const Sink& output, const InsertProcessor& processor, Flow& flow, Passage::Board& board,
                 const Bell& news)
      : output_(output),
        format_(output.output.layout),
        processor_(processor),
        flow_(flow),
        board_(board),
        news_(news) {}

  void run() {
    board_.thread_id = ::gettid();
    while (server_.is_connecting() && !board_.is_stopping) sleep();
    if (server_.is_ready() && open()) {
      while (has_both_streams() && !board_.is_stopping && !has_faded_out()) {
        attend();
        sleep();
      }
    }
    board_.has_ended = true;
    news_.ring();
  }

private:
  /// Sums over one period of the drift controller.
  struct Soundings {
    int count = 0;
    double ahead_seconds = 0;      ///< Until what was just written is heard.
    double most_sink_seconds = 0;  ///< The part of that which the output needs for itself.
  };

  void sleep() {
    server_.sleep(board_.bell.descriptor(), kUntilWoken);
    board_.bell.take();
  }

  size_t frame_bytes() const { return format_.channels * sizeof(float); }
  uint32_t bytes_in(double seconds) const { return format_.frames_in(seconds) * frame_bytes(); }

  StreamPointer new_stream(const char* name) const {
    const pa_sample_spec spec{PA_SAMPLE_FLOAT32NE, output_.format.rate_hz,
                              static_cast<uint8_t>(format_.channels)};
    const pa_channel_map map = output_.format.channel_map();
    const std::unique_ptr<pa_proplist, void (*)(pa_proplist*)> properties(pa_proplist_new(),
                                                                          &pa_proplist_free);
    pa_proplist_sets(properties.get(), kInsertProperty, "true");
    // Or it would share its remembered volume with Twiddle's player.
    pa_proplist_sets(properties.get(), "module-stream-restore.id", name);
    return {pa_stream_new_with_proplist(server_.context(), name, &spec, &map, properties.get()), &close};
  }

  static void close(pa_stream* stream) {
    pa_stream_disconnect(stream);
    pa_stream_unref(stream);
  }

  /// The server gives the output what is left of `tlength` after two requests. Playing starts with the
  /// margin, our block and the output's, to the nearest block.
  pa_buffer_attr playback_buffer() const {
    return {.maxlength = UINT32_MAX,
            .tlength = bytes_in(kBlockSeconds) + 2 * bytes_in(kRequestSeconds),
            .prebuf = bytes_in(margin_seconds_ + 1.5 * kBlockSeconds),
            .minreq = bytes_in(kRequestSeconds)};
  }

  pa_buffer_attr monitor_buffer(double block_seconds) const {
    return {.maxlength = UINT32_MAX, .fragsize = bytes_in(block_seconds)};
  }

  bool open() {
    playback_ = new_stream("Twiddle equalizer");
    monitor_ = new_stream("Twiddle equalizer's input");
    if (!playback_ || !monitor_) return false;
    pa_stream_set_underflow_callback(
        playback_.get(), [](pa_stream*, void* self) { static_cast<PassageStreams*>(self)->on_underflow(); },
        this);
    const int pinned = PA_STREAM_DONT_MOVE | PA_STREAM_START_CORKED | PA_STREAM_START_UNMUTED;
    const pa_buffer_attr playing = playback_buffer();
    const pa_buffer_attr recording = monitor_buffer(kWakingBlockSeconds);
    return pa_stream_connect_playback(playback_.get(), output_.name().c_str(), &playing,
                                      static_cast<pa_stream_flags_t>(pinned | PA_STREAM_NO_REMIX_CHANNELS),
                                      nullptr, nullptr) == 0 &&
           pa_stream_connect_record(monitor_.get(), (our_sink_ + ".monitor").c_str(), &recording,
                                    static_cast<pa_stream_flags_t>(pinned | PA_STREAM_EARLY_REQUESTS)) == 0;
  }

  bool has_both_streams() const {
    return PA_STREAM_IS_GOOD(pa_stream_get_state(playback_.get())) &&
           PA_STREAM_IS_GOOD(pa_stream_get_state(monitor_.get()));
  }

  bool has_faded_out() const {
    return !board_.is_wanted &&
           (!is_awake_ || flow_.silent_seconds() > board_.delay_seconds + 2 * kBlockSeconds);
  }

  void attend() {
    if (pa_stream_get_state(playback_.get()) != PA_STREAM_READY ||
        pa_stream_get_state(monitor_.get()) != PA_STREAM_READY)
      return;
    if (!board_.is_wanted) flow_.fade_out();
    pass_sound();
    const bool is_needed = board_.has_players || !processor_.is_at_rest();
    if (is_needed && !is_awake_) set_awake(true);
    if (!is_needed && is_awake_ && flow_.silent_seconds() > kLingerSeconds) set_awake(false);
    // A program that is moved into our sink while it wakes changes its rate behind the monitor's back.
    if (!board_.is_open && !is_switching_) {
      report_delay(margin_seconds_);
      board_.is_open = true;
      news_.ring();
    }
  }

  /// The order keeps our sink from running while nobody listens.
  void set_awake(bool is_awake) {
    const int rests = is_awake ? 0 : 1;
    const auto switch_sink = [&] {
      let_run(pa_context_suspend_sink_by_name(server_.context(), our_sink_.c_str(), rests, nullptr, nullptr));
    };
    if (!is_awake) switch_sink();
    let_run(pa_stream_cork(playback_.get(), rests, nullptr, nullptr));
    let_run(pa_stream_cork(monitor_.get(), rests, nullptr, nullptr));
    if (is_awake) {
      switch_sink();
    } else {
      let_run(pa_stream_flush(playback_.get(), nullptr, nullptr));
      tell_margin();
    }
    const pa_buffer_attr recording = monitor_buffer(is_awake ? kBlockSeconds : kWakingBlockSeconds);
    is_switching_ = true;
    let_run(pa_stream_set_buffer_attr(
        monitor_.get(), &recording,
        [](pa_stream*, int, void* self) { static_cast<PassageStreams*>(self)->is_switching_ = false; },
        this));
    is_awake_ = is_awake;
    flow_.forget_excess();
    soundings_ = {};
    bytes_since_sounding_ = 0;
    bytes_since_start_ = 0;
  }

  void pass_sound() {
    const void* data = nullptr;
    size_t size = 0;
    while (pa_stream_peek(monitor_.get(), &data, &size) == 0 && size > 0) {
      if (data != nullptr) play({static_cast<const float*>(data), size / sizeof(float)});
      pa_stream_drop(monitor_.get());
    }
    if (bytes_since_sounding_ >= bytes_in(DriftController::kPeriodSeconds / kSoundingsPerPeriod) &&
        !is_sounding_) {
      is_sounding_ = true;
      bytes_since_sounding_ = 0;
      let_run(pa_stream_update_timing_info(
          playback_.get(),
          [](pa_stream*, int succeeded, void* self) {
            static_cast<PassageStreams*>(self)->on_sounding(succeeded != 0);
          },
          this));
    }
  }

  /// In as few writes as can be, since each wakes two threads of the server.
  void play(std::span<const float> frames) {
    while (!frames.empty()) {
      size_t filled = 0;
      while (!frames.empty() && filled + 2 * piece_samples() <= outgoing_.size()) {
        const std::span piece = frames.first(std::min(frames.size(), piece_samples()));
        const std::span passed = flow_.pass(piece);
        std::ranges::copy(passed, outgoing_.begin() + filled);
        filled += passed.size();
        frames = frames.subspan(piece.size());
      }
      if (filled == 0 || pa_stream_is_suspended(playback_.get()) == 1) continue;
      pa_stream_write(playback_.get(), outgoing_.data(), filled * sizeof(float), nullptr, 0,
                      PA_SEEK_RELATIVE);
      bytes_since_sounding_ += filled * sizeof(float);
      bytes_since_start_ += filled * sizeof(float);
    }
  }

  size_t piece_samples() const { return Flow::kPieceFrames * format_.channels; }

  void on_sounding(bool has_succeeded) {
    is_sounding_ = false;
    const pa_timing_info* timing = has_succeeded ? pa_stream_get_timing_info(playback_.get()) : nullptr;
    if (timing == nullptr || timing->playing == 0 || timing->write_index_corrupt != 0 ||
        timing->read_index_corrupt != 0 || flow_.is_cutting())
      return;
    // libpulse has added what was written since we asked.
    const int64_t queued_bytes = timing->write_index - timing->read_index - bytes_since_sounding_;
    soundings_.ahead_seconds += static_cast<double>(queued_bytes) / bytes_in(1) + timing->sink_usec / 1e6;
    soundings_.most_sink_seconds =
        std::max({soundings_.most_sink_seconds, timing->sink_usec / 1e6, timing->configured_sink_usec / 1e6});
    if (++soundings_.count < kSoundingsPerPeriod) return;
    const double slack_seconds =
        soundings_.ahead_seconds / soundings_.count - soundings_.most_sink_seconds - kBlockSeconds;
    soundings_ = {};
    margin_seconds_ = std::max(margin_seconds_ - kMarginEasePerPeriodSeconds, kFirstMarginSeconds);
    flow_.steer(slack_seconds - margin_seconds_);
    if (!flow_.is_cutting()) report_delay(slack_seconds);
  }

  void report_delay(double slack_seconds) {
    const double seconds = std::max(slack_seconds + kBlockSeconds, 0.0) + flow_.delay_seconds();
    if (std::abs(seconds - board_.delay_seconds) < kLeastDelayNewsSeconds) return;
    board_.delay_seconds = seconds;
    news_.ring();
  }

  /// The server then waits until the queue holds the margin again.
  void on_underflow() {
    soundings_ = {};
    // One stall can bring several.
    if (!is_awake_ || std::exchange(bytes_since_start_, 0) < bytes_in(2 * kLargestMarginSeconds)) return;
    if (flow_.silent_seconds() == 0) ++board_.dropouts;
    margin_seconds_ = std::min(margin_seconds_ + kMarginStepSeconds, kLargestMarginSeconds);
    tell_margin();
    news_.ring();
  }

  void tell_margin() {
    const pa_buffer_attr buffer = playback_buffer();
    let_run(pa_stream_set_buffer_attr(playback_.get(), &buffer, nullptr, nullptr));
  }

  const Sink& output_;
  const StreamFormat format_;
  const InsertProcessor& processor_;
  Flow& flow_;
  Passage::Board& board_;
  const Bell& news_;
  const std::string our_sink_{kVirtualOutputId};
  std::vector<float> outgoing_ = std::vector<float>(10 * piece_samples());
  PulseConnection server_;
  StreamPointer playback_{nullptr, &close};
  StreamPointer monitor_{nullptr, &close};
  bool is_awake_ = false;
  bool is_switching_ = false;  ///< The server has yet to carry out set_awake().
  double margin_seconds_ = kFirstMarginSeconds;
  bool is_sounding_ = false;  ///< We have asked how full the queue is.
  Soundings soundings_;
  int64_t bytes_since_sounding_ = 0;
  int64_t bytes_since_start_ = 0;
};

}  // namespace

void run_passage_streams(const Sink& output, const InsertProcessor& processor, Flow& flow,
                         Passage::Board& board, const Bell& news) {
  PassageStreams(output, processor, flow, board, news).run();
}

}  // namespace twiddle::pulse
