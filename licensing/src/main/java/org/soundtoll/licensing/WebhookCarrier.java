package org.soundtoll.licensing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.InstantSource;
import java.util.Objects;
import org.soundtoll.licensing.transport.Attempt;
import org.soundtoll.licensing.transport.Endpoint;
import org.soundtoll.licensing.transport.Trust;

/** Tells the billing system of an entry, as a structured CloudEvent. */
final class WebhookCarrier implements Carrier {
  private final String source;
  private final Offers offers;
  private final InstantSource clock;
  private final Endpoint endpoint;

  WebhookCarrier(WebhookOptions options, Offers offers, InstantSource clock) throws IOException {
    this.source = options.source();
    this.offers = offers;
    this.clock = clock;
    this.endpoint =
        new Endpoint(
            URI.create(Objects.requireNonNull(options.url())),
            new Secret("secret", options.secretFile(), options.secretEnv()).read(),
            Trust.of(options.caFile()));
  }

  @Override
  public Outbox.Channel channel() {
    return Outbox.Channel.WEBHOOK;
  }

  @Override
  public Attempt send(Parcel parcel) throws IOException {
    Entry entry = parcel.lines().getFirst().entry();
    Charge charge = parcel.lines().getFirst().charge();
    Terms terms = charge.terms();
    ObjectNode event =
        JsonNodeFactory.instance
            .objectNode()
            .put("specversion", "1.0")
            .put("id", parcel.id())
            .put("source", source)
            .put("type", "org.soundtoll.charge." + entry.state())
            .put("subject", Long.toString(charge.id()))
            .put("time", entry.recordedAt().toString())
            .put("datacontenttype", "application/json");
    ObjectNode data =
        event
            .putObject("data")
            .put("entry", entry.id())
            .put("charge", charge.id())
            .put("state", entry.state().toString())
            .put("actor", entry.actor().toString())
            .put("receiver", charge.receiver())
            .put("subscriber", charge.subscriberId())
            .put("amount_minor", charge.amount().minor())
            .put("owed_minor", entry.amount().minor())
            .put("currency", entry.amount().currency())
            .put("offer_url", offers.link(charge).orElse(null));
    data.putObject("track")
        .put("id", terms.trackId())
        .put("title", terms.title())
        .put("artist", terms.artist())
        .put("isrc", terms.isrc())
        .put("rights_holder", terms.rightsHolder())
        .put("license_url", terms.licenseUrl());
    return endpoint.post(
        parcel.id(), event.toString().getBytes(StandardCharsets.UTF_8), clock.instant());
  }
}
