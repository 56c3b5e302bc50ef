package org.soundtoll.protocol.loop;

import java.nio.ByteBuffer;
import org.soundtoll.protocol.capture.CaptureTarget;
import org.soundtoll.protocol.packet.PacketDecoder;
import org.soundtoll.protocol.packet.Segment;

/** Decodes one thread's packets, keeps their clock, and hands both to a route. */
final class Input implements CaptureTarget {
  private static final long TICK_MILLIS = 250;

  private final CaptureClock clock = new CaptureClock();
  private final PacketDecoder decoder;
  private final Route route;
  private final Reporter reporter;
  private long nextTickMillis = TICK_MILLIS;
  private boolean startsCapture;

  Input(PacketDecoder decoder, Route route, Reporter reporter) {
    this.decoder = decoder;
    this.route = route;
    this.reporter = reporter;
  }

  @Override
  public void packet(
      int linkType, long epochNanos, ByteBuffer buffer, int offset, int captured, int original) {
    if (startsCapture) {
      startsCapture = false;
      if (clock.startsOver(epochNanos)) {
        route.drain();
      }
    }
    advance(epochNanos);
    Segment segment = route.blank();
    if (decoder.decode(linkType, buffer, offset, captured, original, segment)) {
      segment.epochNanos = epochNanos;
      route.send(segment, buffer);
    }
  }

  @Override
  public void tick(long epochNanos) {
    clock.observe(epochNanos);
    advance(epochNanos);
    route.flush();
  }

  @Override
  public ByteBuffer nextBlock() {
    reporter.rethrow();
    return route.nextBlock();
  }

  @Override
  public void startCapture() {
    startsCapture = true;
  }

  void close() {
    route.drain();
    route.close();
  }

  private void advance(long epochNanos) {
    clock.observe(epochNanos);
    long now = clock.millis();
    if (now >= nextTickMillis) {
      nextTickMillis = now + TICK_MILLIS;
      reporter.rethrow();
      decoder.tick(now);
      route.tick(now);
    }
  }
}
