#include "service/system_client.h"

#include <algorithm>
#include <utility>

#include "base/file_watcher.h"
#include "formats/presets/preset_writer.h"
#include "service/system_settings.h"

namespace twiddle {
namespace {

using protocol::Request;

constexpr double kLastWordsSeconds = 1;

/// So that live sound cannot hold up what is to be sent.
constexpr int kMostRepliesInOneTurn = 64;

template <class Kind>
bool is_a(const Request& request) {
  return std::holds_alternative<Kind>(request);
}

/// Whether `earlier` need not be sent any more.
bool supersedes(const Request& later, const Request& earlier) {
  if (later.index() != earlier.index()) return false;
  if (const auto* set = std::get_if<protocol::SetCurve>(&later))
    return set->output_key == std::get<protocol::SetCurve>(earlier).output_key;
  return is_a<protocol::Audition>(later) || is_a<protocol::SetBypassed>(later) ||
         is_a<protocol::SetListening>(later);
}

void foresee(const Request& request, SystemStatus& status) {
  if (const auto* set = std::get_if<protocol::SetCurve>(&request)) {
    const bool is_fallback = set->output_key == kFallbackKey;
    if (is_fallback ? status.has_own_curve : set->output_key != status.output_key()) return;
    status.curve = set->curve;
    status.has_own_curve = !is_fallback;
    status.is_curve_mine = true;
  } else if (const auto* bypass = std::get_if<protocol::SetBypassed>(&request)) {
    status.bypassed = bypass->bypassed;
  } else if (const auto* change = std::get_if<protocol::SetExcluded>(&request)) {
    change_exclusion(status.excluded, change->program, change->is_excluded, status.insert.programs);
  }
}

}  // namespace

SystemClient::SystemClient(Options options) : options_(std::move(options)) {
  has_first_answer_ = options_.socket_path.empty();
  if (!options_.socket_path.empty()) thread_ = std::thread([this] { run(); });
}

SystemClient::~SystemClient() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stop_deadline_.emplace(kLastWordsSeconds);
  }
  bell_.ring();
  thread_.join();
}

SystemClient::Standing SystemClient::standing() const {
  const std::lock_guard lock(mutex_);
  return standing_;
}

std::optional<SystemStatus> SystemClient::status() const {
  const std::lock_guard lock(mutex_);
  return shown_;
}

std::string SystemClient::take_problem() {
  const std::lock_guard lock(mutex_);
  return std::exchange(problem_, {});
}

bool SystemClient::await_first_answer(double seconds) {
  std::unique_lock lock(mutex_);
  return first_answer_.wait_for(lock, std::chrono::duration<double>(seconds),
                                [&] { return has_first_answer_; });
}

void SystemClient::turn_on(std::optional<SystemCurve> first_curve, bool for_this_run_only) {
  ask(protocol::TurnOn{std::move(first_curve), for_this_run_only});
}

void SystemClient::turn_off() {
  ask(protocol::TurnOff{});
}

void SystemClient::set_curve(const std::string& output_key, const SystemCurve& curve) {
  ask(protocol::SetCurve{.output_key = output_key, .curve = curve});
}

void SystemClient::forget_curve(const std::string& output_key) {
  ask(protocol::ForgetCurve{output_key});
}

void SystemClient::set_bypassed(bool bypassed) {
  ask(protocol::SetBypassed{bypassed});
}

void SystemClient::set_excluded(const std::string& program, bool excluded) {
  ask(protocol::SetExcluded{program, excluded});
}

void SystemClient::audition(std::optional<Preset> preset) {
  protocol::Audition request;
  if (preset) request.preset_text = *preset == Preset{} ? "" : preset_text(*preset);
  ask(std::move(request));
}

void SystemClient::set_listening(bool is_listening) {
  {
    const std::lock_guard lock(mutex_);
    if (std::exchange(is_listening_, is_listening) == is_listening) return;
  }
  ask(protocol::SetListening{is_listening});
}

void SystemClient::ask(Request request) {
  const std::lock_guard lock(mutex_);
  if (options_.socket_path.empty()) {
    if (is_a<protocol::TurnOn>(request)) complain("the background equalizer cannot be reached from here.");
    return;
  }
  std::erase_if(waiting_, [&](const Request& earlier) { return supersedes(request, earlier); });
  waiting_.push_back(std::move(request));
  refresh();
  bell_.ring();
}

void SystemClient::run() {
  std::optional<FileWatcher> announcements;
  try {
    announcements.emplace(std::vector{system_lock_path(options_.socket_path)}, [this] { bell_.ring(); });
  } catch (const std::runtime_error& error) {
    disconnect(error.what());
  }
  while (true) {
    try {
      if (link_) receive_replies();
      if (announcements && announcements->take_change()) may_connect_ = true;
      if (!link_) connect();
      if (link_) send_waiting();
    } catch (const std::exception& error) {
      disconnect(error.what());
    }
    tell_news();
    std::optional<Deadline> deadline = answer_deadline_;
    {
      const std::lock_guard lock(mutex_);
      const bool is_done = waiting_.empty() && unanswered_.empty();
      if (stop_deadline_ && (is_done || stop_deadline_->has_passed())) return;
      if (stop_deadline_) deadline = stop_deadline_;
    }
    bell_.sleep(link_ ? std::vector{link_->source()} : std::vector<pollfd>{}, deadline);
  }
}

void SystemClient::connect() {
  std::unique_lock lock(mutex_);
  if (std::exchange(may_connect_, false) || std::ranges::any_of(waiting_, &is_a<protocol::TurnOff>))
    link_ = ServiceLink::open(options_.socket_path);
  if (!link_) {
    // With no service, only what follows a TurnOn has anywhere to go.
    waiting_.erase(waiting_.begin(), std::ranges::find_if(waiting_, &is_a<protocol::TurnOn>));
    has_first_answer_ = true;
    refresh();
    if (waiting_.empty()) return;
    lock.unlock();
    link_ = ServiceLink::open_or_launch(options_.socket_path, options_.launch);
    lock.lock();
  }
  answer_deadline_.emplace(ServiceLink::kPatienceSeconds);
  if (is_listening_) waiting_.emplace_front(protocol::SetListening{true});
}

void SystemClient::receive_replies() {
  for (int count = 0; count < kMostRepliesInOneTurn; ++count) {
    std::optional<protocol::Reply> reply = link_->receive();
    if (!reply) break;
    take(std::move(*reply));
  }
  if (link_->has_ended()) {
    disconnect("");
  } else if (answer_deadline_ && answer_deadline_->has_passed()) {
    answer_deadline_.reset();  // The link stays, for a service that was only stopped.
    const std::lock_guard lock(mutex_);
    std::erase_if(waiting_, &is_a<protocol::TurnOn>);
    complain(link_->silence_problem());
    refresh();
  }
}

void SystemClient::take(protocol::Reply reply) {
  if (const auto* sound = std::get_if<protocol::Sound>(&reply)) {
    if (options_.on_sound) options_.on_sound(sound->layout, sound->before, sound->after);
    return;
  }
  const std::lock_guard lock(mutex_);
  if (std::holds_alternative<protocol::Hello>(reply)) {
    is_greeted_ = true;
    if (link_->is_other_version()) {
      complain(protocol::kOtherVersionProblem);
      has_first_answer_ = true;
      answer_deadline_.reset();
    }
  } else if (const auto* refusal = std::get_if<protocol::Refusal>(&reply)) {
    complain(refusal->reason);
  } else if (auto* news = std::get_if<protocol::Status>(&reply)) {
    for (; answered_count_ < news->answered_count && !unanswered_.empty(); ++answered_count_)
      unanswered_.pop_front();
    if (unanswered_.empty()) answer_deadline_.reset();
    if (const std::string& problem = news->status.settings_problem;
        !problem.empty() && (!received_ || received_->settings_problem != problem))
      complain(problem);
    received_ = std::move(news->status);
    has_looked_for_output_ =
        has_looked_for_output_ || received_->insert.standing != InsertState::Standing::kStarting;
    has_first_answer_ = true;
  }
  refresh();
}

/// Only once all before it is answered, so that a drag never queues up.
void SystemClient::send_waiting() {
  const std::lock_guard lock(mutex_);
  const bool is_ending = std::ranges::any_of(unanswered_, &is_a<protocol::TurnOff>);
  if (!is_greeted_ || is_ending || (!unanswered_.empty() && !stop_deadline_)) return;
  while (!waiting_.empty()) {
    Request request = std::move(waiting_.front());
    waiting_.pop_front();
    const bool ends_it = is_a<protocol::TurnOff>(request);
    if (link_->is_other_version() && !ends_it) {
      if (is_a<protocol::TurnOn>(request)) complain(protocol::kOtherVersionProblem);
      continue;
    }
    try {
      link_->send(request);
      unanswered_.push_back(std::move(request));
      answer_deadline_.emplace(ServiceLink::kPatienceSeconds);
    } catch (const std::runtime_error& too_long) {
      complain(too_long.what());
    }
    if (ends_it) break;
  }
  refresh();
}

void SystemClient::disconnect(const std::string& problem) {
  const std::lock_guard lock(mutex_);
  const bool was_turned_off = std::ranges::any_of(unanswered_, &is_a<protocol::TurnOff>);
  if (!problem.empty()) {
    complain(problem);
  } else if (standing_ == Standing::kStarting && !was_turned_off && problem_.empty()) {
    complain("the background equalizer ended as it started.");
  }
  if (!was_turned_off) waiting_.clear();
  // Another may have taken its place. But one that turned us away would do so again.
  may_connect_ = may_connect_ || (received_ && problem.empty());
  link_.reset();
  is_greeted_ = false;
  answered_count_ = 0;
  answer_deadline_.reset();
  unanswered_.clear();
  received_.reset();
  has_looked_for_output_ = false;
  has_first_answer_ = true;
  refresh();
}

void SystemClient::tell_news() {
  first_answer_.notify_all();
  {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(has_news_, false) || stop_deadline_) return;
  }
  if (options_.on_news) options_.on_news();
}

void SystemClient::complain(const std::string& problem) {
  problem_ = problem;
  has_news_ = true;
}

void SystemClient::refresh() {
  Standing standing = !received_               ? Standing::kOff
                      : has_looked_for_output_ ? Standing::kOn
                                               : Standing::kStarting;
  std::optional<SystemStatus> status = received_;
  for (const std::deque<Request>* requests : {&unanswered_, &waiting_}) {
    for (const Request& request : *requests) {
      if (is_a<protocol::TurnOff>(request)) standing = Standing::kOff;
      if (is_a<protocol::TurnOn>(request) && standing == Standing::kOff) standing = Standing::kStarting;
      if (status) foresee(request, *status);
    }
  }
  if (standing != Standing::kOn) status.reset();
  if (status) {  // The service's own number knows nothing of what is foreseen, nor of the service before it.
    const bool is_same = shown_ && shown_->curve == status->curve &&
                         shown_->output_key() == status->output_key() &&
                         shown_->has_own_curve == status->has_own_curve;
    status->curve_number = is_same ? curve_number_ : ++curve_number_;
  }
  has_news_ = has_news_ || standing != standing_ || status != shown_;
  standing_ = standing;
  shown_ = std::move(status);
}

}  // namespace twiddle
