#pragma once

#include <gtest/gtest.h>

#include "engine/engine.h"
#include "support/fake_backend.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {

/// An engine on fake devices.
class EngineRig : public testing::Test {
protected:
  using StreamState = StreamStatus::State;

  /// Looks only when the engine has news, so a change that it keeps quiet about fails the test.
  bool told(const std::function<bool(const EngineState&)>& condition) {
    while (!condition(engine_.state())) {
      if (!news_.sleep(10)) return false;
    }
    return true;
  }

  bool input_runs_on(const std::string& id) {
    return told([&](const EngineState& state) {
      return state.input.state == StreamState::kRunning && state.input.info.device_id == id &&
             devices_->is_open(id);
    });
  }

  bool output_runs_on(const std::string& id) {
    return told([&](const EngineState& state) {
      return state.output.state == StreamState::kRunning && state.output.info.device_id == id &&
             devices_->is_open(id);
    });
  }

  bool listen() {
    engine_.set_route({.source = Source::kInput});
    return input_runs_on("mic");
  }

  bool play(const std::string& file) {
    engine_.set_route({.source = Source::kFile, .file = file});
    return output_runs_on("speakers");
  }

  /// A stereo file that stands at `value`, so that each sample that is heard shows the gain.
  std::string steady_file(float value) const {
    return files_.sound("steady.wav", {std::vector<float>(2 * 96000, value), 48000, 2});
  }

  Scratch files_;
  Wakeup news_;
  std::shared_ptr<FakeBackend> devices_ = std::make_shared<FakeBackend>();
  Engine engine_{devices_, {.on_news = [this] { news_.ring(); }}};
};

inline float peak_of(std::span<const float> samples) {
  float peak = 0;
  for (const float sample : samples) peak = std::max(peak, std::abs(sample));
  return peak;
}

}  // namespace twiddle::test
