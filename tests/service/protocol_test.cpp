#include <sys/socket.h>

#include <random>

#include "base/local_socket.h"
#include "service/service_rig.h"

namespace twiddle::test {
namespace {

using SystemSocket = ServiceRig;

// As every version must spell them.
constexpr std::string_view kHelloOfVersion99{"\0\x63\0\0\0", 5};
constexpr std::string_view kTurnOffOfAnyVersion{"\1", 1};

protocol::Status full_status() {
  const InsertOutput output = fake_output("usb#jack", "Caf\xE9", {44100, default_speakers(6)});
  return {7,
          {.insert = {InsertState::Standing::kNoServer,
                      "problem",
                      "host",
                      output,
                      {output, {}},
                      {{"name", "binary", true, false}},
                      0.25,
                      3},
           .curve = {{"name", "/a/\xFF.txt", std::string("a\0b", 3), ShelfReading::kCentre, "digest", true},
                     Phase::kLinear,
                     false},
           .has_own_curve = true,
           .curve_number = uint64_t{1} << 40,
           .is_curve_mine = true,
           .curve_problem = "broken",
           .pickup_count = 2,
           .design = {true, "refusal", {"one", "two"}, 1.5, 0.125},
           .bypassed = true,
           .excluded = {"game"},
           .clip_count = 9,
           .is_foreground = true,
           .settings_problem = "damaged"}};
}

std::string next_message(MessageStream& stream) {
  std::optional<std::string> message;
  eventually([&] { return (message = stream.receive()) || stream.has_ended(); });
  return message.value_or("(none)");
}

bool is_hung_up_on(MessageStream& stream) {
  return eventually([&] {
    while (stream.receive()) {
    }
    return stream.has_ended();
  });
}

TEST(Protocol, EveryFieldComesThrough) {
  const protocol::Status sent = full_status();
  const auto got = std::get<protocol::Status>(protocol::decode_reply(encode(protocol::Reply(sent))));
  EXPECT_EQ(got.answered_count, sent.answered_count);
  EXPECT_EQ(got.status, sent.status);
  const auto turn_on = std::get<protocol::TurnOn>(
      protocol::decode_request(encode(protocol::Request(protocol::TurnOn{sent.status.curve, true}))));
  EXPECT_EQ(turn_on.first_curve, sent.status.curve);
  EXPECT_TRUE(turn_on.for_this_run_only);
}

TEST(Protocol, WhatIsCutShortIsRefusedAndWhatIsGarbledIsRefusedOrReadAsItStands) {
  const std::string whole = encode(protocol::Reply(full_status()));
  for (size_t size = 0; size < whole.size(); ++size)
    EXPECT_THROW(protocol::decode_reply(whole.substr(0, size)), std::runtime_error);
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes = whole;
    bytes[random() % bytes.size()] = static_cast<char>(random());
    const std::string error = error_from([&] { EXPECT_EQ(encode(protocol::decode_reply(bytes)), bytes); });
    EXPECT_TRUE(error.ends_with("no sense.") || error == "(nothing was thrown)") << error;
  }
}

TEST_F(SystemSocket, IsTheUsersAloneAtAPathOfAnyLengthAndHasOneService) {
  EXPECT_EQ(std::filesystem::status(files_.path("run")).permissions(), std::filesystem::perms::owner_all);
  EXPECT_THROW(SystemService{service_.options()}, AlreadyRunning);
  SystemService::Options options = service_.options();
  options.socket_path = files_.path(std::string(200, 'x') + "/system.socket");
  service_.start(options);
  EXPECT_TRUE(shows(SystemClient({options.socket_path}), &SystemStatus::is_active));

  std::filesystem::create_directory_symlink(files_.path("run"), files_.path("link"));
  options.socket_path = files_.path("link/system.socket");
  EXPECT_CONTAINS(error_from([&] { service_.start(options); }), "not a folder of your own");
}

TEST_F(SystemSocket, NonsenseEndsOnlyItsOwnConnection) {
  const std::string hello = std::string("\5\0\0\0", 4) + encode(protocol::Request(protocol::Hello{}));
  for (const std::string& bytes : {std::string("GET / HTTP/1.1\r\n\r\n"), std::string(4, '\0'), hello + hello,
                                   hello + std::string("\1\0\0\0\x7F", 5), std::string("\1\0\0\0\1", 5)}) {
    MessageStream stream(connect_to_own_user(service_.socket_path()));
    ASSERT_EQ(::write(stream.source().fd, bytes.data(), bytes.size()), static_cast<ssize_t>(bytes.size()));
    EXPECT_TRUE(is_hung_up_on(stream));
  }
  client_->set_curve("speakers", gain_curve(-5));
  EXPECT_TRUE(plays_at(-5));
}

TEST_F(SystemSocket, ClientsThatHangOrFloodKeepNobodyWaiting) {
  std::vector<FileDescriptor> mute(2 * SystemService::kMostClients);
  for (FileDescriptor& socket : mute) {
    socket = connect_to_own_user(service_.socket_path());
    ::send(socket.get(), "\xFF\0\0\0half", 8, MSG_NOSIGNAL);
  }
  ServiceLink deaf = *ServiceLink::open(service_.socket_path());
  deaf.send(protocol::SetListening{true});
  client_->set_curve("phones", text_curve("# " + std::string(50000, 'x') + "\nPreamp: 0 dB\n"));
  ServiceLink flood = *ServiceLink::open(service_.socket_path());
  EXPECT_TRUE(eventually([&] {
    for (int request = 0; request < 100; ++request) flood.send(protocol::GetSettings{});
    system_.gain_db();
    pollfd source = flood.source();
    ::poll(&source, 1, 0);
    return (source.revents & POLLHUP) != 0;
  }));
  for (int block = 0; block < 30; ++block) system_.gain_db();

  SystemClient late(service_.client_options());
  late.set_curve("speakers", gain_curve(-5));
  EXPECT_TRUE(plays_at(-5));
}

TEST_F(SystemSocket, OneClientTooManyIsToldSo) {
  std::vector<ServiceLink> links;
  while (links.size() + 1 < SystemService::kMostClients) {
    links.push_back(*ServiceLink::open(service_.socket_path()));
    ASSERT_TRUE(eventually([&] {
      const std::optional<protocol::Reply> reply = links.back().receive();
      return reply && std::holds_alternative<protocol::Status>(*reply);
    }));
  }
  SystemClient late(service_.client_options());
  EXPECT_CONTAINS(next_problem(late), "32 clients");
}

TEST_F(SystemSocket, AClientOfAnotherVersionIsToldSoAndCanStillTurnItOff) {
  MessageStream stream(connect_to_own_user(service_.socket_path()));
  stream.send(kHelloOfVersion99);
  stream.send("\x63 a request of its own");
  EXPECT_EQ(next_message(stream).size(), kHelloOfVersion99.size());
  EXPECT_CONTAINS(next_message(stream), "another version");
  EXPECT_TRUE(system_.has_insert());
  stream.send(kTurnOffOfAnyVersion);
  EXPECT_TRUE(is_hung_up_on(stream));
  EXPECT_FALSE(system_.has_insert());
}

TEST_F(SystemSocket, AServiceOfAnotherVersionIsToldOfAndCanStillBeTurnedOff) {
  const FileDescriptor listener = listen_at(files_.path("later"));
  SystemClient client({files_.path("later")});
  FileDescriptor socket;
  ASSERT_TRUE(eventually([&] { return static_cast<bool>(socket = accept_own_user(listener)); }));
  MessageStream stream(std::move(socket));
  stream.send(kHelloOfVersion99);
  stream.send("\x63 a reply of its own");
  EXPECT_CONTAINS(next_problem(client), "another version");
  EXPECT_EQ(client.standing(), SystemClient::Standing::kOff);
  client.set_bypassed(true);
  client.turn_off();
  EXPECT_EQ(next_message(stream).size(), kHelloOfVersion99.size());
  EXPECT_EQ(next_message(stream), kTurnOffOfAnyVersion);
}

}  // namespace
}  // namespace twiddle::test
