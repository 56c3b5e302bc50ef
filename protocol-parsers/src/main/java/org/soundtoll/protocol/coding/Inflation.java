package org.soundtoll.protocol.coding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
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

  /** Enough to tell what the content is. Most is of no interest, and is inflated no further. */
  private static final int FIRST_OUTPUT_BYTES = 1024;

  private record Workspace(Inflater inflater, ByteBuf output) {}

  /** Most streams stop within their first packet, so a few workspaces serve them all. */
  private static final BlockingQueue<Workspace> SPARE = new ArrayBlockingQueue<>(16);

  private final Workspace workspace;
  private final Origin origin;
  private final Feed next;
  private int outputBytes = FIRST_OUTPUT_BYTES;
  private boolean running = true;
  private boolean finished;

  public Inflation(Origin origin, Feed next) {
    this.origin = origin;
    this.next = next;
    Workspace spare = SPARE.poll();
    workspace =
        spare != null
            ? spare
            : new Workspace(new Inflater(true), Unpooled.wrappedBuffer(new byte[OUTPUT_BYTES]));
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
    Inflater inflater = workspace.inflater;
    ByteBuf output = workspace.output;
    inflater.setInput(bytes.nioBuffer(from, to - from));
    boolean wanted = true;
    try {
      for (int length = 1; wanted && length > 0 && !inflater.finished(); ) {
        int before = inflater.getRemaining();
        length = inflater.inflate(output.array(), 0, outputBytes);
        outputBytes = OUTPUT_BYTES;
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
      workspace.inflater.reset();
      if (!SPARE.offer(workspace)) {
        workspace.inflater.end();
      }
      origin.charge(-MEMORY_BYTES);
    }
  }
}
