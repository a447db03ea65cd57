#pragma once

#include <gtest/gtest.h>

#include "formats/presets/preset_reader.h"
#include "store/eq_document.h"
#include "support/fake_insert.h"
#include "support/process.h"

namespace twiddle::test {

inline SystemCurve text_curve(const std::string& text) {
  return {.curve = {.name = "Typed", .preset_text = text, .is_unsaved = true}};
}

inline SystemCurve gain_curve(int gain_db) {
  return text_curve("Preamp: " + std::to_string(gain_db) + " dB\n");
}

inline SystemCurve file_curve(const std::filesystem::path& path) {
  EqDocument document;
  document.open(read_preset(path));
  return {document.stored()};
}

/// A service that runs, and a client that has found it.
class ServiceRig : public testing::Test {
protected:
  static constexpr double kToleranceDb = 0.01;

  void SetUp() override { restart(); }

  void restart() {
    client_.reset();
    service_.start();
    client_.emplace(service_.client_options());
    ASSERT_TRUE(shows([](const SystemStatus&) { return true; }));
  }

  bool plays_at(double gain_db) {
    return eventually([&] { return std::abs(service_.system.gain_db() - gain_db) < kToleranceDb; });
  }

  static bool shows(const SystemClient& client, const std::function<bool(const SystemStatus&)>& condition) {
    return eventually([&] {
      const std::optional<SystemStatus> status = client.status();
      return status && condition(*status);
    });
  }

  bool shows(const std::function<bool(const SystemStatus&)>& condition) { return shows(*client_, condition); }

  bool tells_of(const std::string& problem) {
    return shows(
        [&](const SystemStatus& status) { return status.curve_problem.find(problem) != std::string::npos; });
  }

  static std::string next_problem(SystemClient& client) {
    std::string problem;
    eventually([&] { return !(problem = client.take_problem()).empty(); });
    return problem;
  }

  FakeService service_;
  FakeSystem& system_ = service_.system;
  Scratch& files_ = service_.files;
  std::optional<SystemClient> client_;
};

}  // namespace twiddle::test
