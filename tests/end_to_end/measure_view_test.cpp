#include <gtest/gtest.h>

#include <numeric>

#include "end_to_end/simulated_room.h"

namespace twiddle::test {
namespace {

/// Whole hertz from 40 to 200, about 1/12 octave apart.
std::vector<double> bass_frequencies_hz() {
  std::vector<double> hz(29);
  for (size_t i = 0; i < hz.size(); ++i) hz[i] = std::round(40 * std::exp2(i / 12.0));
  return hz;
}

/// The standard deviation over those.
double bass_spread_db(const std::function<double(double hz)>& level_db) {
  std::vector<double> levels_db = bass_frequencies_hz();
  std::ranges::transform(levels_db, levels_db.begin(), level_db);
  const double mean_db = std::reduce(levels_db.begin(), levels_db.end()) / levels_db.size();
  double squares = 0;
  for (const double level : levels_db) squares += std::pow(level - mean_db, 2);
  return std::sqrt(squares / levels_db.size());
}

double bass_spread_db(const std::vector<float>& response) {
  return bass_spread_db([&](double hz) { return decibels(std::abs(response_at(response, hz))); });
}

class MeasureView : public testing::Test {
protected:
  void TearDown() override { run({program(), "system", "off"}, rig_.environment); }

  void click(int x, int y) const {
    display_.xdotool({"mousemove", std::to_string(x), std::to_string(y), "sleep", "0.4", "mousedown", "1",
                      "sleep", "0.2", "mouseup", "1", "sleep", "0.4", "mousemove", "500", "24"});
  }

  /// The guide's last button is lit whenever it is the next thing to click.
  bool awaits_click(double seconds) const {
    return eventually([&] { return display_.picture().brightness(994, 744) > 120; }, seconds);
  }

  std::filesystem::path take_file(int number, const std::string& extension) const {
    std::error_code error;
    const std::filesystem::directory_iterator shelf(
        std::filesystem::path(rig_.environment.at("XDG_DATA_HOME")) / "twiddle/measurements", error);
    return shelf == end(shelf) ? "" : shelf->path() / ("take-" + std::to_string(number) + extension);
  }

  bool awaits_take(int number) const {
    return eventually([&] { return exists(take_file(number, ".toml")); }, 150);
  }

  SoundRig rig_{&set_up_pipewire};
  DisplayRig display_{rig_};
};

TEST_F(MeasureView, FourClicksMakeARoomFlatter) {
  const SimulatedRoom room(rig_, {});
  const auto window = rig_.start_twiddle({"--view", "measure"});
  display_.await_window();
  ASSERT_TRUE(awaits_click(10));
  click(850, 744);  // Check the level.
  ASSERT_TRUE(awaits_click(20));
  click(970, 744);  // Measure.
  ASSERT_TRUE(awaits_take(2)) << window->err();
  ASSERT_TRUE(awaits_click(20));
  click(970, 744);  // Use this correction.
  ASSERT_TRUE(eventually(
      [&] {
        return run({program(), "system", "status"}, rig_.environment).out.find("Correction of") !=
               std::string::npos;
      },
      20));
  ASSERT_TRUE(awaits_click(20));
  click(970, 744);  // Check.
  ASSERT_TRUE(awaits_take(6));
  for (const int before : {3, 5}) {
    EXPECT_LT(bass_spread_db(read_sound(take_file(before + 1, ".wav")).samples),
              0.6 * bass_spread_db(read_sound(take_file(before, ".wav")).samples));
  }
  display_.xdotool({"key", "--delay", "200", "ctrl+q"});
  ASSERT_EQ(window->wait(10), 0);

  // With the window gone, another program's tones tell what reaches the left speaker.
  std::vector<float> tones(size_t{30} * 48000);
  for (const double hz : bass_frequencies_hz()) tones = mixed(tones, sine(hz, -36, 30));
  const auto player = rig_.start({"paplay", "--latency-msec=300", rig_.files.sound("tones.wav", {tones})});
  const auto recorder = rig_.record();
  const std::vector<float> left = SimulatedRoom::Acoustics().left;
  double spread_db = INFINITY;
  EXPECT_TRUE(eventually(
      [&] {
        const std::vector<float> heard = SoundRig::samples_of(*recorder);
        if (heard.size() < 144000) return false;
        spread_db = bass_spread_db([&](double hz) {
          return tone_level_db(std::span(heard).last(96000), hz) + decibels(std::abs(response_at(left, hz)));
        });
        return spread_db < 0.6 * bass_spread_db(left);
      },
      20))
      << spread_db << " dB, from " << bass_spread_db(left);
}

TEST_F(MeasureView, EscapeSilencesASweep) {
  const SimulatedRoom room(rig_, {});
  const auto window = rig_.start_twiddle({"--view", "measure"});
  display_.await_window();
  const auto recorder = rig_.record();
  const auto has_sounded_for = [&](size_t frames) {
    const std::vector<float> heard = SoundRig::samples_of(*recorder);
    return heard.size() > frames && std::ranges::count(std::span(heard).last(frames), 0.0F) < 1000;
  };
  ASSERT_TRUE(awaits_click(10));
  click(970, 744);
  ASSERT_TRUE(eventually([&] { return has_sounded_for(96000); }, 40));  // Longer than the hiss.
  display_.xdotool({"key", "Escape"});
  EXPECT_TRUE(eventually([&] { return !has_sounded_for(4800); }, 2));
  EXPECT_TRUE(awaits_click(5));
  EXPECT_EQ(take_file(1, ".toml"), "");
}

}  // namespace
}  // namespace twiddle::test
