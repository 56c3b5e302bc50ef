package org.soundtoll.licensing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LedgerFileTest extends Books {
  @Test
  void theDatabaseItselfRefusesToChangeThePast() throws IOException {
    offer("a", "192.0.2.1");

    for (String sql :
        List.of(
            "UPDATE entry SET amount_minor = 1",
            "DELETE FROM entry",
            "DELETE FROM charge",
            "UPDATE charge SET day = '2000-01-01'",
            "UPDATE terms SET price_minor = 1")) {
      assertThatThrownBy(() -> execute(sql)).hasMessageContaining("the ledger is append-only");
    }
  }

  @Test
  void verifyNoticesAChargeThatWasChangedWithoutAnEntry() throws Exception {
    offer("a", "192.0.2.1");
    execute("UPDATE charge SET state = 'accepted'");

    assertThat(books().ledger().verify())
        .contains(
            "charge 1 disagrees with its entries",
            "the total of accepted charges in EUR disagrees with the charges");
    execute("UPDATE charge SET state = 'offered'");
  }

  @Test
  @Tag("sqlite")
  void noByteOfAnErasedPersonStaysOnTheDisk() throws IOException {
    mail = MailTest.options(9, MailOptions.Tls.NONE, null, null);
    subscribers("id,name,email,ip,enrolled\ngone-id,Gone Name,gone@example.net,192.0.2.77,yes\n");
    Files.delete(folder.resolve("s.csv"));
    offer("a", "gone@example.net");
    Offers offers = books().offers();
    offers.answer(offers.token(offer("b", "192.0.2.77")), Offer.Answer.DISPUTE, "Gone remark");
    String[] traces = {
      "gone-id", "Gone Name", "gone@", "192.0.2.77", "c000024d", "Gone remark", "1:flow"
    };
    assertThat(bytes()).contains(traces);

    assertThat(books().personalData().erase("gone-id").orElseThrow().scrubbed()).isTrue();

    assertThat(bytes()).doesNotContain(traces);
  }

  @Test
  @Tag("sqlite")
  void onlyItsOwnerCanReadTheLedger() throws IOException {
    offer("a", "192.0.2.1");

    for (String name : List.of("ledger.db", "ledger.db-wal")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(name))))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aFileThatIsNoLedgerOrANewerOneIsRefusedAndLeftAlone() throws Exception {
    Path other = Files.createDirectory(folder.resolve("other"));
    Files.writeString(other.resolve(Licensing.FILE_NAME), "not a database ".repeat(100));
    assertThatThrownBy(() -> Licensing.open(other, LicensingOptions.defaults()))
        .hasMessageContaining("damaged, or is not a ledger");
    assertThat(other.resolve(Licensing.FILE_NAME)).hasSize(1500);

    books();
    execute("UPDATE flyway_schema_history SET version = '99' WHERE version = '2'");
    assertThatThrownBy(this::reopen).hasMessageContaining("the ledger has version 99");
  }

  private String bytes() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        all.append(Files.readString(file, ISO_8859_1));
      }
    }
    return all.toString();
  }
}
