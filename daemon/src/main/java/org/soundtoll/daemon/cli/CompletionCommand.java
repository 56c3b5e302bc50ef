package org.soundtoll.daemon.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code soundtoll completion}. */
@Command(description = "Print the completion script for Bash and Zsh.")
final class CompletionCommand implements Runnable {
  @Override
  public void run() {
    new Output().text(AutoComplete.bash("soundtoll", SoundtollCommand.commandLine()));
  }
}
