#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

// What the workspace asks of the user. The window shows each as a dialog.
namespace twiddle {

struct FileRequest {
  std::string title;
  bool saves = false;
  std::vector<std::string> extensions;  ///< A saved name that has none of them gets the first.
  std::filesystem::path suggestion;     ///< A name to save under, perhaps with its folder.
  std::function<void(const std::filesystem::path&)>
      on_chosen;  ///< It may throw. Replacing is already agreed.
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

}  // namespace twiddle
