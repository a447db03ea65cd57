#include "service/service_rig.h"

namespace twiddle::test {
namespace {

using SystemClients = ServiceRig;
using Standing = SystemClient::Standing;

bool comes_to(const SystemClient& client, Standing standing) {
  return eventually([&] { return client.standing() == standing; });
}

TEST_F(SystemClients, NoticeAServiceThatEndsOrStartsLater) {
  service_.stop();
  EXPECT_TRUE(comes_to(*client_, Standing::kOff));
  SystemClient late(service_.client_options());
  EXPECT_TRUE(late.await_first_answer(10));
  EXPECT_FALSE(late.status());
  service_.start();
  EXPECT_TRUE(comes_to(*client_, Standing::kOn));
  EXPECT_TRUE(comes_to(late, Standing::kOn));
  EXPECT_EQ(client_->take_problem() + late.take_problem(), "");
}

TEST_F(SystemClients, AFirstCurveHoldsFromTheFirstSampleButReplacesNone) {
  for (const int gain_db : {-20, -3}) {
    client_->turn_off();
    EXPECT_EQ(client_->standing(), Standing::kOff);
    ASSERT_TRUE(eventually([&] { return !system_.has_insert(); }));
    client_->turn_on(gain_curve(gain_db), false);
    EXPECT_NE(client_->standing(), Standing::kOff);
    ASSERT_TRUE(comes_to(*client_, Standing::kOn));
    EXPECT_NEAR(system_.play({1, 1})[0], 0.1, 1e-4);
    EXPECT_TRUE(client_->status()->has_own_curve);
    EXPECT_EQ(client_->status()->is_curve_mine, gain_db == -20);
  }
  EXPECT_EQ(client_->take_problem(), "");
}

TEST_F(SystemClients, QuickSwitchingEndsAsTheLastCommandSays) {
  for (int round = 0; round < 3; ++round) {
    client_->turn_off();
    client_->turn_on({}, false);
  }
  client_->set_curve("speakers", gain_curve(-5));
  EXPECT_TRUE(comes_to(*client_, Standing::kOn));
  EXPECT_TRUE(plays_at(-5));
  EXPECT_EQ(client_->take_problem(), "");
}

TEST_F(SystemClients, AServiceForOneRunEndsWithItsClientButOneThatRanBeforeStays) {
  client_->turn_on({}, true);
  client_.emplace(service_.client_options());
  pause_seconds(0.1);
  EXPECT_TRUE(system_.has_insert());
  service_.stop();
  ASSERT_TRUE(comes_to(*client_, Standing::kOff));
  client_->turn_on({}, true);
  ASSERT_TRUE(comes_to(*client_, Standing::kOn));
  client_.reset();
  EXPECT_TRUE(eventually([&] { return !system_.has_insert(); }));
}

TEST(SystemClient, AFailedStartIsTold) {
  const Scratch files;
  SystemClient client(
      {.socket_path = files.path("s"), .launch = [] { throw std::runtime_error("no room"); }});
  client.turn_on({}, false);
  EXPECT_TRUE(comes_to(client, Standing::kOff));
  EXPECT_EQ(client.take_problem(), "no room");
}

TEST_F(SystemClients, ADragIsAlwaysMineAndItsEndArrivesEvenIfTheClientGoes) {
  SystemClient other(service_.client_options());
  for (int step = 0; step <= 200; ++step) {
    const uint64_t number = client_->status()->curve_number;
    other.set_curve("speakers", gain_curve(0));
    client_->set_curve("speakers", gain_curve(-1 - step % 40));
    const SystemStatus status = *client_->status();
    EXPECT_NE(status.curve_number, number);
    EXPECT_EQ(status.is_curve_mine, status.curve != gain_curve(0));
    if (status.is_curve_mine) {
      EXPECT_EQ(status.curve, gain_curve(-1 - step % 40));
    }
  }
  other.set_bypassed(true);
  ASSERT_TRUE(shows([](const SystemStatus& status) { return status.bypassed; }));
  client_->set_curve("speakers", gain_curve(-50));
  client_.reset();
  EXPECT_TRUE(shows(other, [](const SystemStatus& status) {
    return status.curve == gain_curve(-50) && !status.is_curve_mine;
  }));
}

TEST_F(SystemClients, AnAuditionIsNeverStoredAndEndsWithItsConnection) {
  client_->set_curve("speakers", gain_curve(-5));
  client_->audition(Preset{.steps = {Preamp{.gain_db = -30}}});
  EXPECT_TRUE(plays_at(-30));
  EXPECT_EQ(client_->status()->curve, gain_curve(-5));
  client_.reset();
  EXPECT_TRUE(plays_at(-5));
  restart();
  EXPECT_NEAR(system_.gain_db(), -5, kToleranceDb);
}

TEST_F(SystemClients, AListenerGetsTheSoundBeforeAndAfterTheCurve) {
  client_->set_curve("speakers", gain_curve(-20));
  ASSERT_TRUE(plays_at(-20));
  std::atomic<float> ratio = 0;
  SystemClient::Options options = service_.client_options();
  options.on_sound = [&](const SoundLayout& layout, std::span<const float> before,
                         std::span<const float> after) {
    EXPECT_EQ(layout, SoundLayout());
    ratio = after.back() / before.back();
  };
  SystemClient listener(options);
  listener.set_listening(true);
  EXPECT_TRUE(eventually([&] {
    system_.play(std::vector<float>(4800, 0.5));
    return ratio != 0;
  }));
  EXPECT_NEAR(ratio, 0.1, 1e-4);
}

}  // namespace
}  // namespace twiddle::test
