package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.soundtoll.licensing.Offer.Answer.ACCEPT;
import static org.soundtoll.licensing.Offer.Answer.DISPUTE;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PersonalDataTest extends Books {
  @Test
  void anExportHoldsOnePersonsChargesAlsoThoseFromBeforeTheImport() throws IOException {
    offer("a", "one@example.net");
    subscribers(SUBSCRIBERS);
    answer(offer("b", "192.0.2.1"), ACCEPT);
    offer("b", "192.0.2.3");

    PersonalData.Dossier dossier = books().personalData().export("s1").orElseThrow();

    assertThat(dossier.subscriber().name()).isEqualTo("Subscriber One");
    assertThat(dossier.charges()).extracting(each -> each.entries().size()).containsExactly(1, 2);
    assertThat(dossier.charges()).allMatch(each -> each.sighting() != null);
    assertThat(books().personalData().export("nobody")).isEmpty();
  }

  @Test
  void erasureLeavesTotalsReportsAndOtherPeopleAsTheyWere() throws IOException {
    subscribers(SUBSCRIBERS);
    List<Charge> shared =
        record(
                match(
                    "a", CAPTURED, 1, true, receiver("one@example.net"), receiver("x@example.org")))
            .notices();
    answer(shared.getFirst(), ACCEPT);
    String token = books().offers().token(offer("b", "192.0.2.1"));
    List<Ledger.Total> totals = books().ledger().totals();
    List<Usage> report = report(Reports.Period.MONTH, Reports.Basis.TRANSFER);

    assertThat(books().personalData().erase("s1").orElseThrow().charges()).isEqualTo(2);

    assertThat(books().ledger().totals()).isEqualTo(totals);
    assertThat(report(Reports.Period.MONTH, Reports.Basis.TRANSFER)).isEqualTo(report);
    assertThat(charges())
        .extracting(Charge::receiver)
        .containsExactly(Charge.ERASED, "x@example.org", Charge.ERASED);
    assertThat(books().sightings().recent(null, 9))
        .extracting(Sighting::trackId)
        .containsExactly("a");
    assertThat(books().offers().open(token)).isEmpty();
    assertThat(books().personalData().export("s1")).isEmpty();
    assertThat(books().personalData().erase("X@example.org")).isPresent();
    assertThat(books().sightings().recent(null, 9)).isEmpty();
  }

  @Test
  void retentionForgetsClosedChargesButNotThatASubscriberOwnsALicence() throws IOException {
    subscribers(SUBSCRIBERS);
    answer(offer("a", "192.0.2.1"), ACCEPT);
    offer("b", "192.0.2.1");
    answer(offer("c", "192.0.2.1"), DISPUTE);
    record(match("a", CAPTURED, 0.1, true, receiver("203.0.113.1")));
    pass(Duration.ofDays(400));
    books().offers().expire();
    assertThat(books().personalData().applyRetention()).isZero();
    pass(Duration.ofSeconds(1));

    assertThat(books().personalData().applyRetention()).isEqualTo(2);

    assertThat(charges())
        .extracting(Charge::receiver)
        .containsExactly(Charge.ERASED, Charge.ERASED, "192.0.2.1");
    assertThat(books().sightings().recent(null, 9))
        .extracting(Sighting::trackId)
        .containsExactly("c");
    assertThat(transfer("a", "192.0.2.1").outcomes()).containsExactly(Outcome.REPEAT);
    assertThat(books().personalData().erase("s1").orElseThrow().charges()).isEqualTo(2);
  }
}
