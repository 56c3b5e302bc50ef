package org.soundtoll.search.store;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.soundtoll.search.index.NativeMemory;

/** Where the bytes of a {@link SealedFile} go: to the disk, or to memory for the hot tier. */
sealed interface Sink extends AutoCloseable {
  /** Safe for several threads. */
  void write(long offset, MemorySegment bytes) throws IOException;

  /** Everything that was written, valid until the sink is closed. */
  MemorySegment written() throws IOException;

  /** Writes the header, and makes a file durable. */
  void seal(SealedFile.Kind kind, long... fields) throws IOException;

  @Override
  void close() throws IOException;

  /** Files are written by system calls: through a mapping, a full disk would be a signal. */
  final class ToFile implements Sink {
    private static final int CHUNK_BYTES = 8 << 20;

    private final Path path;
    private final FileChannel channel;

    @SuppressWarnings("MustBeClosedChecker") // Closed with the sink.
    private final Arena mappings = Arena.ofShared();

    ToFile(Path path) throws IOException {
      this.path = path;
      this.channel =
          FileChannel.open(
              path,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
    }

    @Override
    public void write(long offset, MemorySegment bytes) throws IOException {
      try {
        for (long done = 0; done < bytes.byteSize(); ) {
          // Chunks end on multiples of their size, which lets the page cache use huge pages.
          long room = CHUNK_BYTES - (offset + done) % CHUNK_BYTES;
          ByteBuffer chunk =
              bytes.asSlice(done, Math.min(room, bytes.byteSize() - done)).asByteBuffer();
          done += channel.write(chunk, offset + done);
        }
      } catch (IOException e) {
        throw cannotWrite(e);
      }
    }

    @Override
    public MemorySegment written() throws IOException {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), mappings);
    }

    @Override
    public void seal(SealedFile.Kind kind, long... fields) throws IOException {
      write(0, SealedFile.header(kind, written(), fields));
      force();
    }

    void force() throws IOException {
      try {
        channel.force(true);
      } catch (IOException e) {
        throw cannotWrite(e);
      }
    }

    private IOException cannotWrite(IOException e) {
      return new IOException("cannot write " + path + ": " + e.getMessage(), e);
    }

    @Override
    public void close() throws IOException {
      mappings.close();
      channel.close();
    }
  }

  /** Its memory belongs to the caller's arena, and outlives the sink. */
  final class ToMemory implements Sink {
    private final MemorySegment memory;
    private long length = SealedFile.HEADER_BYTES;

    ToMemory(long maxBytes, Arena arena) {
      this.memory = NativeMemory.allocate(maxBytes, arena);
    }

    @Override
    public synchronized void write(long offset, MemorySegment bytes) {
      MemorySegment.copy(bytes, 0, memory, offset, bytes.byteSize());
      length = Math.max(length, offset + bytes.byteSize());
    }

    @Override
    public synchronized MemorySegment written() {
      return memory.asSlice(0, length);
    }

    @Override
    public void seal(SealedFile.Kind kind, long... fields) {
      write(0, SealedFile.header(kind, written(), fields));
    }

    @Override
    public void close() {}
  }

  /** Gathers small writes that follow one another. */
  final class Appender {
    private final Sink sink;
    private final MemorySegment buffer;
    private long flushed;
    private long filled;

    Appender(Sink sink, long offset, long bufferBytes) {
      this.sink = sink;
      this.flushed = offset;
      this.buffer = MemorySegment.ofArray(new byte[(int) bufferBytes]);
    }

    long offset() {
      return flushed + filled;
    }

    void append(MemorySegment bytes) throws IOException {
      for (long done = 0; done < bytes.byteSize(); ) {
        long room = buffer.byteSize() - offset() % buffer.byteSize();
        long size = Math.min(room, bytes.byteSize() - done);
        MemorySegment.copy(bytes, done, buffer, filled, size);
        filled += size;
        done += size;
        if (size == room) {
          flush();
        }
      }
    }

    void flush() throws IOException {
      sink.write(flushed, buffer.asSlice(0, filled));
      flushed += filled;
      filled = 0;
    }
  }
}
