package org.soundtoll.licensing.transport;

import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.IOException;
import java.net.IDN;
import java.time.Instant;
import java.util.Date;
import java.util.Properties;
import javax.net.ssl.SSLContext;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The operator's SMTP relay. One connection carries mail after mail, until {@link #hangUp}. */
public final class Relay {
  private static final String CHARSET = "UTF-8";

  private final Server server;
  private final Session session;
  private final InternetAddress from;
  private final String domain;
  private @Nullable Transport connection;

  /**
   * How to reach it.
   *
   * @param trust null for no TLS
   * @param startTls upgrade the connection, rather than start with TLS
   */
  public record Server(
      String host,
      int port,
      @Nullable SSLContext trust,
      boolean startTls,
      @Nullable String username,
      @Nullable String password) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  /**
   * One mail to one address.
   *
   * @param id becomes the Message-ID
   */
  public record Letter(
      String id, String address, String name, String subject, String text, String html) {}

  public Relay(Server server, String from) throws IOException {
    this.server = server;
    this.from = sender(from);
    this.domain = this.from.getAddress().substring(this.from.getAddress().lastIndexOf('@') + 1);
    Properties settings = new Properties();
    settings.put("mail.smtp.connectiontimeout", "10000");
    settings.put("mail.smtp.timeout", "30000");
    settings.put("mail.smtp.writetimeout", "30000");
    settings.put("mail.smtp.quitwait", "false");
    // Without these two the library looks up this machine's name, and tells it to everyone.
    settings.put("mail.smtp.localhost", domain);
    settings.put("mail.from", this.from.getAddress());
    SSLContext trust = server.trust();
    if (trust != null) {
      settings.put("mail.smtp.ssl.socketFactory", trust.getSocketFactory());
      settings.put("mail.smtp.socketFactory.fallback", "false");
      settings.put("mail.smtp.ssl.checkserveridentity", "true");
      if (server.startTls()) {
        settings.put("mail.smtp.starttls.enable", "true");
        settings.put("mail.smtp.starttls.required", "true");
      } else {
        settings.put("mail.smtp.ssl.enable", "true");
      }
    }
    session = Session.getInstance(settings);
  }

  /** Reads {@code Name <address>} or a bare address. */
  private static InternetAddress sender(String from) throws IOException {
    try {
      InternetAddress parsed = new InternetAddress(from, true);
      return new InternetAddress(parsed.getAddress(), parsed.getPersonal(), CHARSET);
    } catch (AddressException e) {
      throw new IOException("\"" + from + "\" is not a sender's address: " + e.getMessage(), e);
    }
  }

  public Attempt send(Letter letter, Instant now) throws IOException {
    MimeMessage message;
    try {
      message = compose(letter, now);
    } catch (MessagingException | IllegalArgumentException e) {
      return new Attempt(Attempt.Result.REFUSED, "the subscriber's address cannot be sent to");
    }
    try {
      if (connection == null) {
        connection = session.getTransport("smtp");
        connection.connect(server.host(), server.port(), server.username(), server.password());
      }
      connection.sendMessage(message, message.getAllRecipients());
      return Attempt.SENT;
    } catch (MessagingException e) {
      hangUp();
      return judge(e);
    }
  }

  public void hangUp() {
    Transport open = connection;
    connection = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (MessagingException e) {
      LoggerFactory.getLogger(Relay.class).debug("{} had hung up already", server);
    }
  }

  /** Only the code of a reply about a recipient is kept, because its text repeats the address. */
  private Attempt judge(MessagingException failure) {
    for (Throwable e = failure; e != null; e = e.getCause()) {
      if (e instanceof SMTPAddressFailedException refusal) {
        return byCode("recipient", refusal.getReturnCode());
      }
      if (e instanceof SMTPSendFailedException refusal
          && !refusal.getCommand().startsWith("MAIL")) {
        return byCode("message", refusal.getReturnCode());
      }
    }
    return Attempt.unreachable(server.toString(), failure);
  }

  private Attempt byCode(String what, int code) {
    if (code < 400 || code == 421 || code == 530) {
      return new Attempt(Attempt.Result.UNREACHABLE, server + " broke off with SMTP " + code);
    }
    return new Attempt(
        code >= 500 ? Attempt.Result.REFUSED : Attempt.Result.DEFERRED,
        server + " refused the " + what + " with SMTP " + code);
  }

  private MimeMessage compose(Letter letter, Instant now) throws MessagingException, IOException {
    int at = letter.address().lastIndexOf('@') + 1;
    String address =
        letter.address().substring(0, at) + IDN.toASCII(letter.address().substring(at));
    if (!address.matches("\\p{Graph}+")) {
      throw new AddressException("it needs SMTPUTF8");
    }
    InternetAddress to = new InternetAddress(address, true);
    to.setPersonal(letter.name().isEmpty() ? null : oneLine(letter.name()), CHARSET);
    MimeBodyPart text = new MimeBodyPart();
    text.setText(letter.text(), CHARSET);
    MimeBodyPart html = new MimeBodyPart();
    html.setText(letter.html(), CHARSET, "html");
    MimeMessage message = new MimeMessage(session);
    message.setFrom(from);
    message.setRecipient(Message.RecipientType.TO, to);
    message.setSubject(oneLine(letter.subject()), CHARSET);
    message.setSentDate(Date.from(now));
    message.setHeader("Auto-Submitted", "auto-generated");
    message.setContent(new MimeMultipart("alternative", text, html));
    message.saveChanges();
    message.setHeader("Message-ID", "<" + letter.id() + "@" + domain + ">");
    return message;
  }

  /** Short enough, too, for a header that has no space to fold at. */
  private static String oneLine(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}\\u2028\\u2029]+", " ").strip();
    return line.codePointCount(0, line.length()) <= 200
        ? line
        : line.substring(0, line.offsetByCodePoints(0, 199)) + "…";
  }
}
