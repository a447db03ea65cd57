#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "service/system_client.h"
#include "service/system_service.h"
#include "support/scratch.h"

namespace twiddle::test {

inline InsertOutput fake_output(const std::string& key, const std::string& name, SoundLayout layout = {}) {
  return {.key = key, .name = name, .device_id = key, .layout = std::move(layout)};
}

/// A sound server in memory, with the outputs "speakers" and "phones". The test is its audio thread. It must
/// outlive its inserts.
class FakeSystem {
public:
  InsertFactory factory() {
    return
        [this](SystemInsert::Options options) { return std::make_unique<Insert>(*this, std::move(options)); };
  }

  /// Makes that output the default, and plugs it in if it is new. With none, there is no output to play on.
  void play_on(const std::optional<InsertOutput>& output) {
    const std::lock_guard changing(change_mutex_);
    default_ = output;
    if (output && std::ranges::count(outputs_, output->key, &InsertOutput::key) == 0)
      outputs_.push_back(*output);
    connect();
  }

  void set_programs(std::vector<InsertProgram> programs) {
    const std::lock_guard changing(change_mutex_);
    {
      const std::lock_guard lock(mutex_);
      programs_ = std::move(programs);
    }
    if (options_) options_->on_news();
  }

  bool has_insert() const {
    const std::lock_guard changing(change_mutex_);
    return options_.has_value();
  }

  std::vector<std::string> excluded() const {
    const std::lock_guard lock(mutex_);
    return excluded_;
  }

  /// Interleaved frames, as the output gets them.
  std::vector<float> play(std::vector<float> frames) {
    const std::lock_guard changing(change_mutex_);
    if (processor_) processor_->process(frames);
    return frames;
  }

  /// Plays 0.1 s of 1 kHz, and measures the second half on the first channel.
  double gain_db() {
    constexpr size_t kFrames = 4800;
    constexpr double kLevel = 0.1;
    const SoundLayout layout = default_ ? default_->layout : SoundLayout();
    std::vector<float> frames(kFrames * layout.channels);
    for (size_t i = 0; i < frames.size(); ++i) {
      const size_t frame = i / layout.channels;
      frames[i] = static_cast<float>(kLevel * std::sin(2 * std::numbers::pi * 1000 * frame / layout.rate_hz));
    }
    frames = play(std::move(frames));
    double energy = 0;
    for (size_t frame = kFrames / 2; frame < kFrames; ++frame)
      energy += std::pow(frames[frame * layout.channels], 2);
    return 10 * std::log10(energy / (kLevel * kLevel * kFrames / 4));
  }

  std::atomic<int> delay_report_count = 0;

private:
  class Insert final : public SystemInsert {
  public:
    Insert(FakeSystem& system, Options options) : system_(system) {
      const std::lock_guard changing(system_.change_mutex_);
      Insert::set_excluded(options.excluded);
      system_.options_ = std::move(options);
      system_.connect();
    }

    ~Insert() override {
      const std::lock_guard changing(system_.change_mutex_);
      system_.options_.reset();
      system_.processor_.reset();
    }

    InsertState state() const override {
      const std::lock_guard lock(system_.mutex_);
      InsertState state = system_.state_;
      state.programs = system_.programs_;
      for (InsertProgram& program : state.programs)
        program.is_equalized = !program.is_among(system_.excluded_);
      return state;
    }

    void set_excluded(std::vector<std::string> names) override {
      const std::lock_guard lock(system_.mutex_);
      system_.excluded_ = std::move(names);
    }

    void report_delay() override { ++system_.delay_report_count; }

  private:
    FakeSystem& system_;
  };

  void connect() {
    if (!options_) return;
    processor_ = default_ ? options_->connect(*default_) : nullptr;
    {
      const std::lock_guard lock(mutex_);
      state_ = {.standing = default_ ? InsertState::Standing::kActive : InsertState::Standing::kNoOutput,
                .problem = default_ ? "" : "there is no output to play on. Plug one in.",
                .host = "PipeWire",
                .output = default_.value_or(InsertOutput{}),
                .outputs = outputs_};
    }
    options_->on_news();
  }

  mutable std::mutex change_mutex_;  ///< Guards these four, and is held while the service is called.
  std::vector<InsertOutput> outputs_{fake_output("speakers", "Speakers"),
                                     fake_output("phones", "Headphones")};
  std::optional<InsertOutput> default_ = outputs_[0];
  std::optional<SystemInsert::Options> options_;
  std::shared_ptr<InsertProcessor> processor_;

  mutable std::mutex mutex_;  ///< Guards what the service may ask for meanwhile.
  InsertState state_;
  std::vector<InsertProgram> programs_;
  std::vector<std::string> excluded_;
};

/// The service in this process, on a FakeSystem and in a folder of its own. It must outlive its clients.
class FakeService {
public:
  std::filesystem::path socket_path() const { return files.path("run/system.socket"); }
  std::filesystem::path settings_path() const { return files.path("config/system.toml"); }

  SystemService::Options options() {
    return {.socket_path = socket_path(), .settings_path = settings_path(), .make_insert = system.factory()};
  }

  /// As `twiddle system on` leaves it. One that runs is ended first.
  void start() { start(options()); }
  void start(SystemService::Options given) {
    const std::lock_guard lock(mutex_);
    service_.reset();
    service_.emplace(std::move(given));
  }

  void stop() {
    const std::lock_guard lock(mutex_);
    service_.reset();
  }

  /// For a client whose turn_on() starts this service.
  SystemClient::Options client_options() {
    return {.socket_path = socket_path(), .launch = [this] {
              SystemService::Options awaiting = options();
              awaiting.awaits_turn_on = true;
              start(std::move(awaiting));
            }};
  }

  Scratch files;
  FakeSystem system;

private:
  std::mutex mutex_;
  std::optional<SystemService> service_;
};

}  // namespace twiddle::test
