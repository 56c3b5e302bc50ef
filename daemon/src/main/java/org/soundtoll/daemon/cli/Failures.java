package org.soundtoll.daemon.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import org.soundtoll.config.ConfigException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Turns what a command throws into a message and an exit code. An {@link IOException} is the
 * world's fault and gets one line. Anything else is ours and gets its stack trace.
 */
public final class Failures {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int WRONG_USAGE = 2;

  private Failures() {}

  /** The cause in words, after the file's name if the exception has one. */
  public static String describe(IOException e) {
    return e instanceof FileSystemException about && about.getFile() != null
        ? about.getFile() + ": " + reason(e)
        : reason(e);
  }

  /** The cause in words, after the name of the file that was being read. */
  public static String describe(Path file, IOException e) {
    return file + ": " + reason(e);
  }

  /** The cause alone. The JDK's file exceptions carry only the path. */
  public static String reason(IOException e) {
    return switch (e) {
      case NoSuchFileException _ -> "no such file";
      case AccessDeniedException _ -> "permission denied";
      case NotDirectoryException _ -> "not a folder";
      case FileAlreadyExistsException _ -> "a file is in the way";
      case FileSystemException other when other.getReason() != null -> other.getReason();
      default -> e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
    };
  }

  static int wrongUsage(ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    Output.warn(String.valueOf(e.getMessage()));
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return WRONG_USAGE;
  }

  static int failed(Exception e, CommandLine command, ParseResult parsed) throws Exception {
    switch (e) {
      case ConfigException wrong -> {
        Output.warn(String.valueOf(wrong.getMessage()));
        return WRONG_USAGE;
      }
      case UncheckedIOException io when io.getCause() != null ->
          Output.warn(describe(io.getCause()));
      case IOException io -> Output.warn(describe(io));
      default -> throw e;
    }
    return FAILED;
  }
}
