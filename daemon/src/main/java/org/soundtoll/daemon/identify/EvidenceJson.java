package org.soundtoll.daemon.identify;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.Evidence;

/** The JSON fields of a match's evidence, the same in {@code identify}, events and the ledger. */
public final class EvidenceJson {
  private EvidenceJson() {}

  /** Writes them into the open object. */
  public static void write(JsonGenerator json, Evidence evidence, @Nullable Evidence runnerUp)
      throws IOException {
    number(json, "offset_seconds", evidence.offsetSeconds());
    number(json, "start_seconds", evidence.startSeconds());
    number(json, "end_seconds", evidence.endSeconds());
    number(json, "compared_seconds", evidence.comparedSeconds());
    number(json, "agreed_share", evidence.agreedShare());
    number(json, "transfer_share", evidence.transferShare());
    number(json, "track_share", evidence.trackShare());
    json.writeArrayFieldStart("bit_error_rates");
    for (Evidence.Point point : evidence.points()) {
      json.writeStartObject();
      number(json, "at_seconds", point.atSeconds());
      number(json, "bit_error_rate", point.bitErrorRate());
      json.writeEndObject();
    }
    json.writeEndArray();
    if (runnerUp != null) {
      json.writeObjectFieldStart("runner_up");
      summary(json, runnerUp);
      json.writeEndObject();
    }
  }

  static void summary(JsonGenerator json, Evidence evidence) throws IOException {
    json.writeStringField("id", evidence.trackId());
    number(json, "bit_error_rate", evidence.bitErrorRate());
    number(json, "agreed_seconds", evidence.agreedSeconds());
  }

  /** Writes a number to four decimals, which is all that any of these means. */
  public static void number(JsonGenerator json, String name, double value) throws IOException {
    json.writeNumberField(name, Math.round(value * 10_000) / 10_000.0);
  }
}
