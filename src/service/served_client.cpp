#include "service/served_client.h"

namespace twiddle {
namespace {

/// Two thirds of a second of stereo.
constexpr size_t kMostUnsentSoundBytes = size_t{512} << 10;

/// A client that asks for more without reading is dropped.
constexpr size_t kMostUnsentBytes = size_t{2} << 20;

}  // namespace

ServedClient::ServedClient(FileDescriptor socket, uint64_t id) : stream_(std::move(socket)), id_(id) {
  send(protocol::Hello{});
}

std::optional<protocol::Request> ServedClient::receive() {
  if (is_dropped_) return std::nullopt;
  stream_.flush();
  try {
    if (const std::optional<std::string> message = stream_.receive()) return admit(*message);
  } catch (const std::runtime_error& nonsense) {
    send(protocol::Refusal{nonsense.what()});
    is_dropped_ = true;
  }
  return std::nullopt;
}

std::optional<protocol::Request> ServedClient::admit(const std::string& message) {
  if (greeting_ == Greeting::kOther) {
    if (message == encode(protocol::Request(protocol::TurnOff{}))) return protocol::TurnOff{};
    return std::nullopt;
  }
  protocol::Request request = protocol::decode_request(message);
  const auto* hello = std::get_if<protocol::Hello>(&request);
  if ((hello != nullptr) != (greeting_ == Greeting::kAwaited))
    throw std::runtime_error("a client must start with its version, and say it once.");
  if (hello == nullptr) {
    ++request_count_;
    return request;
  }
  greeting_ = hello->version == protocol::kVersion ? Greeting::kOurs : Greeting::kOther;
  if (!is_greeted()) send(protocol::Refusal{protocol::kOtherVersionProblem});
  return std::nullopt;
}

void ServedClient::send(protocol::Reply reply) {
  try {
    is_dropped_ = is_dropped_ || stream_.unsent_bytes() > kMostUnsentBytes;
    if (!is_dropped_) stream_.send(encode(std::move(reply)));
  } catch (const std::runtime_error& too_long) {
    stream_.send(encode(protocol::Reply(protocol::Refusal{too_long.what()})));
  }
}

void ServedClient::tell(const SystemStatus& status) {
  is_owed_status_ =
      is_greeted() && (!told_ || told_->answered_count != request_count_ || told_->status != status);
  if (!is_owed_status_ || stream_.unsent_bytes() > 0) return;
  told_ = {request_count_, status};
  is_owed_status_ = false;
  send(*told_);
}

void ServedClient::pass_on(const protocol::Sound& sound) {
  if (is_listening && !is_owed_status_ && stream_.unsent_bytes() < kMostUnsentSoundBytes) send(sound);
}

}  // namespace twiddle
