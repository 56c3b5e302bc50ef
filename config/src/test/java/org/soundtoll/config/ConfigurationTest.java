package org.soundtoll.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.soundtoll.licensing.ReceiverPolicy;

class ConfigurationTest {
  private static final String SAMPLE =
      """
      receivers: Enrolled
      audio:
        max_queue_bytes: 8 MiB
      search:
        window_spacing: 30s
      events:
        file: logs/évé.json
      """;

  @TempDir Path folder;

  private Configuration load(String text) throws Exception {
    return Configuration.load(Files.writeString(folder.resolve("a.yaml"), text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsValuesOverTheDefaultsAsWindowsSavesThem(String charset) throws Exception {
    Path file = folder.resolve("a.yaml");
    Files.writeString(file, "\ufeff" + SAMPLE.replace("\n", "\r\n"), Charset.forName(charset));
    Configuration config = Configuration.load(file);
    assertThat(config.receivers()).isEqualTo(ReceiverPolicy.ENROLLED);
    assertThat(config.audio().maxQueueBytes()).isEqualTo(8 << 20);
    assertThat(config.audio().maxTransfers()).isEqualTo(AudioOptions.defaults().maxTransfers());
    assertThat(config.search().windowSpacing()).isEqualTo(Duration.ofSeconds(30));
    assertThat(String.valueOf(config.events().file())).startsWith(folder + "/logs/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "# nothing\n", "---\n", "audio:\n"})
  void whatSaysNothingGivesTheDefaults(String text) throws Exception {
    assertThat(load(text)).isEqualTo(Configuration.defaults());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          recievers: all                        | a.yaml:1: unknown key "recievers" | "receivers"
          audio:\\n  max_transfer: 3            | a.yaml:2                          | max_transfers
          window_spacing: 3s                    | unknown key                       | search
          search: {window_spacing: 10}          | search.window_spacing             | unit
          audio: {max_transfers: 0}             | audio: max_transfers              | above 0
          audio: {max_transfers: 99999999999}   | audio.max_transfers               | in range
          receivers: some                       | receivers                         | all, enrolled
          receivers: all\\nreceivers: all       | a.yaml:2                          | given twice
          audio: [1                             | a.yaml:1                          | audio
          """)
  void aMistakeGetsItsLineAndARemedy(String text, String cause, String remedy) {
    assertThatThrownBy(() -> load(text.replace("\\n", "\n")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(cause, remedy);
  }

  @Test
  void anyTypingSlipIsReadOrRefusedWithItsFile() throws Exception {
    String keys = ":-[]{}&*!|>'\"#%@ \t\n0x";
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      StringBuilder text = new StringBuilder(SAMPLE);
      for (int slip = 0; slip < 2; slip++) {
        text.insert(random.nextInt(text.length()), keys.charAt(random.nextInt(keys.length())));
      }
      try {
        assertThat(load(text.toString()).wire()).isEqualTo(Configuration.defaults().wire());
      } catch (ConfigException e) {
        assertThat(e.getMessage()).startsWith(folder.resolve("a.yaml") + ":");
      }
    }
  }
}
