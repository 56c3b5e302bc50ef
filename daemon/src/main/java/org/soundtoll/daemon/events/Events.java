package org.soundtoll.daemon.events;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.identify.EvidenceJson;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Match;
import org.soundtoll.licensing.Outcome;
import org.soundtoll.licensing.Receiver;
import org.soundtoll.licensing.Terms;
import org.soundtoll.licensing.Verdict;
import org.soundtoll.protocol.Transfer;

/** Announces a match and its notices on standard output, and in the event file if there is one. */
public final class Events implements Closeable {
  private record Event(String forPerson, Output.Fields fields) {}

  private final Output output;
  private final @Nullable EventFile file;

  public Events(Output output, @Nullable EventFile file) {
    this.output = output;
    this.file = file;
  }

  public void announce(Transfer transfer, Match match, Verdict verdict) throws IOException {
    List<Event> events = new ArrayList<>();
    events.add(
        new Event(
            describe(transfer, match, verdict), json -> match(json, transfer, match, verdict)));
    for (Charge charge : verdict.notices()) {
      events.add(new Event(describe(charge), json -> notice(json, transfer, match, charge)));
    }
    // Each of the two gets the events even when the other fails.
    try {
      events.forEach(event -> output.result(event.forPerson(), event.fields()));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } finally {
      if (file != null) {
        for (Event event : events) {
          file.append(Output.toJson(event.fields()));
        }
      }
    }
  }

  private static void match(JsonGenerator json, Transfer transfer, Match match, Verdict verdict)
      throws IOException {
    EveFields.write(json, "match", match.capturedAt(), transfer);
    json.writeObjectFieldStart("track");
    json.writeStringField("id", match.trackId());
    json.writeEndObject();
    EvidenceJson.number(json, "bit_error_rate", match.bitErrorRate());
    json.writeStringField("tier", match.tier());
    json.writeArrayFieldStart("receivers");
    for (Receiver receiver : verdict.considered()) {
      json.writeString(receiver.address());
    }
    json.writeEndArray();
    EvidenceJson.number(json, "delivered_share", match.deliveredShare());
    json.writeFieldName("evidence");
    json.writeRawValue(match.evidence());
  }

  private static void notice(JsonGenerator json, Transfer transfer, Match match, Charge charge)
      throws IOException {
    EveFields.write(json, "notice", match.capturedAt(), transfer);
    json.writeNumberField("charge_id", charge.id());
    json.writeStringField("state", charge.state().toString());
    LedgerJson.offer(json, charge);
  }

  private static String describe(Transfer transfer, Match match, Verdict verdict) {
    String line =
        String.format(
            Locale.ROOT,
            "%s  %s %s -> %s carries %s (bit error rate %.1f%%)",
            match.capturedAt().truncatedTo(ChronoUnit.SECONDS),
            transfer.appProto(),
            EveFields.endpoint(transfer.source()),
            EveFields.endpoint(transfer.destination()),
            match.trackId(),
            100 * match.bitErrorRate());
    if (!verdict.notices().isEmpty()) {
      return line;
    }
    Outcome outcome = verdict.outcomes().stream().sorted().findFirst().orElse(Outcome.REFUSED);
    return line + "\n  No notice: " + reason(outcome, match) + ".";
  }

  private static String reason(Outcome outcome, Match match) {
    return switch (outcome) {
      case REPEAT -> "the receiver has had one for this track";
      case NOT_DELIVERED -> "only " + (int) (100 * match.deliveredShare()) + "% of it arrived";
      case REFUSED -> "the server did not accept it";
      case NO_TERMS -> "the track has left the catalogue";
      default -> outcome.toString().replace('_', ' ');
    };
  }

  private static String describe(Charge charge) {
    Terms terms = charge.terms();
    return "  Notice to "
        + charge.receiver()
        + ": \""
        + terms.displayTitle().replace('\n', ' ')
        + "\""
        + (terms.artist().isEmpty() ? "" : " by " + terms.artist().replace('\n', ' '))
        + ", "
        + (charge.amount().minor() == 0 ? "free" : charge.amount())
        + (terms.licenseUrl().isEmpty() ? "" : ", licence " + terms.licenseUrl());
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
