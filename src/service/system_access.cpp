#include "service/system_access.h"

#include <algorithm>

namespace twiddle {
namespace {

constexpr double kListingSeconds = 2;
constexpr double kDesignSeconds = 5;

/// An insert that wants an output which cannot exist lists the others, and leaves their sound alone.
std::vector<InsertOutput> list_present_outputs(const InsertFactory& make_insert) {
  const PollBell bell;
  const std::unique_ptr<SystemInsert> insert =
      make_insert({.wanted_output = std::string(1, '\0'),
                   .connect = [](const InsertOutput&) -> std::shared_ptr<InsertProcessor> {
                     throw std::runtime_error("it only lists the outputs");
                   },
                   .on_news = [&] { bell.ring(); }});
  for (const Deadline deadline(kListingSeconds); !deadline.has_passed(); bell.sleep({}, deadline)) {
    const InsertState state = insert->state();
    if (!state.outputs.empty() || state.standing != InsertState::Standing::kStarting) return state.outputs;
  }
  return {};
}

}  // namespace

SystemAccess::SystemAccess(const std::filesystem::path& socket_path,
                           const std::filesystem::path& settings_path, InsertFactory make_insert)
    : make_insert_(std::move(make_insert)) {
  try {
    lock_.emplace(socket_path);
  } catch (const AlreadyRunning&) {
    std::optional<ServiceLink> link = ServiceLink::open(socket_path);
    if (!link) throw;
    remote_.emplace(std::move(*link));
    return;
  }
  if (settings_path.empty())
    throw std::runtime_error("there is no place for the settings. Set HOME or XDG_CONFIG_HOME.");
  setup_.emplace(settings_path);
}

std::optional<SystemStatus> SystemAccess::status() {
  if (!remote_) return std::nullopt;
  return remote_->await([](const SystemStatus& status) { return !status.design.is_pending; }, kDesignSeconds);
}

SystemSettings SystemAccess::settings() {
  return remote_ ? remote_->settings() : setup_->settings();
}

std::string SystemAccess::settings_problem() {
  return remote_ ? status()->settings_problem : setup_->problem();
}

std::vector<KnownOutput> SystemAccess::outputs() {
  const std::optional<SystemStatus> running = status();
  std::vector<KnownOutput> known;
  const auto add = [&](KnownOutput output) {
    if (std::ranges::count(known, output.key, &KnownOutput::key) == 0) known.push_back(std::move(output));
  };
  if (running && running->is_active())
    add({running->output_key(), running->insert.output.name, running->insert.output});
  for (const InsertOutput& output : running ? running->insert.outputs : list_present_outputs(make_insert_))
    add({output.key, output.name, output});
  for (const auto& [key, remembered] : settings().curves) {
    if (key != kFallbackKey) add({key, remembered.output_name.empty() ? key : remembered.output_name});
  }
  return known;
}

KnownOutput SystemAccess::find_output(const std::string& query) {
  const std::vector<KnownOutput> known = outputs();
  std::vector<Device> devices;
  devices.reserve(known.size());
  for (const KnownOutput& output : known)
    devices.push_back({.direction = Direction::kOutput, .name = output.name, .id = output.key});
  make_names_unique(devices);
  return known[&find_device(devices, Direction::kOutput, query) - devices.data()];
}

void SystemAccess::set_curve(const protocol::SetCurve& change) {
  remote_ ? remote_->ask(change) : setup_->set_curve(change);
}

void SystemAccess::forget_curve(const std::string& output_key) {
  remote_ ? remote_->ask(protocol::ForgetCurve{output_key}) : setup_->forget_curve(output_key);
}

void SystemAccess::set_bypassed(bool bypassed) {
  remote_ ? remote_->ask(protocol::SetBypassed{bypassed}) : setup_->set_bypassed(bypassed);
}

void SystemAccess::set_excluded(const protocol::SetExcluded& change) {
  remote_ ? remote_->ask(change) : setup_->set_excluded(change);
}

void SystemAccess::save() {
  status();  // A curve that the designer is about to refuse is not to be kept.
  remote_ ? remote_->ask(protocol::SaveSettings{}) : setup_->save();
}

}  // namespace twiddle
