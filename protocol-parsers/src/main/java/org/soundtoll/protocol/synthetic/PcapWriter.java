package org.soundtoll.protocol.synthetic;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.soundtoll.protocol.PacketInput;

/** Writes Ethernet frames as a pcap file, with a clock that steps on after each. */
public final class PcapWriter implements Consumer<byte[]>, Closeable {
  private static final int SNAP_LENGTH = 262_144;

  private final OutputStream out;
  private final ByteBuffer header = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
  private final long stepNanos;
  private long epochNanos;

  public PcapWriter(OutputStream out, Instant start, Duration step) throws IOException {
    this.out = new BufferedOutputStream(out, 1 << 18);
    this.epochNanos = Duration.between(Instant.EPOCH, start).toNanos();
    this.stepNanos = step.toNanos();
    header.putInt(0xa1b2c3d4).putShort((short) 2).putShort((short) 4).putLong(0);
    header.putInt(SNAP_LENGTH).putInt(PacketInput.ETHERNET);
    this.out.write(header.array());
  }

  /** Lets time pass before the next frame. */
  public void pause(Duration time) {
    epochNanos += time.toNanos();
  }

  @Override
  public void accept(byte[] frame) {
    header.clear().putInt((int) (epochNanos / 1_000_000_000));
    header.putInt((int) (epochNanos % 1_000_000_000 / 1000));
    header.putInt(frame.length).putInt(frame.length);
    epochNanos += stepNanos;
    try {
      out.write(header.array(), 0, header.position());
      out.write(frame);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
