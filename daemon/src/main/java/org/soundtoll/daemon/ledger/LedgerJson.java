package org.soundtoll.daemon.ledger;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Entry;
import org.soundtoll.licensing.Ledger;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.Outbox;
import org.soundtoll.licensing.Sighting;
import org.soundtoll.licensing.Terms;
import org.soundtoll.licensing.Usage;

/** The JSON fields of the books' records, the same in commands, events and the API. */
public final class LedgerJson {
  private LedgerJson() {}

  /** Writes the fields of an item. */
  @FunctionalInterface
  public interface Shape<T> {
    void write(JsonGenerator json, T item) throws IOException;
  }

  public static void charge(JsonGenerator json, Charge charge) throws IOException {
    json.writeNumberField("id", charge.id());
    json.writeStringField("state", charge.state().toString());
    offer(json, charge);
    json.writeStringField("day", charge.day().toString());
    json.writeStringField("offered_at", charge.offeredAt().toString());
    json.writeStringField("expires_at", charge.expiresAt().toString());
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

  /** A track with its price. */
  public static void terms(JsonGenerator json, Terms terms) throws IOException {
    track(json, terms);
    json.writeNumberField("price_minor", terms.price().minor());
    json.writeStringField("currency", terms.price().currency());
  }

  public static void amount(JsonGenerator json, Money amount) throws IOException {
    json.writeNumberField("amount_minor", amount.minor());
    json.writeStringField("currency", amount.currency());
  }

  /** A charge with its entries and its evidence. */
  public static void history(
      JsonGenerator json, Charge charge, List<Entry> entries, @Nullable Sighting sighting)
      throws IOException {
    charge(json, charge);
    array(json, "entries", entries, LedgerJson::entry);
    if (sighting != null) {
      json.writeObjectFieldStart("match");
      sighting(json, sighting);
      json.writeEndObject();
    }
  }

  public static void sighting(JsonGenerator json, Sighting sighting) throws IOException {
    json.writeNumberField("id", sighting.id());
    json.writeStringField("captured_at", sighting.capturedAt().toString());
    json.writeObjectFieldStart("track");
    json.writeStringField("id", sighting.trackId());
    json.writeStringField("title", sighting.title());
    json.writeStringField("artist", sighting.artist());
    json.writeEndObject();
    json.writeStringField("app_proto", sighting.carrier());
    json.writeNumberField("delivered_share", sighting.deliveredShare());
    json.writeNumberField("bit_error_rate", sighting.bitErrorRate());
    json.writeStringField("tier", sighting.tier());
    json.writeStringField("outcome", sighting.outcome().toString());
    json.writeFieldName("evidence");
    json.writeRawValue(sighting.evidence());
  }

  public static void usage(JsonGenerator json, Usage usage) throws IOException {
    json.writeStringField("period", usage.period());
    json.writeStringField("rights_holder", usage.rightsHolder());
    json.writeStringField("isrc", usage.isrc());
    json.writeObjectFieldStart("track");
    json.writeStringField("id", usage.trackId());
    json.writeStringField("title", usage.title());
    json.writeStringField("artist", usage.artist());
    json.writeEndObject();
    json.writeNumberField("notices", usage.notices());
    for (ChargeState state : ChargeState.values()) {
      json.writeNumberField(state.toString(), usage.count(state));
    }
    amount(json, usage.owed());
  }

  public static void message(JsonGenerator json, Outbox.Message message) throws IOException {
    json.writeNumberField("id", message.id());
    json.writeStringField("message_id", message.messageId());
    json.writeStringField("channel", message.channel().toString());
    json.writeStringField("state", message.state().toString());
    json.writeNumberField("charge", message.chargeId());
    optional(json, "subscriber", message.subscriberId());
    optional(json, "created_at", message.createdAt());
    optional(json, "due_at", message.dueAt());
    json.writeNumberField("attempts", message.attempts());
    optional(json, "last_error", message.lastError());
  }

  /** An entry, with the charge that it belongs to. */
  static void line(JsonGenerator json, Ledger.Line line) throws IOException {
    entry(json, line.entry());
    json.writeNumberField("charge", line.charge().id());
    offer(json, line.charge());
  }

  private static void entry(JsonGenerator json, Entry entry) throws IOException {
    json.writeNumberField("id", entry.id());
    json.writeStringField("recorded_at", entry.recordedAt().toString());
    json.writeStringField("state", entry.state().toString());
    json.writeStringField("actor", entry.actor().toString());
    json.writeNumberField("owed_minor", entry.amount().minor());
    json.writeStringField("remark", entry.remark());
  }

  /** Writes a field that holds an object for each item. */
  public static <T> void array(JsonGenerator json, String name, List<T> items, Shape<T> shape)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (T item : items) {
      json.writeStartObject();
      shape.write(json, item);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** Writes a field that holds each item as text. */
  public static void words(JsonGenerator json, String name, Collection<?> items)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (Object item : items) {
      json.writeString(item.toString());
    }
    json.writeEndArray();
  }

  /** Writes the value as text, or nothing if it is null. */
  public static void optional(JsonGenerator json, String name, @Nullable Object value)
      throws IOException {
    if (value != null) {
      json.writeStringField(name, value.toString());
    }
  }
}
