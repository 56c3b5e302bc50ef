package org.soundtoll.daemon.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** A command's standard output: JSON Lines or text for a person, flushed line by line. */
public final class Output {
  private static final JsonFactory JSON = new JsonFactory();
  private static final FileOutputStream STDOUT = new FileOutputStream(FileDescriptor.out);
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069&&[^\\n]]");

  @Option(names = "--json", description = "Print JSON Lines and nothing else.")
  private boolean json;

  /** Writes the fields of one JSON object. */
  @FunctionalInterface
  public interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  public boolean isJson() {
    return json;
  }

  /** Prints one result, in the form that was asked for. */
  public void result(String forPerson, Fields fields) {
    print(json ? toJson(fields) : printable(forPerson));
  }

  /** Prints text that JSON output leaves out, such as a heading or a summary. */
  public void text(String forPerson) {
    if (!json) {
      print(printable(forPerson));
    }
  }

  /** Prints a warning or an error to standard error. */
  public static void warn(String message) {
    Progress.erase();
    System.err.println("soundtoll: " + printable(message));
  }

  public static String toJson(Fields fields) {
    StringWriter line = new StringWriter();
    try (JsonGenerator generator = JSON.createGenerator(line)) {
      generator.writeStartObject();
      fields.write(generator);
      generator.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  /** Titles and addresses come from outside, and must not steer the terminal. */
  private static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }

  private static synchronized void print(String line) {
    Progress.erase();
    try {
      STDOUT.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot write to standard output: " + e.getMessage(), e));
    }
  }
}
