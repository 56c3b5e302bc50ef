package org.soundtoll.daemon.web;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.ledger.DayRange;
import org.soundtoll.daemon.ledger.LedgerJson;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.ChargeFilter;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Days;
import org.soundtoll.licensing.Entry;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Offers;
import org.soundtoll.licensing.Sighting;
import picocli.CommandLine.TypeConversionException;

/** The list of charges, and each with its entries. */
record ChargesSection(Licensing licensing) implements Section {
  static final String STATE = "state:" + Request.choices(ChargeState.class);
  static final Schema TRACK = Schema.of("id title artist isrc rights_holder license_url");
  static final Schema CHARGE =
      Schema.of("id:integer " + STATE + " receiver subscriber? amount_minor:integer currency")
          .and("day:date offered_at:date-time expires_at:date-time")
          .and("address? captured_at?:date-time community_id?")
          .object("track", TRACK);
  private static final Schema ENTRY =
      Schema.of("id:integer recorded_at:date-time " + STATE + " owed_minor:integer remark")
          .and("actor:" + Request.choices(Entry.Actor.class));

  @Override
  public Page page() {
    return new Page("charges", "Charges", "Every offer, and what its receiver made of it.");
  }

  @Override
  public List<Route> routes() {
    return List.of(
        withDays(Route.get("/api/charges", "Charges by the day of their transfer, newest first."))
            .query("state", Request.choices(ChargeState.class), "Default: every state but free.")
            .query("receiver", "string", "A subscriber's id, a mail address or an IP address.")
            .query("track", "string", "A track's id.")
            .pages(CHARGE, LedgerJson::charge, Charge::id, this::list),
        Route.get(
                "/api/charges/{id}",
                "A charge, its entries, its evidence and the rulings it allows.")
            .returns(
                CHARGE
                    .and("rulings:" + Request.choices(Offers.Ruling.class) + "[]")
                    .list("entries", ENTRY)
                    .object("match?", MatchesSection.MATCH),
                this::one));
  }

  static Route.Call withDays(Route.Call call) {
    return call.query(
            "from", "string", "The first day, month or year: 2025-03-01, 2025-03 or 2025.")
        .query("to", "string", "The last day, month or year, included.");
  }

  static Days days(Request request) {
    try {
      return new Days(day(request.optional("from"), false), day(request.optional("to"), true));
    } catch (TypeConversionException | IllegalArgumentException e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
  }

  /** The charge that the path names. */
  static Charge charge(Licensing licensing, Request request) throws IOException {
    Long id = request.number("id");
    return licensing
        .ledger()
        .charge(id == null ? 0 : id)
        .orElseThrow(() -> new Refusal(404, "there is no charge " + id));
  }

  private static @Nullable LocalDate day(@Nullable String text, boolean last) {
    return text == null ? null : DayRange.day(text, last);
  }

  private List<Charge> list(Request request, int limit) throws IOException {
    ChargeFilter filter =
        new ChargeFilter(
            request.choice("state", ChargeState.class),
            request.optional("receiver"),
            request.optional("track"),
            days(request));
    return licensing.ledger().charges(filter, request.number("after"), limit);
  }

  private Response one(Request request) throws IOException {
    Charge charge = charge(licensing, request);
    List<Entry> entries = licensing.ledger().entries(charge.id());
    Sighting sighting = licensing.sightings().of(charge).orElse(null);
    return Response.json(
        json -> {
          LedgerJson.history(json, charge, entries, sighting);
          LedgerJson.words(json, "rulings", Offers.rulings(charge));
        });
  }
}
