package org.soundtoll.licensing;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.Decoding;

/** The three Mustache templates of a mail: the operator's where there are any, or the built-in. */
final class MailTemplates {
  private final Template subject;
  private final Template plain;
  private final Template html;

  record Text(String subject, String plain, String html) {}

  private MailTemplates(@Nullable Path folder) throws IOException {
    subject = compile(folder, "subject.txt");
    plain = compile(folder, "body.txt");
    html = compile(folder, "body.html");
  }

  /** Tries each template on a mail of every kind, so that a mistake shows before any is due. */
  static MailTemplates load(@Nullable Path folder) throws IOException {
    if (folder != null && !Files.isDirectory(folder)) {
      throw new IOException(folder + ": no such folder of mail templates");
    }
    return new MailTemplates(folder);
  }

  Text render(String operator, String name, List<Map<String, Object>> notices) {
    Map<String, Object> values = values(operator, name, notices);
    return new Text(subject.execute(values), plain.execute(values), html.execute(values));
  }

  /** What a template can say of one notice. */
  static Map<String, Object> notice(Ledger.Line line, String link) {
    Charge charge = line.charge();
    Terms terms = charge.terms();
    Map<String, Object> values = new HashMap<>();
    values.put("title", terms.displayTitle());
    values.put("artist", terms.artist());
    values.put("isrc", terms.isrc());
    values.put("rights_holder", terms.rightsHolder());
    values.put("license_url", terms.hasWebLicense() ? terms.licenseUrl() : "");
    values.put("price", charge.amount().toString());
    values.put("received", charge.day().toString());
    values.put("expires", LocalDate.ofInstant(charge.expiresAt(), ZoneOffset.UTC).toString());
    values.put("link", link);
    values.put("ruling", line.entry().actor() == Entry.Actor.OPERATOR);
    values.put("remark", line.entry().remark());
    for (ChargeState state : ChargeState.values()) {
      values.put(state.toString(), state == charge.state());
    }
    return values;
  }

  private static Map<String, Object> values(
      String operator, String name, List<Map<String, Object>> notices) {
    return Map.of(
        "operator", operator,
        "name", name,
        "notices", notices,
        "count", notices.size(),
        "several", notices.size() > 1);
  }

  private static Template compile(@Nullable Path folder, String name) throws IOException {
    Path own = folder == null ? null : folder.resolve(name);
    String source = own != null && Files.exists(own) ? read(own) : builtIn(name);
    try {
      Template template =
          Mustache.compiler()
              .escapeHTML(name.endsWith(".html"))
              .emptyStringIsFalse(true)
              .strictSections(true)
              .compile(source);
      for (String text : List.of("", "text")) {
        List<Map<String, Object>> samples = samples(text);
        template.execute(values(text, text, samples));
        for (Map<String, Object> sample : samples) {
          template.execute(values(text, text, List.of(sample)));
        }
      }
      return template;
    } catch (MustacheException | UnsupportedOperationException e) {
      String cause = String.valueOf(e.getMessage()).replace("No method or field with", "unknown");
      throw new IOException((own == null ? name : own) + ": " + cause, e);
    }
  }

  private static List<Map<String, Object>> samples(String text) {
    Money price = new Money(1, "EUR");
    Terms terms = new Terms("id", text, text, text, text, price, "https://" + text);
    Instant time = Instant.EPOCH;
    List<Map<String, Object>> samples = new ArrayList<>();
    for (ChargeState state : ChargeState.values()) {
      for (Entry.Actor actor : List.of(Entry.Actor.SYSTEM, Entry.Actor.OPERATOR)) {
        Charge charge = new Charge(1, state, text, text, terms, LocalDate.EPOCH, time, time, null);
        samples.add(
            notice(
                new Ledger.Line(new Entry(1, 1, time, state, actor, price, text), charge), text));
      }
    }
    return samples;
  }

  private static String read(Path file) throws IOException {
    return Decoding.unicode(Files.readAllBytes(file))
        .orElseThrow(() -> new IOException(file + ": this is not UTF-8. Save it as UTF-8"));
  }

  private static String builtIn(String name) throws IOException {
    try (InputStream in = MailTemplates.class.getResourceAsStream("templates/" + name)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
