package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;
import org.soundtoll.protocol.core.Text;

/**
 * A torrent's files, which follow each other with nothing to mark where. Once the sink has no use
 * for what it is given, such as an album's cover, the next object starts at the next magic number.
 */
final class JoinedFiles implements Body {
  /** Long enough that chance gives none of them in a gigabyte, and all equally long. */
  private static final List<String> MAGIC_NUMBERS =
      List.of(
          "ID3\002\000\000",
          "ID3\003\000\000",
          "ID3\004\000\000",
          "fLaC\000\000",
          "OggS\000\002",
          "PK\003\004\012\000",
          "PK\003\004\024\000");

  private static final int MAGIC_BYTES = 6;

  /** This much with no file of use in it is a film or a program, and is not searched further. */
  private static final long MAX_SEARCHED_BYTES = 64 << 20;

  private final ByteBuf last = Unpooled.wrappedBuffer(new byte[MAGIC_BYTES]);
  private final Feed file = new Feed();
  private final Origin origin;
  private long lastBytes;
  private long searchedBytes;

  JoinedFiles(Origin origin) {
    this.origin = origin;
    file.start(origin.open());
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    // A file that turns out to be of no use may already have been followed by the next.
    for (int at = from; at < to && !file.data(bytes, at, to); ) {
      int end = search(bytes, at, to);
      searchedBytes += end - at;
      at = end;
    }
    return file.wanted() || searchedBytes < MAX_SEARCHED_BYTES;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    lastBytes = 0;
    file.gap(length, delivered);
    return true;
  }

  @Override
  public void end(boolean complete) {
    file.end(complete);
  }

  /** Starts the next file, if there is one, and returns the index after what that took. */
  private int search(ByteBuf bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      lastBytes = lastBytes << Byte.SIZE | bytes.getUnsignedByte(at);
      byte first = (byte) (lastBytes >> (MAGIC_BYTES - 1) * Byte.SIZE);
      if ((first == 'I' || first == 'f' || first == 'O' || first == 'P') && isMagic()) {
        if (origin.admitPart()) {
          file.start(origin.open());
          file.data(last, 0, MAGIC_BYTES);
        }
        lastBytes = 0;
        return at + 1;
      }
    }
    return to;
  }

  private boolean isMagic() {
    last.setShort(0, (int) (lastBytes >> Integer.SIZE)).setInt(2, (int) lastBytes);
    for (String magic : MAGIC_NUMBERS) {
      if (Text.startsWith(last, 0, MAGIC_BYTES, magic)) {
        return true;
      }
    }
    return false;
  }
}
