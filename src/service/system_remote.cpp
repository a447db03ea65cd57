#include "service/system_remote.h"

namespace twiddle {
namespace {

/// Nothing at the deadline, or at the end of the connection.
std::optional<protocol::Reply> next_reply(ServiceLink& link, const Deadline& deadline) {
  while (!deadline.has_passed()) {
    std::optional<protocol::Reply> reply = link.receive();
    if (reply || link.has_ended()) return reply;
    pollfd source = link.source();
    ::poll(&source, 1, deadline.milliseconds_left());
  }
  return std::nullopt;
}

}  // namespace

void SystemRemote::ask(protocol::Request request) {
  await_answers();
  link_.send(std::move(request));
  ++asked_count_;
  await_answers();
}

SystemSettings SystemRemote::settings() {
  ask(protocol::GetSettings{});
  return parse_system_settings(settings_text_).settings;
}

const SystemStatus& SystemRemote::await(const std::function<bool(const SystemStatus&)>& condition,
                                        double seconds) {
  await_answers();
  for (const Deadline deadline(seconds); !condition(status_->status) && listen(deadline);) {
  }
  return status_->status;
}

void SystemRemote::await_answers() {
  for (const Deadline deadline(ServiceLink::kPatienceSeconds);
       !status_ || status_->answered_count < asked_count_;) {
    if (!listen(deadline)) throw std::runtime_error(link_.silence_problem());
  }
}

bool SystemRemote::listen(const Deadline& deadline) {
  std::optional<protocol::Reply> reply = next_reply(link_, deadline);
  if (link_.is_other_version()) throw std::runtime_error(protocol::kOtherVersionProblem);
  if (link_.has_ended()) throw std::runtime_error("the background equalizer has just ended.");
  if (!reply) return false;
  if (const auto* refusal = std::get_if<protocol::Refusal>(&*reply))
    throw std::runtime_error(refusal->reason);
  if (auto* status = std::get_if<protocol::Status>(&*reply)) status_ = std::move(*status);
  if (auto* settings = std::get_if<protocol::Settings>(&*reply)) settings_text_ = std::move(settings->text);
  return true;
}

void SystemRemote::turn_off() {
  link_.send(protocol::TurnOff{});
  const Deadline deadline(ServiceLink::kPatienceSeconds);
  while (const std::optional<protocol::Reply> reply = next_reply(link_, deadline)) {
    if (const auto* refusal = std::get_if<protocol::Refusal>(&*reply))
      throw std::runtime_error(refusal->reason);
  }
  if (!link_.has_ended()) throw std::runtime_error(link_.silence_problem());
}

}  // namespace twiddle
