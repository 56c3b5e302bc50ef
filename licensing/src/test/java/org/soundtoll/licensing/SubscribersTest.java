package org.soundtoll.licensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubscribersTest extends Books {
  private Subscriber get(String id) throws IOException {
    return books().subscribers().get(id).orElseThrow();
  }

  @Test
  void addressesMayShareACellOrHaveColumnsOrRowsOfTheirOwn() throws IOException {
    subscribers(
        """
        Customer ID;Full name;E-mail 1;E-mail 2;IP addresses;Opt-in
        007;Subscriber One;One <one@example.net>;mailto:b@example.net;192.0.2.1, 2001:DB8::/32;Ja
        007;Subscriber One;;;198.51.100.0/24;TRUE
        """);

    assertThat(get("007").mailAddresses()).containsExactly("one@example.net", "b@example.net");
    assertThat(get("007").assignments())
        .extracting(Subscriber.Assignment::network)
        .containsExactly("192.0.2.1", "2001:db8::/32", "198.51.100.0/24");
    assertThat(get("007").enrolled()).isTrue();
  }

  @Test
  void anImportChangesOnlyTheColumnsThatItHas() throws IOException {
    assertThat(subscribers(SUBSCRIBERS).added()).isEqualTo(3);
    assertThat(subscribers(SUBSCRIBERS).unchanged()).isEqualTo(3);

    assertThat(subscribers("id,enrolled\ns2,no\n").changed()).isEqualTo(1);
    assertThat(get("s2").enrolled()).isFalse();
    assertThat(get("s2").assignments()).hasSize(2);
    assertThat(get("s2").autoAcceptCap()).isEqualTo(new Money(200, "EUR"));
  }

  @Test
  void datesStayUnlessTheFileHasTheirColumnAndNeedAnAddress() throws IOException {
    subscribers("id,ip,ip_from\na,192.0.2.1,2025-03-01\n");
    subscribers("id,ip,ip_until\na,192.0.2.1,2025-04-01\n");
    subscribers("id,ip\na,192.0.2.1 192.0.2.2\n");

    assertThat(books().subscribers().get("a").orElseThrow().assignments())
        .map(held -> held.from() + " " + held.until())
        .containsExactly("2025-03-01T00:00:00Z 2025-04-01T00:00:00Z", "null null");
    assertThatThrownBy(() -> subscribers("id,ip_until\na,2025-05-01\n"))
        .hasMessageContaining("they need \"ip\"");
  }

  @Test
  void oneDateColumnAmendsOnlyTheLatestPeriodAndCannotTurnItAround() throws IOException {
    subscribers(
        "id,ip,ip_from,ip_until\na,192.0.2.1,2025-05-01,\na,192.0.2.1,2025-01-01,2025-02-01\n");
    subscribers("id,ip,ip_until\na,192.0.2.1,2025-06-01\n");

    assertThatThrownBy(() -> subscribers("id,ip,ip_from\na,192.0.2.1,2025-07-01\n"))
        .hasMessageContaining("a would hold 192.0.2.1 from 2025-07-01");
    assertThat(get("a").assignments())
        .map(held -> held.from() + " " + held.until())
        .containsExactly(
            "2025-05-01T00:00:00Z 2025-06-01T00:00:00Z",
            "2025-01-01T00:00:00Z 2025-02-01T00:00:00Z");
  }

  @Test
  void nobodyIsEnrolledWithoutSayingSoAndASharedAddressIsPointedOut() throws IOException {
    List<String> warnings = subscribers("id,ip\ns1,192.0.2.1\ns2,192.0.2.1\n").warnings();

    assertThat(get("s1").enrolled()).isFalse();
    assertThat(String.join("\n", warnings))
        .contains("no column \"enrolled\"", "192.0.2.1 belongs to both s1 and s2");
  }

  @Test
  void aFileWithErrorsImportsNothingAndNamesEach() throws IOException {
    assertThatThrownBy(
            () ->
                subscribers(
                    """
                    id,email,ip,enrolled
                    s1,one@example.net,192.0.2.1,yes
                    s2,two.example.net,,yes
                    s3,,192.0.2.5/24,yes
                    s4,,10.1,yes
                    s5,,,maybe
                    1.2E+11,,,yes
                    """))
        .hasMessageContainingAll(
            ":3: \"two.example.net\" is not a mail address",
            ":4: \"192.0.2.5/24\" could mean one address or a whole prefix",
            ":5: \"10.1\" is not an IP address",
            ":6: enrolled is \"maybe\"",
            ":7: a spreadsheet has rounded the id");
    assertThat(books().subscribers().get("s1")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-14",
        "2025/3/14",
        "14.03.2025",
        "14/3/2025",
        "03/14/2025",
        "14-Mar-2025",
        "March 14, 2025",
        "2025-03-14 02:00+02:00"
      })
  void aDateIsReadInAnyFormThatHasOneMeaning(String date) throws IOException {
    subscribers("id;ip;ip_from\ns1;192.0.2.1;" + date);

    assertThat(get("s1").assignments().getFirst().from()).isEqualTo("2025-03-14T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"03/04/2025", "14.03.25", "30.02.2025", "45730", "2025-03-14 02:00"})
  void aDateThatHasTwoMeaningsOrNoneIsRefused(String date) {
    assertThatThrownBy(() -> subscribers("id;ip;ip_from\ns1;192.0.2.1;" + date))
        .hasMessageContainingAll(":2: ip_from is \"" + date, "Write 2025-03-31");
  }

  @Test
  void retiringOthersFreesTheirAddressesButAnEmptyFileRetiresNobody() throws IOException {
    subscribers(SUBSCRIBERS);
    Path file = Files.writeString(folder.resolve("all.csv"), "id,ip,enrolled\n");
    assertThatThrownBy(() -> books().subscribers().importCsv(file, null, true))
        .hasMessageContaining("all would be retired");

    Files.writeString(file, "id,ip,enrolled\ns9,192.0.2.1,yes\n");
    assertThat(books().subscribers().importCsv(file, null, true).retired()).isEqualTo(3);
    assertThat(offer("a", "192.0.2.1").subscriberId()).isEqualTo("s9");
  }

  @Test
  void aPrefixPrintsAsItParsesAndEnclosesWhatArithmeticSaysItDoes() {
    Random random = new Random(5);
    for (int round = 0; round < 2_000; round++) {
      byte[] one = new byte[random.nextBoolean() ? 4 : 16];
      for (int i = 0; i < one.length; i++) {
        one[i] = (byte) (random.nextInt(3) == 0 ? random.nextInt(255) : 0);
      }
      int bits = 8 * one.length;
      int length = 1 + random.nextInt(bits);
      byte[] other = one.clone();
      other[random.nextInt(one.length)] ^= (byte) (1 << random.nextInt(8));
      Network prefix = Network.of(one, length);
      boolean inside =
          new BigInteger(1, one).xor(new BigInteger(1, other)).bitLength() <= bits - length;

      assertThat(Network.parse(prefix.toString())).isEqualTo(prefix);
      assertThat(List.of(Network.of(other, bits).enclosingKeys()).contains(prefix.key()))
          .isEqualTo(inside);
    }
  }
}
