package org.soundtoll.licensing;

import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.soundtoll.licensing.transport.Attempt;
import org.soundtoll.licensing.transport.Relay;
import org.soundtoll.licensing.transport.Trust;

/** Mails a subscriber their notices, at their own address and never at one from the wire. */
final class MailCarrier implements Carrier {
  private final String operator;
  private final Offers offers;
  private final InstantSource clock;
  private final MailTemplates templates;
  private final Relay relay;

  MailCarrier(LicensingOptions options, Offers offers, InstantSource clock) throws IOException {
    MailOptions mail = options.mail();
    this.operator = options.pages().operator();
    this.offers = offers;
    this.clock = clock;
    this.templates = MailTemplates.load(mail.templates());
    Secret password = new Secret("password", mail.passwordFile(), mail.passwordEnv());
    this.relay =
        new Relay(
            new Relay.Server(
                Objects.requireNonNull(mail.host()),
                mail.port(),
                mail.tls() == MailOptions.Tls.NONE ? null : Trust.of(mail.caFile()),
                mail.tls() == MailOptions.Tls.STARTTLS,
                mail.username(),
                mail.username() == null ? null : password.read()),
            Objects.requireNonNull(mail.from()));
  }

  @Override
  public Outbox.Channel channel() {
    return Outbox.Channel.MAIL;
  }

  @Override
  public Attempt send(Parcel parcel) throws IOException {
    Subscriber subscriber = parcel.subscriber();
    if (subscriber == null || subscriber.mailAddresses().isEmpty()) {
      return new Attempt(Attempt.Result.REFUSED, "the subscriber has no mail address any more");
    }
    List<Map<String, Object>> notices = new ArrayList<>();
    for (Ledger.Line line : parcel.lines()) {
      notices.add(MailTemplates.notice(line, offers.link(line.charge()).orElse("")));
    }
    MailTemplates.Text text = templates.render(operator, subscriber.name(), notices);
    return relay.send(
        new Relay.Letter(
            parcel.id(),
            subscriber.mailAddresses().getFirst(),
            subscriber.name(),
            text.subject(),
            text.plain(),
            text.html()),
        clock.instant());
  }

  @Override
  public void rest() {
    relay.hangUp();
  }
}
