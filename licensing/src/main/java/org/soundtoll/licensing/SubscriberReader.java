package org.soundtoll.licensing;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.soundtoll.licensing.sheet.Column;
import org.soundtoll.licensing.sheet.Findings;
import org.soundtoll.licensing.sheet.Header;
import org.soundtoll.licensing.sheet.Row;
import org.soundtoll.licensing.sheet.Sheet;
import org.soundtoll.licensing.sheet.Times;

/** Gives the cells of a list of subscribers their meaning. */
final class SubscriberReader {
  static final Column ID =
      Column.single(
          "id",
          "id subscriberid subscriber customerid customernumber accountid accountnumber account");
  static final Column NAME = Column.single("name", "name fullname subscribername customername");
  static final Column MAIL =
      Column.repeated(
          "email", "email emails mail mails emailaddress emailaddresses mailaddress mailaddresses");
  static final Column IP =
      Column.repeated(
          "ip",
          "ip ips ipaddress ipaddresses address addresses prefix prefixes ipprefix ipprefixes ipv4"
              + " ipv6 ipv4address ipv6address ipv4prefix ipv6prefix network networks subnet subnets"
              + " cidr cidrs ipaddressesorprefixes ipaddressorprefix ipaddressesprefixes iporprefix"
              + " ipsorprefixes addressesorprefixes");
  static final Column ENROLLED =
      Column.single(
          "enrolled", "enrolled enroled enrolment enrollment isenrolled optin optedin signedup");
  static final Column LOGIN = Column.single("login", "login username radiususer radiususername");
  static final Column CAP =
      Column.single(
          "auto_accept_cap", "autoacceptcap monthlycap cap autoacceptlimit autoacceptmonthlycap");
  private static final Column CURRENCY = Column.single("currency", "currency capcurrency");
  static final Column FROM = Column.single("ip_from", "ipfrom validfrom");
  static final Column UNTIL = Column.single("ip_until", "ipuntil validuntil");
  private static final List<Column> COLUMNS =
      List.of(ID, NAME, MAIL, IP, ENROLLED, LOGIN, CAP, CURRENCY, FROM, UNTIL);

  private static final Set<String> YES =
      Set.of(
          "yes|y|true|t|1|1.0|x|on|enrolled|opted in|opt-in|✓|✔|ja|wahr|oui|vrai|sí|si|はい"
              .split("\\|"));
  private static final Set<String> NO =
      Set.of(
          "|no|n|false|f|0|0.0|-|off|not enrolled|unenrolled|opted out|opt-out|nein|falsch|non|faux|いいえ"
              .split("\\|"));
  private static final Pattern MAIL_ADDRESS =
      Pattern.compile(
          "(?=.{3,254}$)[^\\s@<>()\\[\\]\\\\,;:\"]+@[\\p{L}\\p{N}-]+(\\.[\\p{L}\\p{N}-]+)*");
  private static final Pattern NAMED_ADDRESS =
      Pattern.compile("(?:\"[^\"]{0,200}\"\\s*|[^,;|<>@\"\\r\\n]{0,200})<([^<>]*)>");

  private final String defaultCurrency;
  private final Findings findings;
  private final Map<String, Subscriber> subscribers = new LinkedHashMap<>();

  SubscriberReader(String defaultCurrency, Findings findings) {
    this.defaultCurrency = defaultCurrency;
    this.findings = findings;
  }

  /** Returns the columns that the file has. */
  Header read(Path file, @Nullable Charset encoding) throws IOException {
    return new Sheet(COLUMNS, findings).read(file, encoding, this::add);
  }

  Collection<Subscriber> subscribers() {
    return subscribers.values();
  }

  private void add(Row row) {
    String id = row.text(ID);
    if (id.isEmpty()) {
      throw new IllegalArgumentException("the row has no id");
    }
    if (id.matches("\\d[.,]\\d+E\\+\\d+")) {
      throw new IllegalArgumentException(
          "a spreadsheet has rounded the id to " + id + ". Format the column as text");
    }
    List<String> mail = new ArrayList<>();
    List<Subscriber.Assignment> assignments = new ArrayList<>();
    for (String value : values(row.raw(MAIL))) {
      mail.add(mailAddress(value));
    }
    for (String value : values(row.raw(IP))) {
      // A column called "addresses" may hold both kinds.
      if (value.contains("@")) {
        mail.add(mailAddress(value));
      } else {
        assignments.add(
            new Subscriber.Assignment(
                Network.parse(value).toString(), time(row, FROM), time(row, UNTIL)));
      }
    }
    String login = row.text(LOGIN);
    Money cap = row.text(CAP).isEmpty() ? null : Prices.read(row, CAP, CURRENCY, defaultCurrency);
    Subscriber subscriber =
        new Subscriber(
            id,
            row.text(NAME),
            enrolled(row),
            login.isEmpty() ? null : login,
            cap,
            mail.stream().distinct().toList(),
            assignments.stream().distinct().toList());
    subscribers.merge(id, subscriber, SubscriberReader::merge);
  }

  /** Exports often have a row for each address. */
  private static Subscriber merge(Subscriber first, Subscriber next) {
    if (!first.name().equals(next.name())
        || first.enrolled() != next.enrolled()
        || !Objects.equals(first.login(), next.login())
        || !Objects.equals(first.autoAcceptCap(), next.autoAcceptCap())) {
      throw new IllegalArgumentException(
          "an earlier row has the id \"%s\" too, and differs in more than its addresses"
              .formatted(first.id()));
    }
    return new Subscriber(
        first.id(),
        first.name(),
        first.enrolled(),
        first.login(),
        first.autoAcceptCap(),
        union(first.mailAddresses(), next.mailAddresses()),
        union(first.assignments(), next.assignments()));
  }

  private static <T> List<T> union(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  private static List<String> values(String cell) {
    String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC);
    String bare = plain.contains("<") ? NAMED_ADDRESS.matcher(plain).replaceAll(" $1 ") : plain;
    return Stream.of(bare.split("[\\s,;|、]+"))
        .map(Row::clean)
        .filter(value -> !value.isEmpty() && !value.equals("-"))
        .toList();
  }

  private static String mailAddress(String value) {
    String address = value.replaceFirst("(?i)^mailto:", "");
    if (!MAIL_ADDRESS.matcher(address).matches()) {
      throw new IllegalArgumentException("\"" + value + "\" is not a mail address");
    }
    return address;
  }

  private static boolean enrolled(Row row) {
    String word =
        row.code(ENROLLED).toLowerCase(Locale.ROOT).replaceFirst("\\.$", "").replace('_', ' ');
    if (!YES.contains(word) && !NO.contains(word)) {
      throw new IllegalArgumentException(
          "enrolled is \"" + row.text(ENROLLED) + "\". Write yes or no");
    }
    return YES.contains(word);
  }

  private static @Nullable Instant time(Row row, Column column) {
    String text = row.code(column);
    return text.isEmpty() ? null : Times.read(column.name(), text);
  }
}
