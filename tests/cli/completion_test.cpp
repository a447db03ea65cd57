#include <gtest/gtest.h>

#include <sstream>

#include "support/process.h"

namespace twiddle::test {
namespace {

/// What is typed after "twiddle", and what the Tab key makes of its last word.
const std::vector<std::pair<std::string, std::string>> kCompletions{
    {"pit", "pitch"},
    {"son", "song.wav"},
    {"--vie", "--view"},
    {"--view tu", "tune"},
    {"song.wav --view eq", "equalize"},
    {"song.wav pit", "pit"},
    {"spectrum --wind", "--window"},
    {"spectrum --window ham", "hamming"},
    {"spectrum --window=ham", "--window=hamming"},
    {"spectrum --window son", "son"},
    {"spectrum --fft son", "son"},
    {"spectrum --demo son", "song.wav"},
    {"spectrum --instr", "--instr"},
    {"spectrogram -o son", "song.wav"},
    {"devices son", "son"},
    {"pitch --temperament son", "song.wav"},
    {"fit --target hou", "house"},
    {"eq song.wav --preset bass-b", "bass-boost"},
    {"eq song.wav --preset son", "song.wav"},
    {"response bass-b", "bass-boost"},
    {"system ex", "exclude"},
    {"system son", "son"},
    {"system bypass of", "off"},
    {"system bypass on of", "of"},
    {"system exclude son", "son"},
    {"system preset son", "song.wav"},
    {"system on --preset son", "song.wav"},
    {"system --output on preset spee", "speech"},
};

class Completion : public testing::Test {
protected:
  /// Runs `command` beside the shell's script, a sound, and the file "keys", which has a line for each case.
  void expect_completions(const std::string& shell, const std::string& key, const std::string& command) {
    files_.text("_twiddle", twiddle_alone({"--print", shell + "-completion"}).out);
    files_.text("song.wav", "");
    std::string keys;
    for (const auto& [typed, word] : kCompletions)
      keys.append("twiddle ").append(typed).append(key).append("\n");
    files_.text("keys", keys);
    const Outcome outcome = run({"env", "-C", files_.path(), "sh", "-c", command},
                                {{"HOME", files_.path()}, {"TERM", "dumb"}, {"INPUTRC", "/dev/null"}});
    std::istringstream results(read_bytes(files_.path("results")));
    for (const auto& [typed, word] : kCompletions) {
      std::string result;
      ASSERT_TRUE(std::getline(results, result)) << outcome.out << outcome.err;
      if (result == word + "=") result.pop_back();  // zsh goes on to the value.
      EXPECT_EQ(result, word) << typed;
    }
  }

  Scratch files_;
};

TEST_F(Completion, InBash) {
  files_.text("setup", R"(. ./_twiddle; twiddle() { echo "${@: -1}" >>results; })");
  expect_completions("bash", "\t", "bash --rcfile setup -i <keys");
}

TEST_F(Completion, InZsh) {
  files_.text(".zshrc", R"(fpath=(~ $fpath); autoload compinit; compinit -u -D; PS1=ready
                           twiddle() { print -r -- $@[-1] >>results })");
  // Its line editor needs a terminal.
  files_.text("typist", R"(zmodload zsh/zpty; zpty shell ZDOTDIR=$HOME zsh -d -i
                           zpty -r shell screen '*ready*'
                           while IFS= read -r line; do
                             zpty -w shell "$line"'; echo done$?'; zpty -r shell screen '*done0*ready*'
                           done <keys)");
  expect_completions("zsh", "\t", "zsh -f typist");
}

TEST_F(Completion, InFish) {
  // It lists looser matches too, which Tab takes only if no word starts with what was typed.
  files_.text("typist", R"(source _twiddle
                           while read line
                             set word (string split ' ' -- $line)[-1]
                             set offers (complete -C $line | string split -f1 \t | string match -- "$word*") $word
                             echo $offers[1] >>results
                           end <keys)");
  expect_completions("fish", "", "fish --no-config typist");
}

}  // namespace
}  // namespace twiddle::test
