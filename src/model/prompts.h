#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace twiddle {

struct FileRequest {
  std::string title;
  bool saves = false;
  std::vector<std::string> extensions;  ///< A saved name that has none of them gets the first.
  std::filesystem::path suggestion;     ///< A name to save under, perhaps with its folder.

  /// It may throw. Replacing is already agreed.
  std::function<void(const std::filesystem::path&)> on_chosen;
};

struct Question {
  struct Answer {
    std::string label;
    std::function<void()> action;  ///< It may throw.
  };

  std::string title;
  std::string text;
  std::vector<Answer> answers;  ///< The suggested one first. Cancel is added.
};

/// What the model asks of the user. The window shows each as a dialog, questions before a file request.
class Prompts {
public:
  /// It waits for its turn. One that is waiting already is not asked twice.
  void ask(Question question);
  const Question* question() const { return questions_.empty() ? nullptr : &questions_.front(); }

  /// Differs for every question that is shown.
  uint64_t question_number() const { return answered_count_; }

  /// With no index, Cancel. Throws what the answer throws.
  void answer(std::optional<size_t> index);

  void ask_for_file(FileRequest request);
  const std::optional<FileRequest>& file_request() const { return file_request_; }
  uint64_t file_request_number() const { return file_request_count_; }

  /// Asks first if that would replace a file; Cancel then goes back to the request.
  void choose_file(const std::filesystem::path& path);
  void cancel_file_request() { file_request_.reset(); }

private:
  void hand_over(const std::filesystem::path& path);

  std::deque<Question> questions_;
  uint64_t answered_count_ = 0;
  std::optional<FileRequest> file_request_;
  uint64_t file_request_count_ = 0;
};

}  // namespace twiddle
