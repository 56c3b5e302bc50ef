package org.soundtoll.licensing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
  @TempDir Path folder;

  private Manifest read(byte[] bytes) throws IOException {
    return Manifest.read(
        Files.write(folder.resolve("catalog.csv"), bytes), null, ChargingOptions.defaults());
  }

  private Manifest read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  @Test
  void onlyTheFileIsRequired() throws IOException {
    assertThat(read("file\nalbum\\01. Intro.mp3\n").items())
        .containsExactly(
            new Manifest.Item(
                2, folder.resolve("album/01. Intro.mp3"), "01. Intro", "", "", "", "", null, ""));
  }

  @Test
  void aSheetAsAPersonKeepsItIsRead() throws IOException {
    Manifest manifest =
        read(
            """
            \ufeffSpring catalogue;;;
            ;;;
             File Name ;TITLE;Isrc;Price (EUR);Notes
            a.mp3; Night\u00a0Drive ;gb-abc-24-00001;1,29;x

            ;;;
            b.mp3;"Two; ""Parts""\";n/a;0
            Total;;;1,29
            """);

    assertThat(manifest.items())
        .extracting(
            item -> item.line() + "|" + item.title() + "|" + item.isrc() + "|" + item.price())
        .containsExactly("4|Night Drive|GBABC2400001|1.29 EUR", "7|Two; \"Parts\"||0.00 EUR");
    assertThat(String.join("\n", manifest.warnings()))
        .contains(":3: ignored the column \"Notes\"", ":8: skipped a row of totals");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16LE, Café 夜, false",
    "UTF-16, Café 夜, false",
    "windows-1252, Café Müller’s, true",
    "windows-1250, Żółta łódź płynie, true",
    "windows-1251, Подмосковные вечера и другие песни, true",
    "Shift_JIS, 夜に駆ける, true"
  })
  void anEncodingIsDetectedAndAGuessIsReported(String encoding, String title, boolean guessed)
      throws IOException {
    Manifest manifest =
        read(("file\ttitle\r\na.mp3\t" + title + "\r\n").getBytes(Charset.forName(encoding)));

    assertThat(manifest.items().getFirst().title()).isEqualTo(title);
    assertThat(manifest.warnings()).hasSize(guessed ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1.29     |     | 1.29 EUR
      1,29 €   |     | 1.29 EUR
      $.99     |     | 0.99 USD
      $1       | cad | 1.00 CAD
      1.299,00 | EUR | 1299.00 EUR
      1,299.00 | EUR | 1299.00 EUR
      2,-      | EUR | 2.00 EUR
      １５０円 |     | 150 JPY
      1,500    | JPY | 1500 JPY
      1.250    | KWD | 1.250 KWD
      Free     |     | 0.00 EUR
      """)
  void aPriceIsReadAsItWasTyped(String price, String currency, String expected) throws IOException {
    String row = "a.mp3,\"" + price + "\"," + (currency == null ? "" : currency);

    assertThat(read("file,price,currency\n" + row).items().getFirst().price())
        .hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      b.mp3,1.299,EUR   | price "1.299" has 3 decimals, but EUR has 2
      b.mp3,"1,299",EUR | could mean 1.299 or 1299
      b.mp3,1.5,JPY     | has 1 decimal, but JPY has 0
      b.mp3,-1,EUR      | cannot be negative
      b.mp3,£1,EUR      | two different currencies
      b.mp3,1,EUX       | not an ISO 4217 code
      b.mp3,1,29,EUR    | "EUR" stands in column 4
      b.mp3,"1,EUR      | a quotation mark is not closed
      x/a.flac,1,EUR    | line 2 already has the id "a"
      ,1,EUR            | the row names no file
      """)
  void whatIsAmbiguousOrWrongIsNamedWithItsLine(String row, String cause) {
    assertThatThrownBy(() -> read("file,price,currency\na.mp3,1,EUR\n" + row + "\n"))
        .hasMessageContainingAll("catalog.csv:3: ", cause, "Nothing was imported.");
  }

  @Test
  void aWorkbookOrAFileWithoutAHeaderSaysSo() {
    assertThatThrownBy(() -> read("PK\3\4....")).hasMessageContaining("a workbook, not CSV");
    assertThatThrownBy(() -> read("a.mp3,1\n"))
        .hasMessageContaining("no header with a column \"file\"");
    assertThatThrownBy(() -> read("")).hasMessageContaining("the file is empty");
  }

  @Test
  void anyTableComesBackAsItWasSaved() throws IOException {
    Random random = new Random(3);
    List<String> pieces =
        List.of("a", "é", "夜", "🎵", ",", ";", "\"", "'", "|", "=", "#", "x y", "\\");
    for (int round = 0; round < 200; round++) {
      char separator = ",;\t".charAt(random.nextInt(3));
      CSVFormat format = CSVFormat.EXCEL.builder().setDelimiter(separator).get();
      StringBuilder text = new StringBuilder("\ufeff" + format.format("Title", "File", "Price"));
      List<String> expected = new ArrayList<>();
      for (int row = 0; row < 5; row++) {
        StringBuilder title = new StringBuilder();
        random.ints(random.nextInt(6), 0, pieces.size()).forEach(i -> title.append(pieces.get(i)));
        Money price = new Money(random.nextInt(1_000_000), "EUR");
        String typed = price.major().toString().replace('.', separator == ';' ? ',' : '.');
        text.append(List.of("\n", "\r\n", "\r").get(round % 3))
            .append(format.format(title, row + ".mp3", typed));
        expected.add(title + " " + price);
      }
      Charset encoding =
          Charset.forName(List.of("UTF-8", "UTF-16LE", "UTF-16BE").get(random.nextInt(3)));

      assertThat(read(text.toString().getBytes(encoding)).items())
          .extracting(item -> item.title() + " " + item.price())
          .as("%s", text)
          .isEqualTo(expected);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedByNameAndNeverCrashesTheReader() {
    Random random = new Random(4);
    byte[] sound =
        "file,title,isrc,price,currency\na.mp3,\"Café, 夜\",GBABC2400001,1e2,EUR\n".getBytes(UTF_8);
    int refused = 0;
    for (int round = 0; round < 1_500; round++) {
      byte[] damaged = sound.clone();
      random
          .ints(1 + round % 4, 0, sound.length)
          .forEach(i -> damaged[i] = (byte) random.nextInt(256));
      try {
        read(damaged);
      } catch (IOException e) {
        assertThat(e.getMessage()).startsWith(folder.resolve("catalog.csv").toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1_400);
  }
}
