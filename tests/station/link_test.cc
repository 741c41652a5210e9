#include "clients/station/link/link.h"

#include "common/base/clock.h"
#include "tests/support/process.h"

namespace mirrorlab::station {
namespace {

/// How many samples a display that comes after 2,000 of them has within a second.
int SamplesReceived(const std::function<void(v1::LocalLink&)>& change) {
  LinkSender sender;
  v1::LinkMessage message;
  message.set_trial_number(1);
  for (int i = 0; i < 2000; ++i) message.add_samples()->set_t_ns(i);
  sender.Send(message, MonotonicNs());
  message.clear_samples();
  v1::LocalLink address = sender.address();
  change(address);
  LinkReceiver receiver;
  int count = 0;
  test::Eventually(
      [&] {
        for (const v1::LinkMessage& received : receiver.Receive(address, MonotonicNs()))
          count += received.samples_size();
        sender.Send(message, MonotonicNs());
        return count >= 2000;
      },
      1);
  return count;
}

TEST(LinkTest, ALateDisplayGetsTheTrialSoFar) {
  EXPECT_EQ(SamplesReceived([](v1::LocalLink&) {}), 2000);
}

TEST(LinkTest, NothingGoesToAWrongSecretOrToAnotherMachinesDisplay) {
  EXPECT_EQ(SamplesReceived([](v1::LocalLink& address) { address.mutable_secret()->back() = '!'; }), 0);
  EXPECT_EQ(SamplesReceived([](v1::LocalLink& address) { address.set_machine("another"); }), 0);
}

}  // namespace
}  // namespace mirrorlab::station
