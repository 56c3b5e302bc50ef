package org.soundtoll.protocol.capture;

import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.soundtoll.protocol.CaptureProblem;

/** Finds, orders and reads the captures that a user named, and says what was wrong with each. */
public final class CaptureFiles {
  private static final Path STDIN = Path.of("-");
  private static final short GZIP_MAGIC = 0x1f8b;
  private static final int GZIP_BUFFER_BYTES = 64 << 10;

  private final CaptureTarget target;
  private final Consumer<CaptureProblem> problems;
  private final Set<Path> visitedFolders = new HashSet<>();
  private boolean allRead = true;

  public CaptureFiles(CaptureTarget target, Consumer<CaptureProblem> problems) {
    this.target = target;
    this.problems = problems;
  }

  /** Returns false if any could not be read. */
  public boolean read(List<Path> captures) {
    List<Path> files = new ArrayList<>();
    for (Path capture : captures) {
      int before = files.size();
      if (collect(capture, files) && files.size() == before) {
        problems.accept(new CaptureProblem(capture + ": the folder holds no captures", false));
      }
    }
    // Names do not give the order: tcpdump rotates to cap9, cap10, and with -W back to cap0.
    if (files.size() > 1 && files.stream().allMatch(CaptureFiles::canBeReadTwice)) {
      FirstPacket first = new FirstPacket();
      Map<Path, Long> starts = new HashMap<>();
      files.forEach(file -> starts.put(file, first.timeOf(file)));
      files.sort(Comparator.comparingLong(file -> starts.getOrDefault(file, 0L)));
    }
    files.forEach(this::read);
    return allRead;
  }

  private boolean collect(Path path, List<Path> files) {
    if (path.equals(STDIN) || !Files.isDirectory(path)) {
      files.add(path);
      return true;
    }
    List<Path> children = new ArrayList<>();
    try (DirectoryStream<Path> folder = Files.newDirectoryStream(path)) {
      if (visitedFolders.add(path.toRealPath())) {
        folder.forEach(children::add);
      }
    } catch (IOException e) {
      fail(path + ": " + cause(e));
      return false;
    }
    children.sort(null);
    for (Path child : children) {
      if (child.getFileName().toString().startsWith(".")) {
        continue;
      }
      if (Files.isDirectory(child) || looksLikeCapture(child)) {
        collect(child, files);
      } else {
        problems.accept(new CaptureProblem(child + ": skipped, since it is not a capture", false));
      }
    }
    return true;
  }

  /** A folder of captures may hold notes too. A file named like a capture has to be one. */
  private boolean looksLikeCapture(Path file) {
    if (file.getFileName().toString().matches("(?i).*\\.(p?cap|pcapng)\\d*(\\.\\w+)?")) {
      return true;
    }
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (ReadableByteChannel channel = open(file)) {
      PacketReader.open(new Blocks(channel, new FirstPacket(64)));
      return true;
    } catch (BadCaptureException | EOFException e) {
      return false;
    } catch (IOException e) {
      return true; // Reading it will name the cause.
    }
  }

  private void read(Path file) {
    String name = file.equals(STDIN) ? "standard input" : file.toString();
    long packets = -1;
    try (ReadableByteChannel channel = open(file)) {
      PacketReader reader = PacketReader.open(new Blocks(channel, target));
      target.startCapture();
      packets = 0;
      while (reader.next()) {
        packets++;
      }
    } catch (EOFException e) {
      if (packets < 0) {
        fail(name + ": too short to be a capture");
      } else {
        String message = name + ": the capture is cut off after " + packets + " packets";
        problems.accept(new CaptureProblem(message, false));
      }
    } catch (IOException e) {
      fail(
          name
              + ": "
              + (packets > 0 ? "unreadable after " + packets + " packets: " : "")
              + cause(e));
    }
  }

  private void fail(String message) {
    allRead = false;
    problems.accept(new CaptureProblem(message, true));
  }

  private static boolean canBeReadTwice(Path file) {
    return !file.equals(STDIN) && (Files.isRegularFile(file) || !Files.exists(file));
  }

  private static ReadableByteChannel open(Path file) throws IOException {
    if (!canBeReadTwice(file)) {
      return unzipped(
          file.equals(STDIN)
              ? new FileInputStream(FileDescriptor.in)
              : new FileInputStream(file.toFile()));
    }
    FileChannel channel = FileChannel.open(file);
    try {
      ByteBuffer magic = ByteBuffer.allocate(2);
      channel.read(magic, 0);
      return magic.getShort(0) == GZIP_MAGIC ? unzipped(Channels.newInputStream(channel)) : channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static ReadableByteChannel unzipped(InputStream stream) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, 2);
    byte[] magic = {0, 0};
    in.unread(magic, 0, in.readNBytes(magic, 0, 2));
    boolean gzipped = ByteBuffer.wrap(magic).getShort() == GZIP_MAGIC;
    return new StreamChannel(gzipped ? new GZIPInputStream(in, GZIP_BUFFER_BYTES) : in);
  }

  private static String cause(IOException e) {
    return switch (e) {
      case NoSuchFileException _ -> "no such file";
      case AccessDeniedException _ -> "permission denied";
      case FileSystemException other when other.getReason() != null -> other.getReason();
      default -> String.valueOf(e.getMessage());
    };
  }

  /** Unlike the JDK's adapter, it loses nothing that was read before a gzip stream breaks off. */
  private static final class StreamChannel implements ReadableByteChannel {
    private final InputStream in;
    private final byte[] chunk = new byte[GZIP_BUFFER_BYTES];

    StreamChannel(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      int read = in.read(chunk, 0, Math.min(chunk.length, into.remaining()));
      into.put(chunk, 0, Math.max(read, 0));
      return read;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }

  /** Looks at the start of a file. */
  private static final class FirstPacket implements CaptureTarget {
    private final ByteBuffer block;
    private long epochNanos;

    FirstPacket() {
      this(BLOCK_BYTES);
    }

    FirstPacket(int blockBytes) {
      block = ByteBuffer.allocate(blockBytes);
    }

    long timeOf(Path file) {
      try (ReadableByteChannel channel = open(file)) {
        return PacketReader.open(new Blocks(channel, this)).next() ? epochNanos : 0;
      } catch (IOException e) {
        return 0; // Reading it will name the cause.
      }
    }

    @Override
    public void packet(
        int linkType, long epochNanos, ByteBuffer buffer, int offset, int captured, int original) {
      this.epochNanos = epochNanos;
    }

    @Override
    public ByteBuffer nextBlock() {
      return block;
    }

    @Override
    public void startCapture() {}

    @Override
    public void tick(long epochNanos) {}
  }
}
