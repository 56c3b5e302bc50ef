package org.soundtoll.daemon.web;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Ledger;
import org.soundtoll.search.CatalogStatistics;

/** Traffic, tiers and totals. */
record OverviewSection(Appliance appliance) implements Section {
  private static final Schema COUNTS =
      Schema.of("packets:integer bytes:integer encrypted_bytes:integer kernel_drops:integer");
  private static final Schema TRAFFIC =
      COUNTS
          .and("interface? troubles:string[] limit_hits:integer open_flows:integer")
          .and("transfers:integer results:object tier_hits:object")
          .list("samples", COUNTS.and("at:date-time"));
  private static final Schema TIERS =
      Schema.of("hot_tracks:integer cold_tracks:integer hot_bytes:integer file_bytes:integer")
          .and("promotions:integer demotions:integer");
  private static final Schema TOTAL =
      Schema.of("charges:integer amount_minor:integer currency").and(ChargesSection.STATE);

  @Override
  public Page page() {
    return new Page("overview", "Overview", "What the mirror port carries, and what came of it.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/api/traffic", "Counts since the start, and samples of the last five minutes.")
            .returns(TRAFFIC, _ -> Response.json(this::traffic)),
        Route.get("/api/tiers", "The catalogue's hot and cold tier.")
            .returns(TIERS, _ -> Response.json(this::tiers)),
        Route.get("/api/totals", "All charges, by state and currency.")
            .returns(Schema.EMPTY.list("items", TOTAL), _ -> totals()));
  }

  private void traffic(JsonGenerator json) throws IOException {
    Sensor sensor = appliance.sensor();
    Traffic now = sensor.traffic();
    LedgerJson.optional(json, "interface", sensor.device());
    LedgerJson.words(json, "troubles", sensor.troubles());
    counts(json, now);
    json.writeNumberField("limit_hits", now.limitHits());
    json.writeNumberField("open_flows", now.openFlows());
    json.writeNumberField("transfers", now.transfers());
    byName(json, "results", now.results());
    byName(json, "tier_hits", now.tierHits());
    LedgerJson.array(
        json,
        "samples",
        sensor.samples(),
        (_, sample) -> {
          json.writeStringField("at", sample.at().toString());
          counts(json, sample.traffic());
        });
  }

  private static void counts(JsonGenerator json, Traffic traffic) throws IOException {
    json.writeNumberField("packets", traffic.packets());
    json.writeNumberField("bytes", traffic.bytes());
    json.writeNumberField("encrypted_bytes", traffic.encryptedBytes());
    json.writeNumberField("kernel_drops", traffic.kernelDrops());
  }

  private static void byName(JsonGenerator json, String name, Map<String, Long> counts)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Long> count : counts.entrySet()) {
      json.writeNumberField(count.getKey(), count.getValue());
    }
    json.writeEndObject();
  }

  private void tiers(JsonGenerator json) throws IOException {
    CatalogStatistics statistics = appliance.catalog().statistics();
    json.writeNumberField("hot_tracks", statistics.hotTracks());
    json.writeNumberField("cold_tracks", statistics.coldTracks());
    json.writeNumberField("hot_bytes", statistics.hotBytes());
    json.writeNumberField("file_bytes", statistics.fileBytes());
    json.writeNumberField("promotions", statistics.promotions());
    json.writeNumberField("demotions", statistics.demotions());
  }

  private Response totals() throws IOException {
    List<Ledger.Total> totals = appliance.licensing().ledger().totals();
    return Response.json(
        json ->
            LedgerJson.array(
                json,
                "items",
                totals,
                (_, total) -> {
                  json.writeStringField("state", total.state().toString());
                  json.writeNumberField("charges", total.charges());
                  LedgerJson.amount(json, total.amount());
                }));
  }
}
