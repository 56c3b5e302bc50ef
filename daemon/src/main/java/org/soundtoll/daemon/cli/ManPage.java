package org.soundtoll.daemon.cli;

import java.util.stream.Collectors;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Prints the COMMANDS section of the man page, from the commands themselves, for the package. */
public final class ManPage {
  private ManPage() {}

  public static void main(String[] args) {
    StringBuilder roff = new StringBuilder();
    describe(SoundtollCommand.commandLine().getCommandSpec(), roff);
    System.out.print(roff);
  }

  private static void describe(CommandSpec command, StringBuilder roff) {
    command.subcommands().values().stream()
        .distinct()
        .forEach(each -> describe(each.getCommandSpec(), roff));
    if (!command.subcommands().isEmpty()) {
      return;
    }
    String synopsis =
        command.args().stream()
            .filter(argument -> argument.required() || argument.isPositional())
            .map(argument -> argument.required() ? label(argument) : "[" + label(argument) + "]")
            .collect(Collectors.joining(" "));
    roff.append(".SS ").append(text(command.qualifiedName() + " " + synopsis)).append('\n');
    roff.append(text(command.usageMessage().description())).append('\n');
    for (ArgSpec argument : command.args()) {
      if (!argument.hidden() && !isCommon(argument)) {
        roff.append(".TP\n.B ").append(text(label(argument))).append('\n');
        roff.append(text(argument.description())).append('\n');
      }
    }
  }

  /** The page describes these once. */
  private static boolean isCommon(ArgSpec argument) {
    return argument instanceof OptionSpec option
        && option.longestName().matches("--(help|version|json|config|data)");
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return option.longestName() + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    }
    return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
  }

  private static String text(String... lines) {
    String line = String.join(" ", lines).replaceAll("%n|\\n", " ").strip();
    return "\\&" + line.replace("\\", "\\e").replace("-", "\\-").replace("\"", "\\(dq");
  }
}
