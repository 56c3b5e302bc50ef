package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.soundtoll.licensing.ChargeState.ACCEPTED;
import static org.soundtoll.licensing.ChargeState.CANCELLED;
import static org.soundtoll.licensing.ChargeState.DECLINED;
import static org.soundtoll.licensing.ChargeState.DISPUTED;
import static org.soundtoll.licensing.ChargeState.EXPIRED;
import static org.soundtoll.licensing.ChargeState.OFFERED;
import static org.soundtoll.licensing.Offer.Answer.ACCEPT;
import static org.soundtoll.licensing.Offer.Answer.DECLINE;
import static org.soundtoll.licensing.Offer.Answer.DISPUTE;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.soundtoll.licensing.Offers.Ruling;

class OffersTest extends Books {
  private List<Long> amounts(Charge charge) throws IOException {
    return books().ledger().entries(charge.id()).stream()
        .map(entry -> entry.amount().minor())
        .toList();
  }

  @Test
  void acceptingTwiceOwesOnceAndCannotBeDeclinedAfterwards() throws IOException {
    Charge charge = offer("a", "192.0.2.1");

    assertThat(answer(charge, ACCEPT)).isEqualTo(ACCEPTED);
    assertThat(answer(charge, ACCEPT)).isEqualTo(ACCEPTED);
    assertThat(answer(charge, DECLINE)).isEqualTo(ACCEPTED);
    assertThat(amounts(charge)).containsExactly(0L, 129L);
  }

  @Test
  void aDeclinedTrackIsNotOfferedAgain() throws IOException {
    Charge charge = offer("a", "192.0.2.1");

    assertThat(answer(charge, DECLINE)).isEqualTo(DECLINED);
    assertThat(answer(charge, ACCEPT)).isEqualTo(DECLINED);
    assertThat(transfer("a", "192.0.2.1").notices()).isEmpty();
  }

  @Test
  void aCorrectionIsANewEntry() throws IOException {
    Charge charge = offer("a", "192.0.2.1");
    answer(charge, ACCEPT);
    answer(charge, DISPUTE);

    assertThat(books().offers().settle(charge.id(), Ruling.REINSTATE, "").state())
        .isEqualTo(ACCEPTED);
    assertThat(answer(charge, DISPUTE)).as("a second dispute").isEqualTo(ACCEPTED);
    assertThat(books().offers().settle(charge.id(), Ruling.CANCEL, "").state())
        .isEqualTo(CANCELLED);
    assertThat(amounts(charge)).containsExactly(0L, 129L, -129L, 129L, -129L);
  }

  @Test
  void rejectingADisputeOverAnOfferMakesNobodyOweAndGivesNewTime() throws IOException {
    Charge charge = offer("a", "192.0.2.1");
    assertThat(answer(charge, DISPUTE)).isEqualTo(DISPUTED);
    pass(Duration.ofDays(100));
    assertThat(books().offers().expire()).isZero();

    assertThat(books().offers().settle(charge.id(), Ruling.REINSTATE, "").state())
        .isEqualTo(OFFERED);
    assertThat(amounts(charge)).containsOnly(0L);
    pass(Duration.ofDays(29));
    assertThat(answer(charge, ACCEPT)).isEqualTo(ACCEPTED);
  }

  @Test
  void aRulingThatDoesNotFitSaysWhy() throws IOException {
    Charge charge = offer("a", "192.0.2.1");

    assertThatThrownBy(() -> books().offers().settle(charge.id(), Ruling.REINSTATE, ""))
        .hasMessageEndingWith("is offered, so it has no dispute to reject");
    assertThatThrownBy(() -> books().offers().settle(99, Ruling.CANCEL, ""))
        .hasMessage("there is no charge 99");
  }

  @Test
  void anOfferCannotBeAcceptedOnceItsTimeIsUpEvenBeforeTheSweep() throws IOException {
    Charge charge = offer("a", "192.0.2.1");
    pass(Duration.ofDays(30).minusMillis(1));
    assertThat(books().offers().expire()).isZero();
    pass(Duration.ofMillis(1));

    assertThat(answer(charge, ACCEPT)).isEqualTo(EXPIRED);
    assertThat(books().offers().expire()).isEqualTo(1);
    assertThat(charges()).extracting(Charge::state).containsExactly(EXPIRED);
  }

  @Test
  void aTokenOpensItsOwnOfferOnlyAndNotForEver() throws IOException {
    Charge first = offer("a", "192.0.2.1");
    offer("a", "192.0.2.2");
    Offers offers = books().offers();
    assertThat(offers.open("A".repeat(40))).isEmpty();
    String token = offers.token(first);

    assertThat(reopen().offers().open(token).orElseThrow().charge()).isEqualTo(first);
    for (int i = 0; i < token.length(); i++) {
      for (char other : "ABCD_".toCharArray()) {
        String changed = token.substring(0, i) + other + token.substring(i + 1);
        assertThat(offers.open(changed).isPresent()).isEqualTo(changed.equals(token));
      }
    }
    assertThat(offers.open(token.substring(1))).isEmpty();
    assertThat(books().ledger().entries(first.id())).as("opening writes nothing").hasSize(1);
    pass(Duration.ofDays(60));
    assertThat(offers.open(token)).isEmpty();
  }

  @Test
  void aRemarkIsKeptOnOneLineAndCutAtItsLimit() throws IOException {
    Charge charge = offer("a", "192.0.2.1");
    Offers offers = books().offers();

    Offer after =
        offers
            .answer(offers.token(charge), DISPUTE, "Not\r\nmine\0" + "🎵".repeat(2000))
            .orElseThrow();

    assertThat(after.history().getLast().remark()).isEqualTo("Not mine" + "🎵".repeat(992));
  }

  @Test
  void afterAnySequenceOfStepsOnlyWhatWasAcceptedIsOwed() throws IOException {
    Random random = new Random(6);
    List<Charge> made = new ArrayList<>();
    for (int step = 0; step < 500; step++) {
      if (made.isEmpty() || random.nextInt(5) == 0) {
        made.addAll(
            transfer(random.nextBoolean() ? "a" : "b", "192.0.2." + random.nextInt(60)).notices());
        continue;
      }
      Charge charge =
          books().ledger().charge(made.get(random.nextInt(made.size())).id()).orElseThrow();
      Ruling ruling = random.nextInt(4) == 0 ? Ruling.CANCEL : Ruling.REINSTATE;
      if (random.nextBoolean()) {
        Offers offers = books().offers();
        offers.answer(offers.token(charge), Offer.Answer.values()[random.nextInt(3)], "");
      } else if (Offers.rulings(charge).contains(ruling)) {
        books().offers().settle(charge.id(), ruling, "");
      }
      pass(Duration.ofHours(6));
      books().offers().expire();
    }

    long owed = 0;
    for (Charge charge : charges()) {
      if (charge.state() == ACCEPTED) {
        owed += charge.amount().minor();
        assertThat(books().ledger().entries(charge.id()))
            .anyMatch(entry -> entry.state() == ACCEPTED && entry.actor() == Entry.Actor.RECEIVER);
      }
    }
    assertThat(charges())
        .extracting(Charge::state)
        .contains(ACCEPTED, DECLINED, EXPIRED, CANCELLED);
    for (Reports.Basis basis : Reports.Basis.values()) {
      List<Usage> rows = report(Reports.Period.MONTH, basis);
      assertThat(rows.stream().mapToLong(row -> row.owed().minor()).sum()).isEqualTo(owed);
      assertThat(rows.stream().mapToLong(Usage::notices).sum()).isEqualTo(made.size());
    }
  }
}
