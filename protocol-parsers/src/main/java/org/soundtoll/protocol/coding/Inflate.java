package org.soundtoll.protocol.coding;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;

/** The gzip and deflate codings. Nothing after a gap can be read, so a gap ends the object. */
final class Inflate implements Body {
  enum Wrapper {
    NONE,
    ZLIB,
    GZIP
  }

  /** The fields of a gzip member, in their order. A flag says whether an optional one is there. */
  private enum Field {
    HEADER(0),
    EXTRA_LENGTH(4),
    EXTRA(4),
    NAME(8),
    COMMENT(16),
    HEADER_CRC(2),
    DATA(0),
    TRAILER(0);

    final int flag;

    Field(int flag) {
      this.flag = flag;
    }
  }

  private static final Field[] FIELDS = Field.values();

  private final Origin origin;
  private final Feed next;
  private final Wrapper wrapper;
  private @Nullable Inflation inflation;
  private Field field;
  private int read;
  private int flags;
  private int extraBytes;
  private boolean betweenMembers;

  Inflate(Origin origin, Body next, Wrapper wrapper) {
    this.origin = origin;
    this.next = new Feed(next);
    this.wrapper = wrapper;
    this.field =
        switch (wrapper) {
          case NONE -> Field.DATA;
          case ZLIB -> Field.HEADER_CRC; // Two bytes to step over, likewise.
          case GZIP -> Field.HEADER;
        };
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to && next.wanted(); ) {
      if (field == Field.DATA) {
        at = inflate(bytes, at, to);
      } else {
        framing(bytes.getUnsignedByte(at++));
      }
    }
    return next.wanted();
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    end(false);
    return false;
  }

  @Override
  public void end(boolean complete) {
    if (inflation != null) {
      inflation.stop();
    }
    next.end(betweenMembers);
  }

  private int inflate(ByteBuf bytes, int from, int to) {
    if (inflation == null) {
      inflation = new Inflation(origin, next);
      betweenMembers = false;
    }
    int end = inflation.inflate(bytes, from, to);
    if (!inflation.running()) {
      betweenMembers = inflation.finished();
      inflation = null;
      field = Field.TRAILER;
      if (!betweenMembers || wrapper != Wrapper.GZIP || !origin.admitPart()) {
        end(false);
      }
    }
    return end;
  }

  private void framing(int value) {
    read++;
    if (field == Field.HEADER && read <= 2 && value != (read == 1 ? 0x1f : 0x8b)) {
      end(false); // Padding after the last member.
    } else if (field == Field.HEADER && read == 4) {
      flags = value;
    } else if (field == Field.EXTRA_LENGTH) {
      extraBytes = read == 1 ? value : extraBytes | value << 8;
    }
    boolean done =
        switch (field) {
          case HEADER -> read == 10;
          case EXTRA_LENGTH, HEADER_CRC -> read == 2;
          case EXTRA -> read == extraBytes;
          case NAME, COMMENT -> value == 0;
          case DATA, TRAILER -> read == 8;
        };
    if (done) {
      read = 0;
      do {
        field = FIELDS[(field.ordinal() + 1) % FIELDS.length];
      } while ((flags & field.flag) != field.flag || field == Field.EXTRA && extraBytes == 0);
    }
  }
}
