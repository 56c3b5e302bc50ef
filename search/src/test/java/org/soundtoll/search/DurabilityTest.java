package org.soundtoll.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.soundtoll.search.SyntheticTracks.snippet;
import static org.soundtoll.search.SyntheticTracks.track;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, killed with SIGKILL, and a real file system that fills up. */
@Timeout(300)
class DurabilityTest {
  @TempDir Path folder;

  private Process start(String job, int first, int count) throws IOException {
    return new ProcessBuilder(
            WritingProcess.command(job, folder.toString(), "" + first, "" + count))
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** Kills the process some time after its first line, and returns all that it printed. */
  private static List<String> kill(Process process, long delayNanos) throws Exception {
    try (BufferedReader out = process.inputReader()) {
      List<String> lines = new ArrayList<>(List.of(out.readLine()));
      LockSupport.parkNanos(delayNanos);
      // Through its handle, which leaves the pipe open to be read to its end.
      process.toHandle().destroyForcibly();
      assertThat(process.waitFor()).as("killed by SIGKILL").isEqualTo(128 + 9);
      out.lines().forEach(lines::add);
      return lines;
    }
  }

  private void assertIntactWith(List<String> ids) throws IOException {
    assertThat(CatalogRepair.verify(folder)).isEmpty();
    try (Catalog catalog = Catalog.open(folder, SearchOptions.defaults())) {
      for (String id : ids) {
        assertThat(catalog.nominate(snippet(track(Integer.parseInt(id), WritingProcess.WORDS), 9)))
            .extracting(Nomination::trackId)
            .containsExactly(id);
      }
    }
  }

  @Test
  void everyAcknowledgedTrackSurvivesKillsDuringCommitsMergesAndRebuilds() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    List<String> acknowledged = new ArrayList<>();
    for (int round = 0; round < 30; round++) {
      long delayNanos = random.nextLong(80_000_000);
      if (round % 6 == 5) {
        kill(start("rebuild", 0, 0), delayNanos);
      } else {
        acknowledged.addAll(kill(start("add", 10_000 * round, 10_000), delayNanos));
      }
      assertIntactWith(acknowledged);
    }
    assertThat(start("add", -1, 1).waitFor()).isZero();
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).as("two locks, the manifest and one segment").hasSize(5);
    }
  }

  @Test
  void writersInSeveralProcessesLoseNothing() throws Exception {
    List<Process> writers =
        List.of(start("add", 0, 30), start("add", 30, 30), start("add", 60, 30));
    List<String> acknowledged = new ArrayList<>();
    for (Process writer : writers) {
      writer.inputReader().lines().forEach(acknowledged::add);
      assertThat(writer.waitFor()).isZero();
    }
    assertThat(acknowledged).hasSize(90);
    assertIntactWith(acknowledged);
  }

  @Test
  void aFullDiskFailsACommitWholeOrNotAtAll() throws Exception {
    String mount = "mount -t tmpfs -o size=1m tmpfs \"$0\" && echo mounted && exec \"$@\"";
    List<String> command =
        new ArrayList<>(List.of("env", "unshare", "-rm", "sh", "-c", mount, folder.toString()));
    command.addAll(WritingProcess.command("fill", folder.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines = process.inputReader().lines().toList();
    assumeTrue(lines.contains("mounted"), () -> "cannot mount a small file system: " + lines);
    assertThat(process.waitFor()).as("%s", lines).isZero();
    List<String> outcomes = lines.stream().filter(line -> line.startsWith("outcome")).toList();
    assertThat(outcomes)
        .hasSize(60)
        .allMatch(
            line ->
                line.equals("outcome 3 then 3: committed")
                    || line.matches("outcome 2 then 3: cannot write .*: No space left on device"))
        .anyMatch(line -> line.contains(".tracks"))
        .anyMatch(line -> line.contains(".index"))
        .anyMatch(line -> line.contains("manifest"))
        .anyMatch(line -> line.contains("committed"));
  }
}
