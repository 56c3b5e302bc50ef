package org.soundtoll.daemon.web;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.LoggerFactory;
import org.soundtoll.licensing.Charge;
import org.soundtoll.licensing.ChargeState;
import org.soundtoll.licensing.Entry;
import org.soundtoll.licensing.Licensing;
import org.soundtoll.licensing.Offer;
import org.soundtoll.licensing.Offers;
import org.soundtoll.licensing.Sighting;
import org.soundtoll.licensing.Terms;

/** The page on which a receiver answers an offer: one document, no script, and plain forms. */
final class OfferPage implements Handler {
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMMM yyyy", Locale.ENGLISH).withZone(ZoneOffset.UTC);
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("d MMMM yyyy 'at' HH:mm 'UTC'", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  private final Licensing licensing;
  private final String operator;
  private final Template template;

  OfferPage(Licensing licensing, String operator) throws IOException {
    this.licensing = licensing;
    this.operator = operator;
    this.template =
        Mustache.compiler()
            .emptyStringIsFalse(true)
            .compile(Resources.text("offer.html").orElseThrow());
  }

  @Override
  public Response handle(Request request) {
    // Mail programs take the full stop after a link for part of it.
    String token =
        request.path().startsWith(Offers.PATH)
            ? request.path().substring(Offers.PATH.length()).replaceFirst("[.,)]$", "")
            : "";
    try {
      return switch (request.method()) {
        case "GET" -> show(200, licensing.offers().open(token));
        case "POST" -> answer(token, request.with(Request.decode(request.body())));
        default ->
            Response.problem(405, "only GET, HEAD and POST").with("Allow", "GET, HEAD, POST");
      };
    } catch (IOException e) {
      LoggerFactory.getLogger(OfferPage.class).error("cannot serve an offer: {}", e.getMessage());
      return render(503, Map.of("unavailable", true));
    }
  }

  /** An answer that took leads back to the page, so that reloading sends nothing again. */
  private Response answer(String token, Request form) throws IOException {
    Offer.Answer answer = form.requiredChoice("answer", Offer.Answer.class);
    String remark = answer == Offer.Answer.DISPUTE ? form.text("remark") : "";
    Optional<Offer> after = licensing.offers().answer(token, answer, remark);
    return after.isPresent() && after.get().state() == answer.leadsTo()
        ? new Response(303, Map.of("Location", token), new byte[0])
        : show(409, after);
  }

  private Response show(int status, Optional<Offer> found) throws IOException {
    Charge.Origin origin = found.map(offer -> offer.charge().origin()).orElse(null);
    if (origin == null) {
      return render(404, Map.of("missing", true));
    }
    Offer offer = found.get();
    Terms terms = offer.charge().terms();
    Map<String, Object> values = new HashMap<>();
    values.put("title", terms.displayTitle());
    values.put("artist", terms.artist());
    values.put("isrc", terms.isrc());
    values.put("rights_holder", terms.rightsHolder());
    values.put("license_url", terms.hasWebLicense() ? terms.licenseUrl() : "");
    values.put("license_name", terms.hasWebLicense() ? "" : terms.licenseUrl());
    values.put("price", offer.state() == ChargeState.FREE ? "Free" : terms.price().toString());
    values.put("number", offer.charge().id());
    values.put("expires", MINUTE.format(offer.charge().expiresAt()));
    values.put("link_expires", DAY.format(offer.linkExpiresAt()));
    values.put("received", MINUTE.format(origin.capturedAt()));
    values.put("address", origin.address());
    values.put("by_mail", origin.address().contains("@"));
    values.put(offer.state().toString(), true);
    values.put("refused", status == 409);
    values.put("can_dispute", offer.answers().contains(Offer.Answer.DISPUTE));
    values.put("max_remark", Offers.MAX_REMARK);
    values.put("history", offer.history().stream().skip(1).map(OfferPage::step).toList());
    values.put("has_history", offer.history().size() > 1);
    licensing
        .sightings()
        .of(offer.charge())
        .map(Sighting::deliveredShare)
        .ifPresent(share -> values.put("delivered", Math.round(100 * Math.min(1, share))));
    return render(status, Map.of("offer", List.of(values), "heading", terms.displayTitle()));
  }

  private static Map<String, String> step(Entry entry) {
    String what =
        switch (entry.actor()) {
          case RECEIVER -> "You " + entry.state() + " it.";
          case AUTO_ACCEPT -> "It was accepted automatically, within your monthly limit.";
          case SYSTEM -> "The offer ended.";
          case OPERATOR ->
              entry.state() == ChargeState.CANCELLED
                  ? "We withdrew it."
                  : "We reviewed your dispute, and found the match to be right.";
        };
    return Map.of("day", DAY.format(entry.recordedAt()), "what", what, "remark", entry.remark());
  }

  private Response render(int status, Map<String, Object> content) {
    String nonce = UUID.randomUUID().toString();
    Map<String, Object> values = new HashMap<>(content);
    values.putIfAbsent("heading", "Music licence");
    values.put("operator", operator);
    values.put("nonce", nonce);
    return Response.text(status, "text/html", template.execute(values))
        .with(
            "Content-Security-Policy",
            "default-src 'none'; img-src data:; style-src 'nonce-%s'; form-action 'self'; frame-ancestors 'none'"
                .formatted(nonce));
  }
}
