package org.soundtoll.daemon.events;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.soundtoll.config.EventOptions;

/** A file of JSON lines that rotates by size: {@code eve.json}, {@code eve.json.1} and so on. */
public final class EventFile implements Closeable {
  private final Path path;
  private final EventOptions options;
  private FileChannel channel;

  private EventFile(Path path, EventOptions options) throws IOException {
    this.path = path;
    this.options = options;
    Path folder = path.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    channel = FileChannel.open(path, CREATE, APPEND);
  }

  /** Null when no file is configured. */
  public static @Nullable EventFile open(EventOptions options) throws IOException {
    Path path = options.file();
    return path == null ? null : new EventFile(path, options);
  }

  /** Writes a whole line, or on a full disk nothing. */
  void append(String line) throws IOException {
    ByteBuffer bytes = StandardCharsets.UTF_8.encode(line + "\n");
    if (channel.size() > 0 && channel.size() + bytes.remaining() > options.rotateBytes()) {
      rotate();
    }
    long size = channel.size();
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      channel.truncate(size);
      throw new IOException(path + ": " + e.getMessage(), e);
    }
  }

  private void rotate() throws IOException {
    for (int number = options.keepFiles(); number > 0; number--) {
      Path newer = number == 1 ? path : numbered(number - 1);
      if (Files.exists(newer)) {
        Files.move(newer, numbered(number), ATOMIC_MOVE);
      }
    }
    FileChannel full = channel;
    channel = FileChannel.open(path, CREATE, APPEND);
    full.close();
  }

  private Path numbered(int number) {
    return path.resolveSibling(path.getFileName() + "." + number);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
