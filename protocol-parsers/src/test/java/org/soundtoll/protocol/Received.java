package org.soundtoll.protocol;

import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A sink that keeps all that it is told. */
final class Received implements TransferSink {
  /** Stands for each byte of a gap, up to a limit. No byte has this value. */
  static final char LOST = '\u2205';

  private static final int MAX_SHOWN_GAP = 1 << 20;

  final Transfer transfer;
  private final StringBuilder content = new StringBuilder();
  private final Predicate<CharSequence> wanted;
  private final Consumer<Received> reports;
  private boolean done;
  long mirrorLostBytes;
  long undeliveredBytes;
  TransferEnd end;

  Received(Transfer transfer, Predicate<CharSequence> wanted, Consumer<Received> reports) {
    this.transfer = transfer;
    this.wanted = wanted;
    this.reports = reports;
  }

  String content() {
    return content.toString();
  }

  @Override
  public boolean data(ByteBuf bytes) {
    require(!done && bytes.isReadable());
    content.append(bytes.readCharSequence(bytes.readableBytes(), StandardCharsets.ISO_8859_1));
    done = !wanted.test(content);
    return !done;
  }

  @Override
  public void gap(long length, boolean delivered) {
    require(!done && length > 0);
    content.repeat(
        LOST, content.length() < 8 * MAX_SHOWN_GAP && length < MAX_SHOWN_GAP ? (int) length : 1);
    mirrorLostBytes += delivered ? length : 0;
    undeliveredBytes += delivered ? 0 : length;
  }

  @Override
  public void end(TransferEnd end) {
    require(!done && end.unacknowledgedBytes() >= 0);
    done = true;
    this.end = end;
  }

  @Override
  public void report() {
    require(end != null);
    reports.accept(this);
  }

  /** Whether it was ended, or wanted no more. */
  boolean isDone() {
    return done;
  }

  @Override
  public String toString() {
    return transfer + " " + content.length() + " bytes " + content().hashCode() + " " + end;
  }

  private static void require(boolean contractKept) {
    if (!contractKept) {
      throw new IllegalStateException("a sink was called against its contract");
    }
  }
}
