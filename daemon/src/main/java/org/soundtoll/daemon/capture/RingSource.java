package org.soundtoll.daemon.capture;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.soundtoll.config.CaptureOptions;
import org.soundtoll.protocol.PacketInput;

/**
 * A TPACKET_V3 ring. The kernel fills a block with packets and sets its status. They are parsed
 * where they lie, and then the status gives the block back.
 */
final class RingSource implements PacketSource {
  /** Holds the largest packet that segmentation or receive offload makes. */
  private static final int BLOCK_BYTES = 512 << 10;

  /** A ByteBuffer ends below 2 GiB. */
  private static final int MAX_BLOCKS = Integer.MAX_VALUE / BLOCK_BYTES;

  private static final int MIN_BLOCKS = 4;

  // struct tpacket_block_desc
  private static final int BLOCK_STATUS = 8;
  private static final int BLOCK_PACKETS = 12;
  private static final int BLOCK_FIRST_PACKET = 16;

  // struct tpacket3_hdr
  private static final int NEXT_PACKET = 0;
  private static final int SECONDS = 4;
  private static final int NANOSECONDS = 8;
  private static final int CAPTURED = 12;
  private static final int ORIGINAL = 16;
  private static final int STATUS = 20;
  private static final int FRAME = 24;
  private static final int VLAN_TAG = 32;

  private static final int STATUS_KERNEL = 0;
  private static final int STATUS_USER = 1;
  private static final int STATUS_VLAN_VALID = 0x10;
  private static final int TAG_BYTES = 4;
  private static final int ADDRESSES_BYTES = 12;

  private static final VarHandle SHARED_INT =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

  private final PacketSocket socket;
  private final MemorySegment memory;
  private final ByteBuffer ring;
  private final int linkType;
  private int block;

  private RingSource(Link link, int blocks) throws Libc.Failure {
    linkType = link.linkType();
    socket = new PacketSocket();
    try {
      socket.filter(Bpf.nothing());
      memory = socket.mapRing(BLOCK_BYTES, blocks, TAG_BYTES);
    } catch (Libc.Failure e) {
      socket.close();
      throw e;
    }
    ring = memory.asByteBuffer().order(ByteOrder.nativeOrder());
  }

  /** Opens the rings, among which the kernel shares out the link's packets. */
  static List<PacketSource> open(Link link, CaptureOptions options) throws CaptureException {
    int count = options.rings();
    int blocks = Math.clamp(options.ringBytes() / count / BLOCK_BYTES, MIN_BLOCKS, MAX_BLOCKS);
    List<RingSource> rings = new ArrayList<>();
    try {
      while (rings.size() < count) {
        rings.add(new RingSource(link, blocks));
        rings.getLast().socket.bind(link);
      }
      if (count > 1) {
        int group = rings.getFirst().socket.startFanout(Bpf.hostPairHash());
        for (RingSource ring : rings.subList(1, count)) {
          ring.socket.joinFanout(group);
        }
      }
      // Packets are let in only now, since each socket that joined changed where they go.
      String expression = options.filter();
      Bpf filter =
          expression == null ? Bpf.everything() : FilterCompiler.compile(link.name(), expression);
      for (RingSource ring : rings) {
        ring.socket.filter(link.isLoopback() ? filter.withoutOutgoing() : filter);
      }
      return List.copyOf(rings);
    } catch (CaptureException e) {
      rings.forEach(RingSource::close);
      throw e;
    } catch (Libc.Failure e) {
      rings.forEach(RingSource::close);
      throw switch (e.errno) {
        case Libc.EPERM, Libc.EACCES -> CaptureException.permissionDenied(link.name());
        case Libc.ENOMEM ->
            new CaptureException(
                link.name(), "the kernel lacks memory for capture.ring_bytes or capture.filter");
        default -> new CaptureException(link.name(), String.valueOf(e.getMessage()));
      };
    }
  }

  @Override
  public long read(PacketInput input) throws IOException {
    if (!isReady()) {
      socket.await(BATCH_MILLIS);
      if (!isReady()) {
        return NOTHING;
      }
    }
    long epochNanos = NOTHING;
    int packet = block + ring.getInt(block + BLOCK_FIRST_PACKET);
    for (int left = ring.getInt(block + BLOCK_PACKETS); left > 0; left--) {
      epochNanos = deliver(packet, input);
      packet += ring.getInt(packet + NEXT_PACKET);
    }
    SHARED_INT.setRelease(ring, block + BLOCK_STATUS, STATUS_KERNEL);
    block = (block + BLOCK_BYTES) % ring.capacity();
    return epochNanos;
  }

  @Override
  public long takeDrops() {
    try {
      return socket.takeDrops();
    } catch (Libc.Failure e) {
      throw new IllegalStateException("an open socket has statistics", e);
    }
  }

  @Override
  public void close() {
    Libc.MUNMAP.release(memory.address(), memory.byteSize());
    socket.close();
  }

  private boolean isReady() {
    return ((int) SHARED_INT.getAcquire(ring, block + BLOCK_STATUS) & STATUS_USER) != 0;
  }

  private long deliver(int packet, PacketInput input) {
    long epochNanos =
        Integer.toUnsignedLong(ring.getInt(packet + SECONDS)) * 1_000_000_000L
            + ring.getInt(packet + NANOSECONDS);
    int frame = packet + ring.getChar(packet + FRAME);
    int captured = ring.getInt(packet + CAPTURED);
    int added = 0;
    if ((ring.getInt(packet + STATUS) & STATUS_VLAN_VALID) != 0
        && linkType == PacketInput.ETHERNET
        && captured >= ADDRESSES_BYTES) {
      // The kernel took the outer tag off. It goes back over the MAC addresses, which nobody reads.
      added = TAG_BYTES;
      int tag = 0x8100_0000 | ring.getInt(packet + VLAN_TAG) & 0xffff;
      ring.putInt(frame + ADDRESSES_BYTES - TAG_BYTES, Integer.reverseBytes(tag));
    }
    int original = ring.getInt(packet + ORIGINAL);
    input.packet(linkType, epochNanos, ring, frame - added, captured + added, original + added);
    return epochNanos;
  }
}
