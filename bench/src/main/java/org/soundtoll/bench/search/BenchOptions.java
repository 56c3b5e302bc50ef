package org.soundtoll.bench.search;

import org.jspecify.annotations.Nullable;
import org.soundtoll.daemon.cli.Output;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the search benchmarks share: their output, and the check of a size. */
public final class BenchOptions {
  @Mixin public Output output = new Output();

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  public void together(String options, @Nullable Object one, @Nullable Object other) {
    if ((one == null) != (other == null)) {
      throw new ParameterException(command.commandLine(), options + " go together");
    }
  }

  public int within(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new ParameterException(
          command.commandLine(), option + " must be from " + min + " to " + max);
    }
    return value;
  }
}
