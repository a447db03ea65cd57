#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace twiddle {

/// A message for the user, with perhaps one thing to do about it. Its text is its identity.
struct Notice {
  using Clock = std::chrono::steady_clock;

  std::string text;
  bool is_trouble = false;  ///< Trouble stays until it is dismissed.
  std::string action_label;
  std::function<void()> action;
  bool stays = false;  ///< Though it is no trouble.
  Clock::time_point posted = Clock::now();
};

class Notices {
public:
  void post(Notice notice);
  void inform(std::string text) { post({.text = std::move(text)}); }
  void complain(std::string text) { post({.text = std::move(text), .is_trouble = true}); }

  /// For a state that lasts: posts the notice when the topic's text changes, and withdraws the one before.
  void keep(const std::string& topic, std::optional<Notice> notice);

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

  /// For an action that may be wanted much later. It stays until the next offer on its topic.
  void offer(const std::string& topic, Notice notice);

  void dismiss(const std::string& text);

  /// Dismisses the notice, and runs its action.
  void act_on(const std::string& text);

  /// Drops those that there has been time to read.
  void expire(Notice::Clock::time_point now);
  std::optional<Notice::Clock::time_point> next_expiry() const;

  /// Oldest first.
  const std::vector<Notice>& current() const { return notices_; }

private:
  std::vector<Notice> notices_;
  std::map<std::string, std::string> topic_texts_;
};

}  // namespace twiddle
