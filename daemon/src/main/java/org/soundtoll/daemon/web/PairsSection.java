package org.soundtoll.daemon.web;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.catalog.AuditJson;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.search.Catalog;
import org.soundtoll.search.CatalogAudit;
import org.soundtoll.search.SharedAudio;
import org.soundtoll.search.TrackStore;

/** The pairs of tracks that share audio, and the mark that says which of them is charged. */
record PairsSection(TrackStore catalog) implements Section {
  private static final Schema PAIR =
      Schema.of("a b shared_seconds:number bit_error_rate:number preferred?")
          .list(
              "passages",
              Schema.of("a_start_seconds:number b_start_seconds:number seconds:number"));

  private enum State {
    OPEN,
    SETTLED,
    ALL
  }

  /** A pair, and its place in the findings. */
  private record Row(int number, SharedAudio pair, @Nullable String preferred) {}

  @Override
  public Page page() {
    return new Page(
        "pairs",
        "Shared audio",
        "A transfer that fits both tracks of an open pair equally well is charged to neither.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/api/pairs", "The pairs that the last audit found, those that share most first.")
            .query("state", Request.choices(State.class), "Default: open.")
            .pages(
                PAIR,
                (json, row) -> AuditJson.pair(json, row.pair, row.preferred),
                Row::number,
                this::list),
        Route.get("/api/audit", "When the catalogue was last audited, if ever.")
            .returns(Schema.of("audited_at?:date-time"), _ -> audited()),
        Route.post(
                "/api/preferences",
                "Marks the track to charge among those that share its audio, and unmarks those.",
                Schema.of("id"))
            .returns(Schema.of("id unmarked:string[]"), this::prefer));
  }

  private List<Row> list(Request request, int limit) throws IOException {
    State state = request.choice("state", State.class);
    Long after = request.number("after");
    CatalogAudit audit = new CatalogAudit(local(catalog));
    CatalogAudit.Findings findings = audit.last();
    List<SharedAudio> pairs = findings == null ? List.of() : findings.pairs();
    List<Row> rows = new ArrayList<>();
    int first = after == null ? 0 : (int) Math.min(after + 1, pairs.size());
    for (int i = first; i < pairs.size() && rows.size() < limit; i++) {
      String preferred = audit.preferred(pairs.get(i));
      if (state == State.ALL || (state == State.SETTLED) == (preferred != null)) {
        rows.add(new Row(i, pairs.get(i), preferred));
      }
    }
    return rows;
  }

  /** Comparing tracks with each other needs them all on this machine. */
  static Catalog local(TrackStore catalog) {
    if (catalog instanceof Catalog local) {
      return local;
    }
    throw new Refusal(409, "this needs a catalogue on one machine, and this one is on a cluster");
  }

  private Response audited() throws IOException {
    CatalogAudit.Findings findings = new CatalogAudit(local(catalog)).last();
    return Response.json(
        json -> LedgerJson.optional(json, "audited_at", findings == null ? null : findings.time()));
  }

  private Response prefer(Request request) throws IOException {
    String id = request.text("id");
    if (!catalog.contains(id)) {
      throw new Refusal(404, "no track has the id \"" + id + "\"");
    }
    List<String> unmarked = new CatalogAudit(local(catalog)).prefer(id);
    return Response.json(
        json -> {
          json.writeStringField("id", id);
          json.writeFieldName("unmarked");
          json.writeArray(unmarked.toArray(String[]::new), 0, unmarked.size());
        });
  }
}
