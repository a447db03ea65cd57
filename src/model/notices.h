#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace twiddle {

/// A message for the user, with perhaps one thing to do about it.
struct Notice {
  std::string text;
  bool is_trouble = false;  ///< Trouble stays until it is dismissed.
  std::string action_label;
  std::function<void()> action;
  std::chrono::steady_clock::time_point posted = std::chrono::steady_clock::now();
};

class Notices {
public:
  void post(Notice notice) {
    std::erase_if(notices_, [&](const Notice& other) { return other.text == notice.text; });
    notices_.push_back(std::move(notice));
  }

  void inform(std::string text) { post({.text = std::move(text)}); }
  void complain(std::string text) { post({.text = std::move(text), .is_trouble = true}); }

  /// Runs `action`, and shows what it throws. Returns whether it went well.
  template <class Action>
  bool attempt(const Action& action) {
    try {
      action();
      return true;
    } catch (const std::exception& error) {
      complain(error.what());
      return false;
    }
  }

  void dismiss(size_t index) { notices_.erase(notices_.begin() + index); }

  /// Those that have not run out, oldest first.
  const std::vector<Notice>& current() {
    std::erase_if(notices_, [](const Notice& notice) {
      const auto reading_time =
          std::chrono::milliseconds(3000 + 60 * notice.text.size() + (notice.action ? 10000 : 0));
      return !notice.is_trouble && std::chrono::steady_clock::now() - notice.posted > reading_time;
    });
    return notices_;
  }

private:
  std::vector<Notice> notices_;
};

}  // namespace twiddle
