package org.soundtoll.daemon.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.ConfigException;
import org.soundtoll.config.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code config check}. */
@Command(
    description = "Works with the configuration file.",
    subcommands = ConfigCommand.Check.class)
final class ConfigCommand {
  @Command(name = "check", description = "Says whether a configuration is right, and if not why.")
  static final class Check implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private ConfigOption option;
    @Mixin private Output output;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The same as --config FILE.")
    private @Nullable Path named;

    @Override
    public Integer call() throws ConfigException {
      Path file = named == null ? option.configFile() : named;
      if (file == null) {
        throw new ParameterException(spec.commandLine(), "name the file to check");
      }
      Configuration.load(file);
      output.result(
          file + " is valid.",
          json -> {
            json.writeStringField("file", file.toString());
            json.writeBooleanField("valid", true);
          });
      return Failures.DONE;
    }
  }
}
