package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class ChargingTest extends Books {
  @Test
  void withNoConfigurationAnOfferStandsAgainstTheAddress() throws IOException {
    Charge charge = offer("a", "198.51.100.7");

    assertThat(charge.receiver()).isEqualTo("198.51.100.7");
    assertThat(charge.state()).isEqualTo(ChargeState.OFFERED);
    assertThat(charge.amount()).isEqualTo(new Money(129, "EUR"));
    assertThat(charges()).containsExactly(charge);
    assertThat(books().outbox().messages(null, null, 10)).isEmpty();
  }

  @Test
  void aReceiverIsChargedOnceForATrackHoweverTheAddressIsSpelled() throws IOException {
    offer("a", "2001:db8::1");
    offer("a", "Someone@Example.org");

    assertThat(transfer("a", "2001:0DB8:0:0:0:0:0:1").outcomes()).containsExactly(Outcome.REPEAT);
    assertThat(transfer("a", "someone@example.ORG").outcomes()).containsExactly(Outcome.REPEAT);
    assertThat(transfer("b", "2001:db8::1").outcomes()).containsExactly(Outcome.OFFERED);
  }

  @Test
  void aSubscriberIsChargedOnceAcrossAllTheirAddresses() throws IOException {
    subscribers(SUBSCRIBERS);

    assertThat(offer("a", "192.0.2.17").subscriberId()).isEqualTo("s2");
    for (String other : List.of("192.0.2.30", "2001:db8:2:5::9", "TWO@example.net")) {
      assertThat(transfer("a", other).outcomes()).containsExactly(Outcome.REPEAT);
    }
  }

  @Test
  void aReplayAfterTheSubscribersChangedAddsNoCharge() throws IOException {
    Match before = match("a", CAPTURED, 1, true, receiver("192.0.2.1"));
    Match after = match("b", CAPTURED, 1, true, receiver("192.0.2.1"));
    record(before);
    subscribers(SUBSCRIBERS);
    record(after);
    subscribers("id,ip,enrolled\ns1,,yes\ns9,192.0.2.1,yes\n");

    assertThat(record(before).outcomes()).containsExactly(Outcome.REPEAT);
    assertThat(record(after).outcomes()).containsExactly(Outcome.REPEAT);
  }

  @Test
  void writersThatRaceMakeOneCharge() throws Exception {
    List<Licensing> processes = List.of(books(), reopen(), reopen());
    List<Callable<Integer>> writers = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      Licensing process = processes.get(i % 3);
      Match match = match("a", CAPTURED, 1, true, receiver("192.0.2." + i / 6));
      writers.add(() -> process.record(match, Licensing.Notices.SEND).notices().size());
    }
    int notices = 0;
    try (ExecutorService pool = Executors.newFixedThreadPool(6)) {
      for (Future<Integer> done : pool.invokeAll(writers)) {
        notices += done.get();
      }
    }

    assertThat(notices).isEqualTo(10);
    assertThat(charges()).hasSize(10);
  }

  @Test
  void whatWasNotDeliveredCostsNothingAndMayStillBeDeliveredLater() throws IOException {
    Receiver to = receiver("192.0.2.1");

    assertThat(record(match("a", CAPTURED, 0.79, true, to)).outcomes())
        .containsExactly(Outcome.NOT_DELIVERED);
    assertThat(record(match("a", CAPTURED, Double.NaN, true, to)).outcomes())
        .containsExactly(Outcome.NOT_DELIVERED);
    assertThat(record(match("a", CAPTURED, 1, false, to)).outcomes())
        .containsExactly(Outcome.REFUSED);
    assertThat(transfer("removed", "192.0.2.1").outcomes()).containsExactly(Outcome.NO_TERMS);
    assertThat(charges()).isEmpty();
    assertThat(record(match("a", CAPTURED, 0.8, true, to)).outcomes())
        .containsExactly(Outcome.OFFERED);
  }

  @Test
  void anAddressThatFitsTwoSubscribersIsChargedToNeither() throws IOException {
    subscribers(SUBSCRIBERS + "s4,Subscriber Four,one@example.net,192.0.2.20,no,\n");

    assertThat(transfer("a", "192.0.2.20").outcomes()).containsExactly(Outcome.AMBIGUOUS_RECEIVER);
    assertThat(transfer("a", "one@example.net").outcomes())
        .containsExactly(Outcome.AMBIGUOUS_RECEIVER);
    assertThat(charges()).isEmpty();
  }

  @Test
  void aFixedAddressBelongsToWhoeverHadItAtTheTimeOfTheTransfer() throws IOException {
    subscribers(
        "id,ip,enrolled,ip_from,ip_until\nold,192.0.2.1,yes,,2025-03-01\nnew,192.0.2.1,yes,2025-03-01,\n");
    Instant february = Instant.parse("2025-02-28T23:59:59Z");

    assertThat(record(match("a", february, 1, true, receiver("192.0.2.1"))).notices())
        .extracting(Charge::subscriberId)
        .containsExactly("old");
    assertThat(offer("a", "192.0.2.1").subscriberId()).isEqualTo("new");
  }

  @Test
  void whoeverIsNotEnrolledLeavesNothingBehind() throws IOException {
    receivers = ReceiverPolicy.ENROLLED;
    subscribers(SUBSCRIBERS);

    for (String address : List.of("192.0.2.3", "three@example.net", "203.0.113.9")) {
      assertThat(transfer("a", address))
          .isEqualTo(new Verdict(List.of(), List.of(), List.of(Outcome.NOT_ENROLLED)));
    }
    assertThat(books().sightings().recent(null, 10)).isEmpty();

    Verdict mixed =
        record(
            match("a", CAPTURED, 1, true, receiver("x@example.org"), receiver("one@example.net")));
    assertThat(mixed.considered()).containsExactly(receiver("one@example.net"));
    assertThat(mixed.notices()).extracting(Charge::receiver).containsExactly("s1");
  }

  @Test
  void aChargeKeepsTheTermsOfItsMatch() throws IOException {
    offer("a", "192.0.2.1");
    books().tracks().putAll(List.of(terms("a", 999)));
    offer("a", "192.0.2.2");
    books().tracks().removeAll(List.of("a"));

    assertThat(charges())
        .extracting(Charge::terms)
        .containsExactly(terms("a", 129), terms("a", 999));
  }

  @Test
  void aFreeLicenceGetsOneNoticeAndNoCharge() throws IOException {
    assertThat(offer("free", "192.0.2.1").state()).isEqualTo(ChargeState.FREE);
    assertThat(transfer("free", "192.0.2.1").notices()).isEmpty();
    assertThat(charges()).isEmpty();
  }

  @Test
  void automaticAcceptanceStopsAtTheCapAndStartsAgainNextMonth() throws IOException {
    subscribers(SUBSCRIBERS);
    Terms yen = new Terms("yen", "", "", "", "", new Money(1, "JPY"), "");
    books().tracks().putAll(List.of(terms("d", 11), terms("e", 200), yen));

    assertThat(offer("a", "192.0.2.17").state()).isEqualTo(ChargeState.ACCEPTED);
    assertThat(offer("b", "192.0.2.17").state()).isEqualTo(ChargeState.ACCEPTED);
    assertThat(offer("yen", "192.0.2.17").state()).isEqualTo(ChargeState.OFFERED);
    assertThat(offer("c", "192.0.2.17").state()).isEqualTo(ChargeState.OFFERED);
    assertThat(offer("d", "192.0.2.17").state()).isEqualTo(ChargeState.ACCEPTED);
    assertThat(offer("b", "192.0.2.1").state()).isEqualTo(ChargeState.OFFERED);
    pass(Duration.ofDays(22));
    assertThat(offer("e", "192.0.2.17").state()).isEqualTo(ChargeState.ACCEPTED);
  }

  @Test
  void aBatchThatFailsLeavesNeitherChargeNorNotice() throws IOException {
    webhook = new WebhookOptions("http://127.0.0.1:9/", null, "UNUSED", null, "urn:test");
    List<Match> batch =
        List.of(
            match("a", CAPTURED, 1, true, receiver("192.0.2.1")),
            match("a", CAPTURED, 1, true, receiver("no address")));

    assertThatThrownBy(() -> books().recordAll(batch, Licensing.Notices.SEND))
        .hasMessageContaining("is not an IP address");
    assertThat(charges()).isEmpty();
    assertThat(books().outbox().messages(null, null, 10)).isEmpty();
  }
}
