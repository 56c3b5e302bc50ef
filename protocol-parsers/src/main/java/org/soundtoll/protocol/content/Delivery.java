package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.Carrier;
import org.soundtoll.protocol.Transfer;
import org.soundtoll.protocol.TransferSink;
import org.soundtoll.protocol.core.Loop;

/** The last stage: opens a transfer at the first byte or gap, and feeds its sink. */
final class Delivery implements Body {
  private final Origin origin;
  private @Nullable TransferSink sink;
  private long mark;
  private long size;
  private boolean gapless = true;

  Delivery(Origin origin) {
    this.origin = origin;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    if (!sink().data(bytes.setIndex(from, to))) {
      return false;
    }
    if (size < Site.CARRYING_BYTES && size + (to - from) >= Site.CARRYING_BYTES) {
      origin.site().carrying();
    }
    size += to - from;
    return true;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    sink().gap(length, delivered);
    size += length;
    gapless = false;
    return true;
  }

  @Override
  public void end(boolean complete) {
    TransferSink opened = sink;
    if (opened != null) {
      Loop loop = origin.loop();
      origin
          .site()
          .settle(
              mark,
              size,
              complete && gapless,
              end -> {
                opened.end(end);
                loop.report(opened);
              });
    }
  }

  private TransferSink sink() {
    if (sink == null) {
      Transfer transfer = origin.site().describe();
      mark = origin.site().mark();
      for (Carrier carrier : Carrier.values()) {
        if (carrier.appProto().equals(transfer.appProto())) {
          origin.loop().counters().countTransfer(carrier);
        }
      }
      sink = origin.loop().listener().open(transfer);
    }
    return sink;
  }
}
