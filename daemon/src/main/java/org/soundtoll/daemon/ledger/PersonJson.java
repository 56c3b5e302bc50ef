package org.soundtoll.daemon.ledger;

import static org.soundtoll.daemon.ledger.LedgerJson.optional;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.soundtoll.licensing.Money;
import org.soundtoll.licensing.PersonalData;
import org.soundtoll.licensing.Subscriber;

/** The JSON fields of what is known of a person. */
final class PersonJson {
  private PersonJson() {}

  static void subscriber(JsonGenerator json, Subscriber subscriber) throws IOException {
    json.writeStringField("id", subscriber.id());
    json.writeStringField("name", subscriber.name());
    json.writeBooleanField("enrolled", subscriber.enrolled());
    optional(json, "login", subscriber.login());
    Money cap = subscriber.autoAcceptCap();
    if (cap != null) {
      json.writeObjectFieldStart("auto_accept_cap");
      LedgerJson.amount(json, cap);
      json.writeEndObject();
    }
    LedgerJson.words(json, "email", subscriber.mailAddresses());
    LedgerJson.array(
        json,
        "ip",
        subscriber.assignments(),
        (_, held) -> {
          json.writeStringField("network", held.network());
          optional(json, "from", held.from());
          optional(json, "until", held.until());
        });
  }

  static void dossier(JsonGenerator json, PersonalData.Dossier dossier) throws IOException {
    Subscriber subscriber = dossier.subscriber();
    if (subscriber != null) {
      json.writeObjectFieldStart("subscriber");
      subscriber(json, subscriber);
      json.writeEndObject();
    }
    LedgerJson.array(
        json,
        "charges",
        dossier.charges(),
        (_, each) -> LedgerJson.history(json, each.charge(), each.entries(), each.sighting()));
    LedgerJson.array(
        json,
        "leases",
        dossier.leases(),
        (_, lease) -> {
          json.writeStringField("network", lease.network());
          json.writeNumberField("first_port", lease.firstPort());
          json.writeNumberField("last_port", lease.lastPort());
          optional(json, "from", lease.from());
          optional(json, "until", lease.until());
        });
  }
}
