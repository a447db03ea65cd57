#include "service/system_service.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/local_socket.h"

namespace twiddle {
namespace {

constexpr double kTurnOnPatienceSeconds = 5;

/// A drag is saved when it ends, and now and then if it goes on.
constexpr double kQuietSaveSeconds = 0.5;
constexpr double kLastSaveSeconds = 10;

}  // namespace

SystemService::SystemService(Options options)
    : options_(std::move(options)),
      lock_(options_.socket_path),
      setup_(options_.settings_path, [this] { bell_.ring(); }),
      sound_(setup_, news_),
      relay_(news_, [this] {
        bell_.ring();
        return kUntilWoken;
      }) {
  if (options_.foreground_curve) setup_.set_curve({kFallbackKey, "", *options_.foreground_curve});
  listener_ = listen_at(options_.socket_path);
  if (options_.awaits_turn_on) {
    turn_on_deadline_.emplace(kTurnOnPatienceSeconds);
  } else {
    start_insert();
  }
  lock_->announce_service();
  thread_ = std::thread([this] { run(); });
}

SystemService::~SystemService() {
  is_ending_ = true;
  bell_.ring();
  thread_.join();
}

/// With `mutex_` free, since the insert may connect at once.
void SystemService::start_insert() {
  insert_ = options_.make_insert({.wanted_output = options_.wanted_output,
                                  .excluded = setup_.settings().excluded,
                                  .connect =
                                      [this](const InsertOutput& output) {
                                        std::unique_lock lock(mutex_);
                                        return sound_.connect(output, lock);
                                      },
                                  .on_news = [this] { bell_.ring(); }});
}

void SystemService::run() {
  while (!is_ending_) {
    try {
      step();
    } catch (const std::exception& error) {  // Such as no memory or no descriptor. The sound goes on.
      for (ServedClient& client : clients_) client.send(protocol::Refusal{error.what()});
    }
    std::vector<pollfd> sources{{listener_.get(), POLLIN, 0}};
    for (const ServedClient& client : clients_) sources.push_back(client.source());
    if (!is_ending_) bell_.sleep(std::move(sources), next_deadline());
  }
  finish();
}

std::optional<Deadline> SystemService::next_deadline() const {
  std::optional<Deadline> next;
  for (const std::optional<Deadline>& deadline :
       {turn_on_deadline_, quiet_save_deadline_, last_save_deadline_}) {
    if (deadline && (!next || *deadline < *next)) next = deadline;
  }
  return next;
}

void SystemService::step() {
  std::unique_lock lock(mutex_);
  accept_client();
  if (insert_) insert_state_ = insert_->state();
  sound_.judge_design(insert_state_);  // Before a request or a file brings the next curve.
  for (ServedClient& client : clients_) serve(client);
  drop_gone_clients();
  if (turn_on_deadline_ && turn_on_deadline_->has_passed()) is_ending_ = true;
  if (is_ending_) return;
  if (!insert_ && !turn_on_deadline_) {
    lock.unlock();
    start_insert();
    lock.lock();
    insert_state_ = insert_->state();
  }
  setup_.follow_files();
  update_sound();
  save_when_due();
  publish();
}

/// Clients see the end of their connection last, when the sound is back and another service may start.
void SystemService::finish() {
  if (options_.on_news) options_.on_news();
  std::error_code ignored;
  std::filesystem::remove(options_.socket_path, ignored);
  {
    const std::lock_guard lock(mutex_);
    try_to_save();
  }
  insert_.reset();
  lock_.reset();
  listener_ = FileDescriptor();
  clients_.clear();
}

void SystemService::accept_client() {
  FileDescriptor socket = accept_own_user(listener_);
  if (!socket) return;
  ServedClient client(std::move(socket), ++last_client_id_);
  if (clients_.size() == kMostClients) {
    const auto mute = std::ranges::find(clients_, false, &ServedClient::is_greeted);
    if (mute == clients_.end()) {
      client.send(protocol::Refusal{
          fmt::format("the background equalizer has {} clients, the limit. Close one.", kMostClients)});
      return;
    }
    clients_.erase(mute);
  }
  clients_.push_back(std::move(client));
}

/// One request a turn, so that no client keeps the others waiting.
void SystemService::serve(ServedClient& client) {
  try {
    if (const std::optional<protocol::Request> request = client.receive()) handle(client, *request);
  } catch (const std::exception& error) {
    client.send(protocol::Refusal{error.what()});
  }
}

void SystemService::drop_gone_clients() {
  clients_.remove_if([&](const ServedClient& client) {
    if (client.is_gone() && client.id() == sole_client_id_) is_ending_ = true;
    return client.is_gone();
  });
}

void SystemService::handle(ServedClient& client, const protocol::Request& request) {
  using namespace protocol;
  if (std::holds_alternative<TurnOff>(request)) {
    is_ending_ = true;
  } else if (const auto* turn_on = std::get_if<TurnOn>(&request)) {
    handle(client, *turn_on);
  } else if (const auto* set_curve = std::get_if<SetCurve>(&request)) {
    handle(client, *set_curve);
  } else if (const auto* forget = std::get_if<ForgetCurve>(&request)) {
    setup_.forget_curve(forget->output_key);
  } else if (const auto* bypass = std::get_if<SetBypassed>(&request)) {
    setup_.set_bypassed(bypass->bypassed);
  } else if (const auto* exclusion = std::get_if<SetExcluded>(&request)) {
    setup_.set_excluded(*exclusion, insert_state_.programs);
    if (insert_) insert_->set_excluded(setup_.settings().excluded);
  } else if (const auto* audition = std::get_if<Audition>(&request)) {
    handle(client, *audition);
  } else if (const auto* listening = std::get_if<SetListening>(&request)) {
    client.is_listening = listening->is_listening;
  } else if (std::holds_alternative<SaveSettings>(request)) {
    setup_.follow_files();
    setup_.save();
  } else if (std::holds_alternative<GetSettings>(request)) {
    client.send(Settings{system_settings_text(setup_.settings())});
  }
}

void SystemService::handle(ServedClient& client, const protocol::TurnOn& request) {
  if (!request.for_this_run_only) {
    sole_client_id_ = 0;
  } else if (turn_on_deadline_) {  // One that ran before is not this client's to end.
    sole_client_id_ = client.id();
  }
  turn_on_deadline_.reset();
  if (!request.first_curve) return;
  parse_whole_preset(request.first_curve->curve.preset_text, {});  // While it can still be refused.
  sound_.offer_first_curve(*request.first_curve, client.id());
}

void SystemService::handle(ServedClient& client, protocol::SetCurve request) {
  for (const InsertOutput& output : insert_state_.outputs) {
    if (output.key == request.output_key) request.output_name = output.name;
  }
  setup_.set_curve(request, client.id());
}

void SystemService::handle(ServedClient& client, const protocol::Audition& request) {
  if (!request.preset_text) {
    client.audition.reset();
    return;
  }
  client.audition =
      parse_whole_preset(*request.preset_text, setup_.open_curve(published_.output_key()).preset());
  for (ServedClient& other : clients_) {
    if (&other != &client) other.audition.reset();
  }
}

void SystemService::update_sound() {
  const auto soloist =
      std::ranges::find_if(clients_, [](const ServedClient& client) { return client.audition.has_value(); });
  const bool has_new_delay =
      sound_.update(insert_state_, soloist != clients_.end() ? soloist->audition : std::nullopt,
                    std::ranges::any_of(clients_, &ServedClient::is_listening));
  if (has_new_delay) insert_->report_delay();
}

void SystemService::save_when_due() {
  if (std::exchange(seen_change_count_, setup_.change_count()) != setup_.change_count()) {
    quiet_save_deadline_.emplace(kQuietSaveSeconds);
    if (!last_save_deadline_) last_save_deadline_.emplace(kLastSaveSeconds);
  }
  if (quiet_save_deadline_ && std::min(*quiet_save_deadline_, *last_save_deadline_).has_passed())
    try_to_save();
}

void SystemService::try_to_save() {
  quiet_save_deadline_.reset();
  last_save_deadline_.reset();
  try {
    setup_.follow_files();
    setup_.save();
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the status tells of it.
  }
}

SystemStatus SystemService::describe(uint64_t& author) {
  SystemStatus status{.insert = insert_state_,
                      .bypassed = setup_.settings().bypassed,
                      .excluded = setup_.settings().excluded,
                      .is_foreground = options_.foreground_curve.has_value(),
                      .settings_problem = setup_.problem()};
  author = sound_.describe(status);
  return status;
}

SystemStatus SystemService::status() {
  const std::lock_guard lock(mutex_);
  uint64_t author = 0;
  return describe(author);
}

void SystemService::publish() {
  uint64_t author = 0;
  SystemStatus status = describe(author);
  if (status != published_) {
    published_ = status;
    if (options_.on_news) options_.on_news();
  }
  for (ServedClient& client : clients_) {
    status.is_curve_mine = client.id() == author;
    client.tell(status);
  }
  if (std::ranges::none_of(clients_, &ServedClient::is_listening)) return;
  while (const std::optional<protocol::Sound> sound = sound_.overhear(status.output_key())) {
    for (ServedClient& client : clients_) client.pass_on(*sound);
  }
}

}  // namespace twiddle
