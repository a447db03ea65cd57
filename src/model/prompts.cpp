#include "model/prompts.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace twiddle {

void Prompts::ask(Question question) {
  if (std::ranges::count(questions_, question.text, &Question::text) == 0)
    questions_.push_back(std::move(question));
}

void Prompts::answer(std::optional<size_t> index) {
  if (questions_.empty()) return;
  const Question answered = std::move(questions_.front());
  questions_.pop_front();
  ++answered_count_;
  if (index) answered.answers.at(*index).action();
}

void Prompts::ask_for_file(FileRequest request) {
  file_request_ = std::move(request);
  ++file_request_count_;
}

void Prompts::choose_file(const std::filesystem::path& path) {
  if (!file_request_) return;
  std::error_code error;
  if (!file_request_->saves || !std::filesystem::exists(path, error)) return hand_over(path);
  ask({"Replace the file?",
       fmt::format("{} exists already. What it holds now would be lost.", path.string()),
       {{"Replace", [this, path, number = file_request_count_] {
           if (file_request_ && number == file_request_count_) hand_over(path);
         }}}});
}

void Prompts::hand_over(const std::filesystem::path& path) {
  std::exchange(file_request_, std::nullopt)->on_chosen(path);
}

}  // namespace twiddle
