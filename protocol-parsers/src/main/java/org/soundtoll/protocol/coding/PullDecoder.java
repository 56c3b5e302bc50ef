package org.soundtoll.protocol.coding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Semaphore;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;

/**
 * Runs a decoder that can only pull its input as a coroutine: on a virtual thread that takes turns
 * with the event loop, so the two never run at once and the result is the same on every run. A turn
 * is dear, so input is gathered first, and a short body is decoded with no thread at all.
 */
final class PullDecoder implements Body {
  private static final int INPUT_BYTES = 16 << 10;
  private static final int OUTPUT_BYTES = 16 << 10;

  /** Wraps compressed input. */
  interface Decoder {
    InputStream open(InputStream compressed) throws IOException;
  }

  private enum State {
    GATHERING,
    NEEDS_INPUT,
    HAS_OUTPUT,
    FINISHED,
    FAILED,
    STOPPED
  }

  private final ByteBuf input = Unpooled.wrappedBuffer(new byte[INPUT_BYTES]).clear();
  private final ByteBuf output = Unpooled.wrappedBuffer(new byte[OUTPUT_BYTES]);
  private final Semaphore decodersTurn = new Semaphore(0);
  private final Semaphore loopsTurn = new Semaphore(0);
  private final Origin origin;
  private final Feed next;
  private final Decoder decoder;
  private final int minWindowBytes;
  private final int maxWindowBytes;
  private long windowBytes;
  private long expandedBytes;
  private State state = State.GATHERING;
  private boolean threaded;
  private boolean inputEnded;
  private int outputLength;

  /** Between its bounds, the decoder's window is taken to grow with its output. */
  PullDecoder(Origin origin, Body next, int minWindowBytes, int maxWindowBytes, Decoder decoder) {
    this.origin = origin;
    this.next = new Feed(next);
    this.minWindowBytes = minWindowBytes;
    this.maxWindowBytes = maxWindowBytes;
    this.decoder = decoder;
    origin.charge(INPUT_BYTES + OUTPUT_BYTES);
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    origin.compressed(to - from);
    for (int at = from; at < to && state != State.STOPPED; ) {
      int taken = Math.min(to - at, input.writableBytes());
      input.writeBytes(bytes, at, taken);
      at += taken;
      if (!input.isWritable()) {
        decodeOnThread();
      }
    }
    return state != State.STOPPED;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    end(false);
    return false;
  }

  @Override
  public void end(boolean complete) {
    inputEnded = true;
    if (threaded && state != State.STOPPED) {
      decodeOnThread();
    } else if (state == State.GATHERING) {
      decode();
      stop();
    }
  }

  private void decodeOnThread() {
    if (!threaded) {
      threaded = true;
      if (!reserveWindow(0)) {
        stop();
        return;
      }
      Thread.startVirtualThread(
          () -> {
            decodersTurn.acquireUninterruptibly();
            try {
              decode();
            } finally {
              loopsTurn.release();
            }
          });
    }
    do {
      takeTurn();
    } while (state == State.HAS_OUTPUT
        && reserveWindow(outputLength)
        && origin.expanded(next, output, outputLength));
    if (state != State.NEEDS_INPUT) {
      stop();
    }
  }

  private boolean reserveWindow(int outputBytes) {
    expandedBytes += outputBytes;
    long more = Math.clamp(expandedBytes, minWindowBytes, maxWindowBytes) - windowBytes;
    windowBytes += more;
    if (more > 0
        && origin.loop().decompressorBytes().addAndGet(more)
            > origin.options().maxDecompressorBytes()) {
      origin.count(WireCounter.MAX_DECOMPRESSOR_BYTES);
      return false;
    }
    return true;
  }

  private void takeTurn() {
    decodersTurn.release();
    loopsTurn.acquireUninterruptibly();
  }

  private void stop() {
    State last = state;
    state = State.STOPPED;
    if (last == State.HAS_OUTPUT || last == State.NEEDS_INPUT) {
      decodersTurn.release(); // It sees that it is stopped, and ends.
    }
    origin.loop().decompressorBytes().addAndGet(-windowBytes);
    if (last == State.FAILED) {
      origin.count(WireCounter.MALFORMED_COMPRESSION);
    }
    origin.charge(-INPUT_BYTES - OUTPUT_BYTES);
    next.end(last == State.FINISHED);
  }

  private void decode() {
    State result = State.FAILED;
    try (InputStream decoded = decoder.open(new Source())) {
      boolean wanted = true;
      while (wanted && (outputLength = decoded.read(output.array())) >= 0) {
        wanted = threaded ? yieldTo(State.HAS_OUTPUT) : origin.expanded(next, output, outputLength);
      }
      result = State.FINISHED;
    } catch (IOException | RuntimeException e) {
      // Both libraries throw unchecked exceptions, of several kinds, on damaged input.
      result = State.FAILED;
    } finally {
      state = state == State.STOPPED ? state : result;
    }
  }

  /** On the decoder's thread, lets the loop run. Returns false if the loop wants no more. */
  private boolean yieldTo(State reason) {
    if (state == State.STOPPED) {
      return false;
    }
    state = reason;
    loopsTurn.release();
    decodersTurn.acquireUninterruptibly();
    return state != State.STOPPED;
  }

  private final class Source extends InputStream {
    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      while (!input.isReadable()) {
        input.clear();
        if (inputEnded || !yieldTo(State.NEEDS_INPUT)) {
          return -1;
        }
      }
      int taken = Math.min(length, input.readableBytes());
      input.readBytes(into, offset, taken);
      return taken;
    }
  }
}
