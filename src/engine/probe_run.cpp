#include "engine/probe_run.h"

#include <fmt/core.h>

namespace twiddle {
namespace {

using ProbeStage = ProbeState::Stage;

/// A busy computer may be this late. The output's is also how long a stop takes to be heard, and the meter
/// moves four times within the input's.
constexpr double kProbeOutputBufferSeconds = 0.2;
constexpr double kProbeInputBufferSeconds = 0.3;

/// Far more than a sleeping device and the longest equalizer need.
constexpr double kLongestOpeningSeconds = 15;

std::string broken_off_message(Direction direction, const StreamInfo& info) {
  return fmt::format("the {} \"{}\" stopped while measuring. Check that it is connected, and measure again.",
                     direction_name(direction), info.device_name);
}

void require_channel(const char* kind, size_t wanted, Direction direction, const StreamInfo& info) {
  const size_t count = info.format.channels;
  if (wanted < count) return;
  throw std::runtime_error(fmt::format(
      "the {} \"{}\" has no {} {}. Choose {}, or another {}.", direction_name(direction), info.device_name,
      kind, wanted + 1, count == 1 ? "1" : fmt::format("from 1 to {}", count), direction_name(direction)));
}

}  // namespace

class ProbeRun::Listener final : public AudioCallback {
public:
  Listener(std::shared_ptr<ProbeRun> run, std::shared_ptr<AudioCallback> analysis)
      : run_(std::move(run)), analysis_(std::move(analysis)) {}

  void process(std::span<const float> in, std::span<float> out) noexcept override {
    if (ProbeFlow* flow = run_->ready_flow_) flow->record(in);
    analysis_->process(in, out);
  }

  void note_dropout() noexcept override {
    if (ProbeFlow* flow = run_->ready_flow_) flow->note_dropout();
    analysis_->note_dropout();
  }

private:
  const std::shared_ptr<ProbeRun> run_;
  const std::shared_ptr<AudioCallback> analysis_;
};

class ProbeRun::Player final : public AudioCallback {
public:
  /// With no run, it is silent.
  explicit Player(std::shared_ptr<ProbeRun> run) : run_(std::move(run)) {}

  void process(std::span<const float> /*in*/, std::span<float> out) noexcept override {
    std::ranges::fill(out, 0.0F);
    if (ProbeFlow* ready = flow()) ready->play(out);
  }

  void note_dropout() noexcept override {
    if (ProbeFlow* ready = flow()) ready->note_dropout();
  }

private:
  ProbeFlow* flow() const noexcept { return run_ ? run_->ready_flow_.load() : nullptr; }

  const std::shared_ptr<ProbeRun> run_;
};

ProbeRun::ProbeRun(Probe probe, const Route& route, std::shared_ptr<Wakeup> news)
    : probe_(std::move(probe)),
      input_device_(route.input_device),
      output_device_(route.output_device),
      news_(std::move(news)) {}

StreamRequest ProbeRun::request(Direction direction) const {
  if (direction == Direction::kInput)
    return {.device = input_device_, .buffer_seconds = kProbeInputBufferSeconds, .is_pinned = true};
  return {.device = probe_.takes_system_path ? std::string(kVirtualOutputId) : output_device_,
          .buffer_seconds = kProbeOutputBufferSeconds,
          .is_pinned = true,
          .may_be_ours = probe_.takes_system_path};
}

void ProbeRun::connect(Direction direction, const StreamInfo& info) {
  const std::lock_guard lock(mutex_);
  std::optional<StreamInfo>& stream = direction == Direction::kInput ? input_ : output_;
  if (stream) {
    if (direction == Direction::kOutput) is_output_running_ = false;
    throw std::runtime_error(broken_off_message(direction, *stream));
  }
  stream = info;
  if (direction == Direction::kOutput) return;
  require_channel("channel", probe_.input_channel, direction, info);
  state_.input_name = info.device_name;
  begin_when_ready();
}

std::shared_ptr<AudioCallback> ProbeRun::connect_input(const StreamInfo& info,
                                                       std::shared_ptr<AudioCallback> analysis) {
  try {
    connect(Direction::kInput, info);
  } catch (const std::exception& error) {
    fail(error.what());
    return analysis;
  }
  return std::make_shared<Listener>(shared_from_this(), std::move(analysis));
}

std::shared_ptr<AudioCallback> ProbeRun::connect_output(const StreamInfo& info, const DeviceSearch& search) {
  try {
    connect(Direction::kOutput, info);
    if (is_under_way()) prepare_sound(info, search);
  } catch (const std::exception& error) {
    fail(error.what());
    return std::make_shared<Player>(nullptr);
  }
  return std::make_shared<Player>(shared_from_this());
}

void ProbeRun::prepare_sound(const StreamInfo& info, const DeviceSearch& search) {
  const Device& heard = find_device(search.devices, Direction::kOutput,
                                    probe_.takes_system_path ? output_device_ : info.device_id);
  require_channel("speaker", probe_.speaker, Direction::kOutput,
                  {.device_name = heard.name, .format = info.format});
  ProbeSound sound = render_probe(probe_, info.format, heard.name_with_port());

  const std::lock_guard lock(mutex_);
  heard_output_id_ = heard.id;
  state_.output_name = heard.name_with_port();
  state_.speaker_name = info.format.speakers[probe_.speaker];
  if (const std::string trouble = trouble_with_system_path(search); !trouble.empty())
    throw std::runtime_error(trouble);
  sound_ = std::move(sound);
  begin_when_ready();
}

void ProbeRun::begin_when_ready() {
  if (!is_going() || !input_ || !output_ || !sound_) return;
  flow_ = std::make_unique<ProbeFlow>(probe_, std::move(*sound_), *input_, *output_, news_);
  ready_flow_ = flow_.get();
}

void ProbeRun::watch(const StreamStatus& input, const StreamStatus& output, const DeviceSearch* search,
                     double now_seconds) {
  const std::lock_guard lock(mutex_);
  is_output_running_ = output.state == StreamStatus::State::kRunning;
  if (!is_going()) return;
  if (flow_ && flow_->is_complete()) return finish();
  if (flow_ && flow_->has_begun() && state_.stage == ProbeStage::kOpening) {
    state_.stage = ProbeStage::kPlaying;
    news_->ring();
  }
  for (const std::string& trouble :
       {trouble_with(Direction::kOutput, output), trouble_with(Direction::kInput, input),
        search != nullptr ? trouble_with_system_path(*search) : "", trouble_with_time(now_seconds)}) {
    if (!trouble.empty()) return end(ProbeStage::kFailed, trouble);
  }
}

std::string ProbeRun::trouble_with(Direction direction, const StreamStatus& status) const {
  const bool may_be_waking =
      status.state == StreamStatus::State::kStalled && state_.stage == ProbeStage::kOpening;
  if (!status.is_in_trouble() || may_be_waking) return {};
  if (status.has_run) return broken_off_message(direction, status.info);
  if (direction == Direction::kOutput && probe_.takes_system_path &&
      status.state == StreamStatus::State::kNoDevice)
    return "the computer's equalizer is off. Turn it on, or measure without it.";
  return status.problem;
}

std::string ProbeRun::trouble_with_system_path(const DeviceSearch& search) const {
  if (!probe_.takes_system_path || heard_output_id_.empty() || search.equalized_output_id.empty() ||
      search.equalized_output_id == heard_output_id_)
    return {};
  return fmt::format(
      "the computer's equalizer plays on another output than \"{}\". Make that the default, and measure "
      "again.",
      state_.output_name);
}

std::string ProbeRun::trouble_with_time(double now_seconds) {
  if (flow_ && flow_->is_overdue()) {
    return fmt::format("the output \"{}\" does not keep up. Close busy programs, and measure again.",
                       state_.output_name);
  }
  if (!opening_since_seconds_) opening_since_seconds_ = now_seconds;
  if (state_.stage != ProbeStage::kOpening || now_seconds < *opening_since_seconds_ + kLongestOpeningSeconds)
    return {};
  return "the sound devices do not answer. Choose others, or restart the sound server.";
}

void ProbeRun::finish() {
  if (!input_) return;
  ProbeRecording recording = flow_->take_recording();
  recording.input_id = input_->device_id;
  recording.input_name = state_.input_name;
  recording.output_id = heard_output_id_;
  recording.output_name = state_.output_name;
  state_.recording = std::make_shared<const ProbeRecording>(std::move(recording));
  state_.share_done = 1;
  end(ProbeStage::kDone);
}

void ProbeRun::end(ProbeStage stage, std::string problem) {
  state_.stage = stage;
  state_.problem = std::move(problem);
  if (flow_) flow_->fade_out();
  news_->ring();
}

void ProbeRun::stop() {
  const std::lock_guard lock(mutex_);
  state_ = {};
  end(ProbeStage::kIdle);
}

void ProbeRun::fail(std::string problem) {
  const std::lock_guard lock(mutex_);
  if (is_going()) end(ProbeStage::kFailed, std::move(problem));
}

bool ProbeRun::is_going() const {
  return state_.stage == ProbeStage::kOpening || state_.stage == ProbeStage::kPlaying;
}

bool ProbeRun::is_under_way() const {
  const std::lock_guard lock(mutex_);
  return is_going();
}

bool ProbeRun::needs_devices() const {
  const std::lock_guard lock(mutex_);
  return is_going() || (flow_ && is_output_running_ && !flow_->is_quiet());
}

ProbeState ProbeRun::state() const {
  const std::lock_guard lock(mutex_);
  ProbeState state = state_;
  if (state.stage == ProbeStage::kPlaying) state.share_done = flow_->share_done();
  return state;
}

}  // namespace twiddle
