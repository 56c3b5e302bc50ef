package org.soundtoll.daemon.web;

import java.util.List;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Outcome;
import org.soundtoll.licensing.Sighting;

/** Recent matches and their evidence. */
record MatchesSection(Licensing licensing) implements Section {
  private static final Schema EVIDENCE =
      Schema.of("offset_seconds:number start_seconds:number end_seconds:number")
          .and("compared_seconds:number agreed_share:number transfer_share:number")
          .and("track_share:number")
          .list("bit_error_rates", Schema.of("at_seconds:number bit_error_rate:number"))
          .object("runner_up?", Schema.of("id bit_error_rate:number agreed_seconds:number"));
  static final Schema MATCH =
      Schema.of("id:integer captured_at:date-time app_proto delivered_share:number")
          .and("bit_error_rate:number tier outcome:" + Request.choices(Outcome.class))
          .object("track", Schema.of("id title artist"))
          .object("evidence", EVIDENCE);

  @Override
  public Page page() {
    return new Page(
        "matches",
        "Matches",
        "Each dot compares a moment of the transfer with the track. Unrelated audio differs in half of its bits.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/api/matches", "Matches with their evidence, newest first.")
            .pages(
                MATCH,
                LedgerJson::sighting,
                Sighting::id,
                (request, limit) -> licensing.sightings().recent(request.number("after"), limit)));
  }
}
