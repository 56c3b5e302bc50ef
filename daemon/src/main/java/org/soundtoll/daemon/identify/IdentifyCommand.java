package org.soundtoll.daemon.identify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import org.soundtoll.daemon.cli.Failures;
import org.soundtoll.daemon.cli.InOrder;
import org.soundtoll.daemon.cli.Output;
import org.soundtoll.daemon.cli.Progress;
import org.soundtoll.daemon.cli.StateOptions;
import org.soundtoll.fingerprint.AudioInput;
import org.soundtoll.fingerprint.MemoryBudget;
import org.soundtoll.fingerprint.Recording;
import org.soundtoll.search.Recognition;
import org.soundtoll.search.Recognizer;
import org.soundtoll.search.TrackIndex;
import org.soundtoll.search.TrackStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code soundtoll identify}. */
@Command(description = "Name the tracks in audio files. Nothing is charged.")
public final class IdentifyCommand implements Callable<Integer> {
  private static final double WIDEST = 0.4;

  @Spec private CommandSpec spec;
  @Mixin private StateOptions state;
  @Mixin private Output output;

  @Option(names = "--explain", description = "Draw the evidence, and say why a near miss failed.")
  private boolean explain;

  @Option(
      names = "--max-ber",
      paramLabel = "X",
      description = "The share of bits that may differ, from 0 to 0.4. Charging always uses 0.3.")
  private double maxBitErrorRate = Recognizer.MAX_BIT_ERROR_RATE;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "An audio file.")
  private List<String> files;

  private record Answer(String file, List<Recognition> results, @Nullable String problem) {}

  @Override
  public Integer call() throws IOException, ConfigException {
    if (!(maxBitErrorRate >= 0 && maxBitErrorRate <= WIDEST)) {
      throw new ParameterException(
          spec.commandLine(), "--max-ber must be from 0 to " + WIDEST + ", not " + maxBitErrorRate);
    }
    Configuration config = state.configuration();
    int exit = Failures.DONE;
    Printer printer = new Printer(output, explain, maxBitErrorRate);
    try (TrackStore catalog = StateOptions.openCatalog(state.dataDirectory(), config);
        Progress progress = new Progress("Identifying", files.size());
        InOrder<Answer> answers = InOrder.map(files, file -> identify(file, catalog))) {
      if (catalog.size() == 0) {
        Output.warn("the catalogue is empty. Fill it with 'soundtoll catalog add'.");
      }
      for (Answer answer : answers) {
        if (answer.problem() != null) {
          printer.unreadable(answer.file(), answer.problem());
          exit = Failures.FAILED;
        }
        answer.results().forEach(result -> printer.print(answer.file(), result));
        progress.advance(1);
      }
    }
    return exit;
  }

  private Answer identify(String file, TrackStore catalog) {
    try (InputStream in = Files.newInputStream(Path.of(file));
        Recording recording = Recording.open(AudioInput.of(in), MemoryBudget.unlimited())) {
      TrackIndex index =
          maxBitErrorRate > Recognizer.MAX_BIT_ERROR_RATE
              ? catalog.widened(maxBitErrorRate)
              : catalog;
      return new Answer(file, new Recognizer(index, maxBitErrorRate).recognize(recording), null);
    } catch (IOException e) {
      return new Answer(file, List.of(), Failures.reason(e));
    }
  }
}
