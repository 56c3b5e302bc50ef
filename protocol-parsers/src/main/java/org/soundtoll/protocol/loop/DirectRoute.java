package org.soundtoll.protocol.loop;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.capture.CaptureTarget;
import org.soundtoll.protocol.core.Sequencer;
import org.soundtoll.protocol.flow.Shard;
import org.soundtoll.protocol.join.Joiner;
import org.soundtoll.protocol.packet.Segment;

/** Makes the input's own thread the event loop, so a packet is parsed where it lies. */
final class DirectRoute implements Route {
  private final Segment segment = new Segment();
  private final List<Shard> shards;
  private final Shard own;
  private final Sequencer sequencer;
  private final Joiner joiner;
  private @Nullable ByteBuffer block;

  DirectRoute(List<Shard> shards, int own, Sequencer sequencer, Joiner joiner) {
    this.shards = shards;
    this.own = shards.get(own);
    this.sequencer = sequencer;
    this.joiner = joiner;
  }

  @Override
  public Segment blank() {
    return segment;
  }

  @Override
  public void send(Segment segment, ByteBuffer packetBuffer) {
    if (shards.size() == 1) {
      own.accept(segment);
      return;
    }
    // The kernel hashes a tunnel's outer header, which may part the directions of a flow inside.
    Shard shard = segment.tunnelled ? shards.get(segment.loop(shards.size())) : own;
    synchronized (shard) {
      shard.accept(segment);
    }
  }

  @Override
  public void tick(long nowMillis) {
    synchronized (own) {
      own.tick(nowMillis);
    }
    sequencer.inOrder(() -> joiner.tick(nowMillis));
  }

  @Override
  public void drain() {
    for (Shard shard : shards) {
      synchronized (shard) {
        shard.drain();
      }
    }
    sequencer.inOrder(joiner::drain);
  }

  @Override
  public ByteBuffer nextBlock() {
    if (block == null) {
      block = ByteBuffer.allocateDirect(CaptureTarget.BLOCK_BYTES);
    }
    return block;
  }
}
