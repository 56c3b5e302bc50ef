package org.soundtoll.daemon;

import org.soundtoll.daemon.cli.SoundtollCommand;

/** The process's entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(SoundtollCommand.commandLine(args).execute(args));
  }
}
