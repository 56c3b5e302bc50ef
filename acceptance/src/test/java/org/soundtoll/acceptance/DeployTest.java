package org.soundtoll.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.soundtoll.config.Configuration;
import org.soundtoll.licensing.ReceiverPolicy;

/** The files of deploy stay true to the program. {@link InstallTest} runs them. */
class DeployTest {
  private static final Path SHIPPED = Run.ROOT.resolve("deploy/soundtoll.yaml");

  @TempDir Path folder;

  private static List<String> keys(Class<?> type, String indent) {
    List<String> keys = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      String key = indent + component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      keys.add(key);
      if (component.getType().isRecord()) {
        keys.addAll(keys(component.getType(), key + "."));
      }
    }
    return keys;
  }

  @Test
  void theShippedConfigurationConsidersOnlyTheEnrolledAndShowsEveryKeyWithItsDefault()
      throws Exception {
    assertThat(Configuration.load(SHIPPED).receivers()).isEqualTo(ReceiverPolicy.ENROLLED);
    assertThat(Configuration.load(SHIPPED).wire().trustOneDirection()).isFalse();

    String opened = Files.readString(SHIPPED).replaceAll("(?m)^( *)#(\\w+:)", "$1$2");
    Path file =
        Files.writeString(
            folder.resolve("all.yaml"),
            opened
                .replace("receivers: enrolled", "receivers: all")
                .replace("trust_one_direction: false", "trust_one_direction: true"));
    assertThat(Configuration.load(file)).isEqualTo(Configuration.defaults());

    List<String> shown = new ArrayList<>();
    List<String> path = new ArrayList<>();
    for (String line : opened.lines().filter(line -> line.matches(" *\\w+:.*")).toList()) {
      path.subList((line.length() - line.stripLeading().length()) / 2, path.size()).clear();
      path.add(line.substring(0, line.indexOf(':')).strip());
      shown.add(String.join(".", path));
    }
    assertThat(shown).containsExactlyInAnyOrderElementsOf(keys(Configuration.class, ""));
  }

  @Test
  void promtoolAcceptsTheAlertsWhichFireOnlyForASickSensor() throws Exception {
    Needs.tools("promtool");

    assertThat(
            Run.tool("promtool", "check", "rules", Run.ROOT.resolve("deploy/alerts.yaml")).stdout())
        .contains("SUCCESS");
    Run test =
        Run.start(
            "promtool",
            "test",
            "rules",
            Run.ROOT.resolve("acceptance/src/test/resources/alerts-test.yaml"));
    assertThat(test.exits(0).stdout()).contains("SUCCESS");
  }

  @Test
  void everyQueryOfTheDashboardIsPromQl() throws Exception {
    Needs.tools("promtool");
    List<String> queries =
        Run.parse(Files.readString(Run.ROOT.resolve("deploy/dashboard.json")))
            .findValuesAsText("expr");
    StringBuilder rules = new StringBuilder("groups:\n- name: dashboard\n  rules:\n");
    for (int i = 0; i < queries.size(); i++) {
      rules.append(
          "  - record: panel%d\n    expr: '%s'\n"
              .formatted(i, queries.get(i).replaceAll("\\$__\\w+", "5m")));
    }

    assertThat(
            Run.tool(
                    "promtool",
                    "check",
                    "rules",
                    Files.writeString(folder.resolve("rules.yaml"), rules))
                .stdout())
        .contains("SUCCESS: " + queries.size() + " rules");
  }
}
