package org.soundtoll.daemon.web;

import java.util.List;
import java.util.NoSuchElementException;
import org.soundtoll.daemon.catalog.AuditJson;
import org.soundtoll.search.SimilarTracks;
import org.soundtoll.search.SimilarTracks.Similar;
import org.soundtoll.search.TrackStore;

/** The tracks that resemble one, within a threshold that the operator chooses. */
record SimilarSection(TrackStore catalog) implements Section {
  @Override
  public Page page() {
    return new Page(
        "similar",
        "Similar tracks",
        "Widen or narrow the search to look into a dispute. It changes nothing that is charged.",
        new Table(
            "",
            "/api/similar",
            "No other track is within this threshold.",
            List.of(
                new Input("id", "Track id", true),
                new Input("max_ber", "Highest bit error rate, 0 to 0.5 (0.3)", false)),
            List.of(
                new Column("Id", "id", "code"),
                new Column("Bits that differ", "bit_error_rate", "percent"))));
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/api/similar", "Up to 1,000 tracks that resemble one, nearest first.")
            .query("id", "string", "The track's id. Without one, the list is empty.")
            .query("max_ber", "number", "The share of bits that may differ, to 0.5. Default: 0.3.")
            .pages(
                Schema.of("id bit_error_rate:number"),
                AuditJson::similar,
                Similar::id,
                this::list));
  }

  private List<Similar> list(Request request, int limit) {
    String id = request.text("id");
    if (id.isEmpty()) {
      return List.of();
    }
    List<Similar> all;
    try {
      all =
          new SimilarTracks(PairsSection.local(catalog))
              .find(id, threshold(request), SimilarTracks.MAX_COUNT, SimilarTracks.Method.SCAN);
    } catch (NoSuchElementException e) {
      throw new Refusal(404, "no track has the id \"" + id + "\"");
    }
    int before = all.stream().map(Similar::id).toList().indexOf(request.text("after"));
    return all.stream().skip(before + 1L).limit(limit).toList();
  }

  private static double threshold(Request request) {
    String typed = request.optional("max_ber");
    if (typed == null) {
      return SimilarTracks.USUAL_BIT_ERROR_RATE;
    }
    double rate =
        typed.matches("\\d+[.,]?\\d*|[.,]\\d+") ? Double.parseDouble(typed.replace(',', '.')) : -1;
    if (rate < 0 || rate > SimilarTracks.MAX_BIT_ERROR_RATE) {
      throw new Refusal(
          400, "the bit error rate must be from 0 to " + SimilarTracks.MAX_BIT_ERROR_RATE);
    }
    return rate;
  }
}
