#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "service/system_status.h"

// What the service and its clients say, in a MessageStream. A message is its place in Request or Reply, in
// one byte, and then its fields. Each side starts with Hello.
namespace twiddle::protocol {

/// Raise it with any change here or in SystemStatus. Hello, TurnOff and Refusal must keep their places and
/// their fields, so that any version can end any other.
constexpr uint32_t kVersion = 1;

struct Hello {
  uint32_t version = kVersion;
};

/// The answer is the end of the connection, once the sound is back as it was.
struct TurnOff {};

struct TurnOn {
  std::optional<SystemCurve> first_curve;
  bool for_this_run_only = false;
};

struct SetCurve {
  std::string output_key;
  std::string output_name;  ///< Needed only if that output is neither present nor remembered.
  SystemCurve curve;
};

struct ForgetCurve {
  std::string output_key;
};

struct SetBypassed {
  bool bypassed = false;
};

struct SetExcluded {
  std::string program;
  bool is_excluded = false;
};

struct Audition {
  std::optional<std::string> preset_text;
};

struct SetListening {
  bool is_listening = false;
};

/// Now, and not soon.
struct SaveSettings {};
struct GetSettings {};

using Request = std::variant<Hello, TurnOff, TurnOn, SetCurve, ForgetCurve, SetBypassed, SetExcluded,
                             Audition, SetListening, SaveSettings, GetSettings>;

struct Refusal {
  std::string reason;
};

/// Sent after requests and after changes. One may stand for several.
struct Status {
  uint64_t answered_count = 0;  ///< Of this client's requests since its Hello.
  SystemStatus status;
};

struct Settings {
  std::string text;  ///< As in system.toml.
};

struct Sound {
  SoundLayout layout;
  std::vector<float> before;
  std::vector<float> after;
};

using Reply = std::variant<Hello, Refusal, Status, Settings, Sound>;

std::string encode(Request request);
std::string encode(Reply reply);

// Both throw std::runtime_error for nonsense.
Request decode_request(std::string_view bytes);
Reply decode_reply(std::string_view bytes);

/// For either side, when the other's version is not ours.
constexpr const char* kOtherVersionProblem =
    "another version of Twiddle runs in the background. End it with \"twiddle system off\", and turn it on "
    "again.";

}  // namespace twiddle::protocol
