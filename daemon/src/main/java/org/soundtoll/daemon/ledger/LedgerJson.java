package org.soundtoll.daemon.ledger;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Terms;

/** The JSON fields of the books' records, the same in commands, events and the API. */
public final class LedgerJson {
  private LedgerJson() {}

  public static void charge(JsonGenerator json, Charge charge) throws IOException {
    json.writeNumberField("id", charge.id());
    json.writeStringField("state", charge.state().toString());
    offer(json, charge);
    json.writeStringField("day", charge.day().toString());
    Charge.Origin origin = charge.origin();
    if (origin != null) {
      json.writeStringField("address", origin.address());
      json.writeStringField("captured_at", origin.capturedAt().toString());
      json.writeStringField("community_id", origin.communityId());
    }
  }

  /** Who is offered what, at which price. */
  public static void offer(JsonGenerator json, Charge charge) throws IOException {
    json.writeStringField("receiver", charge.receiver());
    optional(json, "subscriber", charge.subscriberId());
    json.writeObjectFieldStart("track");
    track(json, charge.terms());
    json.writeEndObject();
    amount(json, charge.amount());
  }

  public static void track(JsonGenerator json, Terms terms) throws IOException {
    json.writeStringField("id", terms.trackId());
    json.writeStringField("title", terms.title());
    json.writeStringField("artist", terms.artist());
    json.writeStringField("isrc", terms.isrc());
    json.writeStringField("rights_holder", terms.rightsHolder());
    json.writeStringField("license_url", terms.licenseUrl());
  }

  public static void amount(JsonGenerator json, Money amount) throws IOException {
    json.writeNumberField("amount_minor", amount.minor());
    json.writeStringField("currency", amount.currency());
  }

  /** Writes the value as text, or nothing if it is null. */
  public static void optional(JsonGenerator json, String name, @Nullable Object value)
      throws IOException {
    if (value != null) {
      json.writeStringField(name, value.toString());
    }
  }
}
