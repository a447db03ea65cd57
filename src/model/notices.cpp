#include "model/notices.h"

#include <algorithm>
#include <utility>

namespace twiddle {
namespace {

bool expires(const Notice& notice) {
  return !notice.is_trouble && !notice.stays;
}

Notice::Clock::time_point read_by(const Notice& notice) {
  return notice.posted +
         std::chrono::milliseconds(3000 + 60 * notice.text.size() + (notice.action ? 10000 : 0));
}

}  // namespace

void Notices::post(Notice notice) {
  dismiss(notice.text);
  notices_.push_back(std::move(notice));
}

void Notices::keep(const std::string& topic, std::optional<Notice> notice) {
  std::string& shown = topic_texts_[topic];
  const std::string wanted = notice ? notice->text : "";
  if (shown == wanted) return;
  dismiss(std::exchange(shown, wanted));
  if (notice) post(std::move(*notice));
}

void Notices::offer(const std::string& topic, Notice notice) {
  notice.stays = true;
  keep(topic, std::nullopt);
  keep(topic, std::move(notice));
}

void Notices::dismiss(const std::string& text) {
  std::erase_if(notices_, [&](const Notice& notice) { return notice.text == text; });
}

void Notices::act_on(const std::string& text) {
  const auto found = std::ranges::find(notices_, text, &Notice::text);
  if (found == notices_.end() || !found->action) return;
  const std::function<void()> action = found->action;
  notices_.erase(found);
  action();
}

void Notices::expire(Notice::Clock::time_point now) {
  std::erase_if(notices_, [&](const Notice& notice) { return expires(notice) && now >= read_by(notice); });
}

std::optional<Notice::Clock::time_point> Notices::next_expiry() const {
  std::optional<Notice::Clock::time_point> soonest;
  for (const Notice& notice : notices_) {
    if (expires(notice)) soonest = std::min(read_by(notice), soonest.value_or(read_by(notice)));
  }
  return soonest;
}

}  // namespace twiddle
