package org.soundtoll.daemon.catalog;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.SimilarTracks;

/** Similar tracks and pairs, as the command line and the console's API both give them. */
public final class AuditJson {
  private AuditJson() {}

  public static void similar(JsonGenerator json, SimilarTracks.Similar track) throws IOException {
    json.writeStringField("id", track.id());
    json.writeNumberField("bit_error_rate", track.bitErrorRate());
  }

  public static void pair(JsonGenerator json, SharedAudio pair, @Nullable String preferred)
      throws IOException {
    json.writeStringField("a", pair.a());
    json.writeStringField("b", pair.b());
    json.writeNumberField("shared_seconds", tenths(pair.seconds()));
    json.writeNumberField("bit_error_rate", Math.round(pair.bitErrorRate() * 1e4) / 1e4);
    if (preferred != null) {
      json.writeStringField("preferred", preferred);
    }
    json.writeArrayFieldStart("passages");
    for (SharedAudio.Passage passage : pair.passages()) {
      json.writeStartObject();
      json.writeNumberField("a_start_seconds", tenths(passage.aStartSeconds()));
      json.writeNumberField("b_start_seconds", tenths(passage.bStartSeconds()));
      json.writeNumberField("seconds", tenths(passage.seconds()));
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static double tenths(double seconds) {
    return Math.round(seconds * 10) / 10.0;
  }
}
