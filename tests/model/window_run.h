#pragma once

#include <gtest/gtest.h>

#include <thread>

#include "model/workspace.h"
#include "support/fake_backend.h"
#include "support/scratch.h"

namespace twiddle::test {

/// One run of the window, with no display: it sends the commands that the controls would.
class WindowRun {
public:
  explicit WindowRun(const Scratch& files, const SystemClient::Options& service = {})
      : workspace({.settings_path = files.path("config/settings.toml"),
                   .devices = devices,
                   .service = service,
                   .data_path = files.path()}) {
    workspace.update();
  }

  template <class Part>
  const Part& part() {
    return *workspace.link<Part>();
  }

  template <class Part, class Result, class... Parameters, class... Arguments>
  void send(Result (Part::*command)(Parameters...), const Arguments&... arguments) {
    workspace.link<Part>().send(command, arguments...);
    workspace.update();
    workspace.update();  // For the banners that follow from it.
  }

  /// With the microphone as its source.
  void start_in(View view) {
    workspace.link<Settings>().send(&Settings::override_for_this_run,
                                    [view](Preferences& preferences) { preferences.window.view = view; });
    workspace.start({.source = Source::kInput});
  }

  void add_band(double hz, double gain_db = -3) {
    send(&EqEditor::add_band, hz, gain_db);
    send(&EqEditor::end_gesture);
  }

  void save_as(const std::string& path) {
    send(&EqFiles::save_as);
    send(&Prompts::choose_file, path);
  }

  /// As the watchers do a moment after a change.
  void look_at_files() {
    workspace.link<EqEditor>().send([](EqEditor& editor) {
      for (size_t side = 0; side < EqEditor::kSides; ++side) editor.document(side).look_at_files();
    });
    workspace.update();
    workspace.update();
  }

  /// The title of the question or of the request for a file, or nothing.
  std::string prompt() {
    const Prompts& prompts = part<Prompts>();
    return prompts.question() != nullptr ? prompts.question()->title
           : prompts.file_request()      ? prompts.file_request()->title
                                         : "";
  }

  void answer(const std::string& label) {
    const Question* question = part<Prompts>().question();
    ASSERT_NE(question, nullptr);
    const size_t index =
        std::ranges::find(question->answers, label, &Question::Answer::label) - question->answers.begin();
    ASSERT_LT(index, question->answers.size()) << label;
    send(&Prompts::answer, index);
  }

  std::string banners() {
    std::string text;
    for (const Notice& notice : part<Notices>().current()) text += notice.text + '\n';
    return text;
  }

  void click_banner(const std::string& label) {
    const std::vector<Notice>& notices = part<Notices>().current();
    const auto found = std::ranges::find(notices, label, &Notice::action_label);
    ASSERT_NE(found, notices.end()) << label;
    send(&Notices::act_on, found->text);
  }

  const EqDocument& document(size_t side) { return part<EqEditor>().document(side); }

  std::vector<double> frequencies_hz(size_t side) {
    std::vector<double> list;
    for (const Band& band : document(side).preset().all<Band>()) list.push_back(band.frequency_hz);
    return list;
  }

  /// For what other threads do. Returns whether it came to hold.
  template <class Condition>
  bool await(const Condition& holds) {
    for (int tries = 0; tries < 2000; ++tries, std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
      workspace.update();
      if (holds()) return true;
    }
    return false;
  }

  void quit() {
    workspace.quit();
    EXPECT_TRUE(workspace.has_quit());
  }

  const std::shared_ptr<FakeBackend> devices = std::make_shared<FakeBackend>();
  Workspace workspace;
};

inline std::string bell(int hz) {
  return "Filter: ON PK Fc " + std::to_string(hz) + " Hz Gain -3 dB Q 1\n";
}

using Hz = std::vector<double>;

}  // namespace twiddle::test
