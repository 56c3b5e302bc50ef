package org.soundtoll.protocol.coding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;

/** One raw deflate stream on its way to a body. Its memory is freed as soon as it stops. */
public final class Inflation {
  private static final int OUTPUT_BYTES = 8192;

  /** zlib's window and state, outside the heap, and the output buffer. */
  private static final int MEMORY_BYTES = (40 << 10) + OUTPUT_BYTES;

  private final Inflater inflater = new Inflater(true);
  private final ByteBuf output = Unpooled.wrappedBuffer(new byte[OUTPUT_BYTES]);
  private final Origin origin;
  private final Feed next;
  private boolean running = true;
  private boolean finished;

  public Inflation(Origin origin, Feed next) {
    this.origin = origin;
    this.next = next;
    origin.charge(MEMORY_BYTES);
  }

  /** False once the stream is finished, damaged or unwanted. */
  public boolean running() {
    return running;
  }

  /** Whether the stream came to its proper end. */
  public boolean finished() {
    return finished;
  }

  /** Returns the index after the bytes that it took. */
  public int inflate(ByteBuf bytes, int from, int to) {
    inflater.setInput(bytes.nioBuffer(from, to - from));
    boolean wanted = true;
    try {
      for (int length = 1; wanted && length > 0 && !inflater.finished(); ) {
        int before = inflater.getRemaining();
        length = inflater.inflate(output.array());
        origin.compressed(before - inflater.getRemaining());
        wanted = origin.expanded(next, output, length);
      }
    } catch (DataFormatException e) {
      origin.count(WireCounter.MALFORMED_COMPRESSION);
      wanted = false;
    }
    int end = to - inflater.getRemaining();
    finished = inflater.finished();
    if (finished || !wanted) {
      stop();
    }
    return end;
  }

  public void stop() {
    if (running) {
      running = false;
      inflater.end();
      origin.charge(-MEMORY_BYTES);
    }
  }
}
