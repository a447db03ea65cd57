#include <map>
#include <random>
#include <set>

#include "model/window_run.h"

// Every edit, inside or outside, adds a band at a frequency of its own. So the oracle needs no parser: a
// curve is its set of frequencies, and a file is the numbers that follow "Fc ".
namespace twiddle::test {
namespace {

using Marks = std::set<int>;

Marks marks_in(const std::string& text) {
  Marks marks;
  for (size_t at = text.find("Fc "); at != std::string::npos; at = text.find("Fc ", at + 1))
    marks.insert(std::atoi(&text[at + 3]));
  return marks;
}

Marks marks_shown(WindowRun& run, size_t side) {
  const Hz list = run.frequencies_hz(side);
  return {list.begin(), list.end()};
}

class RandomUser {
public:
  explicit RandomUser(unsigned seed) : random_(seed) {
    for (const char* name : {"one.txt", "two.txt"}) paths_.push_back(files_.text(name, bell(next_hz_++)));
    paths_.push_back(files_.path("three.txt"));
    run_.emplace(files_);
  }

  void step() {
    const std::array curves{marks_shown(*run_, 0), marks_shown(*run_, 1)};
    const std::map<std::string, std::string> before = file_texts();
    const size_t side = run_->part<EqEditor>().side();
    for (const auto& [path, text] : before) was_in_a_file_.insert(marks_in(text));
    gave_up_curve_.reset();
    gave_up_files_.clear();
    act(side);
    answer_prompts(side);

    for (size_t s = 0; s < curves.size(); ++s) {
      check_curve(curves[s], s);
      seen_[s].merge(marks_shown(*run_, s));
    }
    for (const auto& [path, text] : before) check_file(path, text, side);
  }

private:
  size_t pick(size_t count) { return random_() % count; }

  std::map<std::string, std::string> file_texts() const {
    std::map<std::string, std::string> texts;
    for (const std::string& path : paths_) {
      if (std::filesystem::exists(path)) texts[path] = read_bytes(path);
    }
    return texts;
  }

  void act(size_t side) {
    const std::string& path = paths_[pick(paths_.size())];
    switch (pick(13)) {
      case 0:
      case 1: gave_up_curve_ = side; return run_->add_band(next_hz_++);
      case 2: gave_up_curve_ = side; return run_->send(&EqEditor::undo);
      case 3: gave_up_curve_ = side; return run_->send(&EqEditor::redo);
      case 4: return run_->send(&EqEditor::choose_side, 1 - side);
      case 5:
      case 6: return run_->send(&EqFiles::save);
      case 7: return run_->send(&EqFiles::save_as);
      case 8: named_[side].insert(path); return run_->send(&EqFiles::open_file, path);
      case 9: return change_outside(path);
      case 10: return take_file();
      case 11: return run_->look_at_files();
      default:
        run_->quit();
        run_.reset();
        if (pick(2) == 0) change_outside(path);
        run_.emplace(files_);
        for (size_t s = 0; s < EqEditor::kSides; ++s) check_honesty(s);
    }
  }

  void change_outside(const std::string& path) {
    gave_up_files_.insert(path);
    const std::string name = std::filesystem::path(path).filename();
    const std::string text = std::filesystem::exists(path) ? read_bytes(path) : "";
    const int mark = next_hz_++;
    switch (pick(6)) {
      case 0: std::filesystem::remove(path); break;
      case 1: files_.text(name, text + "Filter: ON ?? Fc " + std::to_string(mark) + " Hz\n"); break;
      case 2: files_.text(name, bell(mark)); break;
      case 3: files_.text(name, text + "# note " + std::to_string(mark) + "\n"); break;
      default: files_.text(name, text + bell(mark));
    }
  }

  void take_file() {
    for (const Notice& notice : std::vector(run_->part<Notices>().current())) {
      if (notice.action_label != "Take the file's") continue;
      gave_up_curve_ = notice.text.find("(curve A)") != std::string::npos ? 0 : 1;
      return run_->send(&Notices::act_on, notice.text);
    }
  }

  void answer_prompts(size_t side) {
    std::string chosen = run_->document(side).path();
    while (!run_->prompt().empty()) {
      const Question* question = run_->part<Prompts>().question();
      if (question == nullptr) {
        chosen = paths_[pick(paths_.size())];
        named_[side].insert(chosen);
        pick(5) == 0 ? run_->send(&Prompts::cancel_file_request) : run_->send(&Prompts::choose_file, chosen);
        continue;
      }
      const size_t index = pick(question->answers.size() + 1);
      const std::string label = index < question->answers.size() ? question->answers[index].label : "";
      if (label == "Don't save") gave_up_curve_ = side;
      if (label.starts_with("Replace")) gave_up_files_.insert(chosen);
      run_->send(&Prompts::answer, label.empty() ? std::nullopt : std::optional(index));
    }
  }

  /// A curve leaves its side only by the user's hand, or if it stands on the other side or stood in a file.
  void check_curve(const Marks& curve, size_t side) {
    if (gave_up_curve_ == side || curve.empty() || curve == marks_shown(*run_, 0) ||
        curve == marks_shown(*run_, 1))
      return;
    for (const auto& [path, text] : file_texts()) was_in_a_file_.insert(marks_in(text));
    EXPECT_TRUE(was_in_a_file_.contains(curve)) << "the curve of side " << side << " is lost";
  }

  /// With no question, only a file that this side was given changes. It keeps its notes, and loses no band
  /// that the side never showed.
  void check_file(const std::string& path, const std::string& before, size_t side) {
    if (gave_up_files_.contains(path)) return;
    const std::string after = read_bytes(path);
    if (after == before) return;
    EXPECT_TRUE(named_[side].contains(path)) << path << " is another side's";
    for (const int mark : marks_in(before))
      EXPECT_TRUE(marks_in(after).contains(mark) || seen_[side].contains(mark)) << path << " lost " << mark;
    for (size_t at = before.find("# note"); at != std::string::npos; at = before.find("# note", at + 1))
      EXPECT_CONTAINS(after, before.substr(at, before.find('\n', at) - at));
  }

  void check_honesty(size_t side) {
    const EqDocument& document = run_->document(side);
    if (document.is_unsaved() || document.path().empty()) return;
    EXPECT_EQ(marks_shown(*run_, side), marks_in(read_bytes(document.path()))) << "it claims to be saved";
  }

  std::mt19937 random_;
  Scratch files_;
  std::vector<std::string> paths_;
  std::optional<WindowRun> run_;
  int next_hz_ = 100;
  std::set<Marks> was_in_a_file_;
  std::array<Marks, 2> seen_;
  std::array<std::set<std::string>, 2> named_;
  std::optional<size_t> gave_up_curve_;
  std::set<std::string> gave_up_files_;
};

TEST(RandomUse, NoCurveAndNoFileIsLostWithoutAQuestion) {
  for (unsigned seed = 1; seed <= 16; ++seed) {
    RandomUser user(seed);
    for (int step = 0; step < 80; ++step) {
      user.step();
      ASSERT_FALSE(HasFailure()) << "seed " << seed << ", step " << step;
    }
  }
}

TEST(RandomUse, SeveralWindowsLoseNoBand) {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    std::mt19937 random(seed);
    const Scratch files;
    std::array<std::optional<WindowRun>, 3> runs;
    Marks added;
    for (int step = 0; step < 40; ++step) {
      std::optional<WindowRun>& run = runs[random() % runs.size()];
      if (!run) run.emplace(files);
      switch (random() % 6) {
        case 0:
          run->quit();
          run.reset();
          break;
        case 1: run->send(&EqEditor::choose_side, random() % 2); break;
        case 2:
        case 3: run->workspace.save_settings(); break;
        default: run->add_band(100 + step); added.insert(100 + step);
      }
    }
    for (std::optional<WindowRun>& run : runs) {
      if (run) run->quit();
    }
    WindowRun last(files);
    Marks found = marks_shown(last, 0);
    found.merge(marks_shown(last, 1));
    for (const StoredCurve& spare : last.part<EqFiles>().spares()) found.merge(marks_in(spare.preset_text));
    EXPECT_EQ(found, added) << "seed " << seed;
  }
}

}  // namespace
}  // namespace twiddle::test
