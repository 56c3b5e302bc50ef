package org.soundtoll.protocol.zip;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.coding.Inflation;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;

/**
 * Makes an object of each member, going by the local headers, since the directory comes last.
 * Between members it searches for the next header. That steps over data descriptors, finds its
 * place after a gap, and passes an unwanted member of unknown length without inflating it.
 */
public final class ZipReader implements Body {
  public static final String SIGNATURE = "PK\003\004";

  /** A local header, after its signature and before the name. */
  private static final int HEADER_BYTES = 26;

  private static final int KEPT_EXTRA_BYTES = 128;
  private static final int ENCRYPTED = 1;
  private static final int HAS_DESCRIPTOR = 8;
  private static final int STORED = 0;
  private static final int DEFLATED = 8;
  private static final long SEE_ZIP64 = 0xffff_ffffL;

  private enum State {
    SEARCHING,
    HEADER,
    NAME,
    EXTRA,
    /** A member whose length is known. */
    SIZED,
    UNSIZED_DEFLATED,
    UNSIZED_STORED,
    STOPPED
  }

  private final ByteBuf header = Unpooled.wrappedBuffer(new byte[HEADER_BYTES + KEPT_EXTRA_BYTES]);
  private final Feed member = new Feed();
  private final Origin origin;
  private final int depth;
  private State state = State.SEARCHING;
  private int matched;
  private long remaining;
  private @Nullable Inflation inflation;
  private @Nullable DescriptorSearch descriptor;

  public ZipReader(Origin origin, int depth) {
    this.origin = origin;
    this.depth = depth;
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; ) {
      at =
          switch (state) {
            case SEARCHING -> {
              int end = search(bytes, at, to);
              member.data(bytes, at, end);
              yield end;
            }
            case HEADER, NAME, EXTRA -> readHeader(bytes, at, to);
            case SIZED -> readSized(bytes, at, to);
            case UNSIZED_DEFLATED, UNSIZED_STORED -> readUnsized(bytes, at, to);
            case STOPPED -> to;
          };
    }
    return state != State.STOPPED;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    if (descriptor != null) {
      descriptor.gap(length, delivered);
    } else if (state == State.SIZED) {
      if (inflation != null) {
        endMember(false);
      }
      long inside = Math.min(length, remaining);
      member.gap(inside, delivered);
      remaining -= inside;
      endIfRead();
      startHeadless(length - inside, delivered);
    } else if (state == State.SEARCHING && member.wanted()) {
      member.gap(length, delivered);
    } else if (state == State.HEADER || state == State.NAME || state == State.EXTRA) {
      startHeadless(length, delivered);
    } else if (state != State.STOPPED) {
      endMember(false);
      startSearch();
    }
    return true;
  }

  @Override
  public void end(boolean complete) {
    endMember(false);
  }

  /** A gap took a header. If the member is stored, it is all that comes before the next one. */
  private void startHeadless(long lostBytes, boolean delivered) {
    if (lostBytes > 0 && origin.admitPart()) {
      startSearch();
      member.start(origin.open(depth));
      member.gap(lostBytes, delivered);
    }
  }

  private void startSearch() {
    state = State.SEARCHING;
    matched = 0;
  }

  private int search(ByteBuf bytes, int from, int to) {
    int at = matched > 0 ? from : bytes.indexOf(from, to, (byte) 'P');
    if (at < 0) {
      return to;
    }
    if (bytes.getByte(at) != SIGNATURE.charAt(matched)) {
      matched = 0;
      return at;
    }
    if (++matched == SIGNATURE.length()) {
      header.clear();
      state = State.HEADER;
      remaining = HEADER_BYTES;
    }
    return at + 1;
  }

  private int readHeader(ByteBuf bytes, int from, int to) {
    int taken = (int) Math.min(remaining, to - from);
    if (state != State.NAME) {
      header.writeBytes(bytes, from, Math.min(taken, header.writableBytes()));
    }
    remaining -= taken;
    if (remaining == 0 && state == State.HEADER) {
      state = State.NAME;
      remaining = header.getUnsignedShortLE(22);
    }
    if (remaining == 0 && state == State.NAME) {
      state = State.EXTRA;
      remaining = header.getUnsignedShortLE(24);
    }
    if (remaining == 0) {
      startMember();
    }
    return from + taken;
  }

  private void startMember() {
    int flags = header.getUnsignedShortLE(2);
    int method = header.getUnsignedShortLE(4);
    member.end(false);
    if (!origin.admitPart()) {
      state = State.STOPPED;
      return;
    }
    remaining = compressedSize();
    boolean readable = (flags & ENCRYPTED) == 0 && (method == STORED || method == DEFLATED);
    boolean sized = remaining > 0 || remaining == 0 && (flags & HAS_DESCRIPTOR) == 0;
    if (readable) {
      member.start(origin.open(depth));
      inflation = method == DEFLATED ? new Inflation(origin, member) : null;
    } else {
      origin.count(WireCounter.UNSUPPORTED_CODING);
    }
    if (sized) {
      state = State.SIZED;
      endIfRead();
    } else if (!readable) {
      startSearch();
    } else if (method == DEFLATED) {
      state = State.UNSIZED_DEFLATED;
    } else {
      state = State.UNSIZED_STORED;
      descriptor = new DescriptorSearch(member);
    }
  }

  /** Negative if it is not given. */
  private long compressedSize() {
    long size = header.getUnsignedIntLE(14);
    if (size != SEE_ZIP64) {
      return size;
    }
    for (int at = HEADER_BYTES; at + 20 <= header.writerIndex(); ) {
      if (header.getUnsignedShortLE(at) == 1) {
        return header.getLongLE(at + 12);
      }
      at += 4 + header.getUnsignedShortLE(at + 2);
    }
    origin.count(WireCounter.MALFORMED_ARCHIVE);
    return -1;
  }

  private int readSized(ByteBuf bytes, int from, int to) {
    int end = from + (int) Math.min(remaining, to - from);
    if (inflation == null) {
      member.data(bytes, from, end);
    } else {
      inflate(inflation, bytes, from, end);
    }
    remaining -= end - from;
    endIfRead();
    return end;
  }

  private int readUnsized(ByteBuf bytes, int from, int to) {
    int end = to;
    if (inflation != null) {
      end = inflate(inflation, bytes, from, to);
    } else if (descriptor != null) {
      end = descriptor.read(bytes, from, to);
      if (descriptor.found()) {
        endMember(true);
      }
    }
    if (inflation == null && descriptor == null) {
      startSearch();
    }
    return end;
  }

  private int inflate(Inflation stream, ByteBuf bytes, int from, int to) {
    int end = stream.inflate(bytes, from, to);
    if (!stream.running()) {
      endMember(stream.finished());
    }
    return end;
  }

  private void endIfRead() {
    if (remaining == 0) {
      endMember(inflation == null);
      startSearch();
    }
  }

  private void endMember(boolean complete) {
    if (inflation != null) {
      inflation.stop();
    }
    inflation = null;
    descriptor = null;
    member.end(complete);
  }
}
