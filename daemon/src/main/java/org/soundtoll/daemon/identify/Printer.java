package org.soundtoll.daemon.identify;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.search.Evidence;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognition.NearMiss;

/** Prints the results of {@code identify}. */
record Printer(Output output, boolean explain, double maxBitErrorRate) {
  void unreadable(String file, String reason) {
    if (output.isJson()) {
      Output.warn(file + ": " + reason);
    }
    line(
        file,
        "unreadable",
        ": " + reason,
        json -> {
          json.writeNullField("bit_error_rate");
          json.writeStringField("reason", reason);
        });
  }

  void print(String file, Recognition result) {
    switch (result) {
      case Recognition.Match match -> match(file, match);
      case Recognition.Ambiguous tied -> ambiguous(file, tied.candidates());
      case Recognition.Unknown unknown -> unknown(file, unknown);
      case Recognition.TooShort brief ->
          line(
              file,
              "too_short",
              String.format(Locale.ROOT, ": %.1f s of sound", brief.heard().toMillis() / 1000.0),
              json -> json.writeNullField("bit_error_rate"));
    }
  }

  private void match(String file, Recognition.Match match) {
    Evidence evidence = match.evidence();
    line(
        file,
        "match",
        " "
            + evidence.trackId()
            + place(evidence)
            + ", bit error rate "
            + Explanation.percent(evidence.bitErrorRate()),
        json -> {
          json.writeObjectFieldStart("track");
          json.writeStringField("id", evidence.trackId());
          json.writeEndObject();
          position(json, evidence);
          json.writeObjectFieldStart("evidence");
          EvidenceJson.write(json, evidence, match.runnerUp());
          json.writeEndObject();
        });
    draw(evidence);
    Evidence second = match.runnerUp();
    if (explain && second != null) {
      output.text("  The runner-up:");
      draw(second);
    } else if (explain) {
      output.text("  No other track came close.");
    }
  }

  private void ambiguous(String file, List<Evidence> tied) {
    String names = tied.stream().map(Evidence::trackId).collect(Collectors.joining(" or "));
    line(
        file,
        "ambiguous",
        ": " + names + place(tied.getFirst()),
        json -> {
          position(json, tied.getFirst());
          json.writeArrayFieldStart("candidates");
          for (Evidence candidate : tied) {
            json.writeStartObject();
            EvidenceJson.summary(json, candidate);
            json.writeEndObject();
          }
          json.writeEndArray();
        });
    tied.forEach(this::draw);
  }

  private void unknown(String file, Recognition.Unknown unknown) {
    NearMiss miss = explain ? unknown.nearMiss() : null;
    line(
        file,
        "unknown",
        "",
        json -> {
          json.writeNullField("bit_error_rate");
          if (miss != null) {
            json.writeObjectFieldStart("near_miss");
            EvidenceJson.summary(json, miss.evidence());
            json.writeStringField("refusal", miss.refusal().name().toLowerCase(Locale.ROOT));
            EvidenceJson.write(json, miss.evidence(), null);
            json.writeEndObject();
          }
        });
    if (miss != null) {
      output.text("  The nearest track was refused, because " + Explanation.refusal(miss) + ".");
      draw(miss.evidence());
    } else if (explain) {
      output.text("  No track agrees with any part that was searched.");
    }
  }

  private static String place(Evidence evidence) {
    return " at "
        + Explanation.clock(evidence.startSeconds())
        + "-"
        + Explanation.clock(evidence.endSeconds());
  }

  private static void position(JsonGenerator json, Evidence evidence) throws IOException {
    EvidenceJson.number(json, "bit_error_rate", evidence.bitErrorRate());
    EvidenceJson.number(json, "start_seconds", evidence.startSeconds());
    EvidenceJson.number(json, "end_seconds", evidence.endSeconds());
  }

  private void draw(Evidence evidence) {
    if (explain) {
      output.text(Explanation.of(evidence, maxBitErrorRate));
    }
  }

  private void line(String file, String result, String detail, Output.Fields more) {
    output.result(
        file + ": " + result.replace('_', ' ') + detail,
        json -> {
          json.writeStringField("file", file);
          json.writeStringField("result", result);
          more.write(json);
        });
  }
}
