package org.soundtoll.protocol.join;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.soundtoll.protocol.content.Body;
import org.soundtoll.protocol.content.Feed;
import org.soundtoll.protocol.content.Origin;

/**
 * A torrent's files, which follow each other with nothing to mark where. So each magic number
 * starts the next object, and the one before ends with a few bytes too many.
 */
final class JoinedFiles implements Body {
  /** Chance gives none of them in a gigabyte. A question mark stands for any byte. */
  private static final List<String> MAGIC_NUMBERS =
      List.of(
          "ID3\002\000\000",
          "ID3\003\000\000",
          "ID3\004\000\000",
          "fLaC\000\000",
          "OggS\000\002",
          "RIFF????WAVE",
          "FORM????AIF",
          "\000\000\000?ftyp",
          "PK\003\004\012\000",
          "PK\003\004\024\000");

  private static final int MAGIC_BYTES = 12;

  /** A magic number this soon after another is in the same file's header, as in Ogg. */
  private static final int HEADER_BYTES = 512;

  /** This much with no file of use in it is a film or a program, and is not searched further. */
  private static final long MAX_SEARCHED_BYTES = 64 << 20;

  private final ByteBuf last = Unpooled.wrappedBuffer(new byte[MAGIC_BYTES]);
  private final Feed file = new Feed();
  private final Origin origin;
  private int olderBytes = -1;
  private long newerBytes = -1;
  private long position;
  private long searchedBytes;

  /** Up to here, magic numbers belong to the present file, as long as that is wanted. */
  private long wholeUntil;

  JoinedFiles(Origin origin) {
    this.origin = origin;
    wholeUntil = origin.loop().listener().wantsContainers() ? Long.MAX_VALUE : 0;
    file.start(origin.open());
  }

  @Override
  public boolean data(ByteBuf bytes, int from, int to) {
    int passed = from;
    for (int at = from; at < to; at++) {
      olderBytes = olderBytes << Byte.SIZE | (int) (newerBytes >>> Long.SIZE - Byte.SIZE);
      newerBytes = newerBytes << Byte.SIZE | bytes.getUnsignedByte(at);
      position++;
      if (mayBeMagic() && isMagic()) {
        file.data(bytes, passed, at + 1);
        passed = at + 1;
        startFile();
      }
    }
    searchedBytes += file.data(bytes, passed, to) ? 0 : to - passed;
    return file.wanted() || searchedBytes < MAX_SEARCHED_BYTES;
  }

  @Override
  public boolean gap(long length, boolean delivered) {
    olderBytes = -1;
    newerBytes = -1;
    position += length;
    file.gap(length, delivered);
    return true;
  }

  @Override
  public void end(boolean complete) {
    file.end(complete);
  }

  private void startFile() {
    if (file.wanted() && position < wholeUntil) {
      return;
    }
    // An archive's members have magic numbers of their own.
    wholeUntil = last.getByte(0) == 'P' ? Long.MAX_VALUE : position + HEADER_BYTES;
    if (position > MAGIC_BYTES && origin.admitPart()) {
      file.start(origin.open());
      file.data(last, 0, MAGIC_BYTES);
    }
  }

  private boolean mayBeMagic() {
    return switch (olderBytes >>> Short.SIZE) {
      case 'I' << 8 | 'D', 'f' << 8 | 'L', 'O' << 8 | 'g', 'R' << 8 | 'I', 'F' << 8 | 'O' -> true;
      case 'P' << 8 | 'K' -> true;
      default -> newerBytes >>> Short.SIZE * 3 == ('f' << 8 | 't');
    };
  }

  private boolean isMagic() {
    last.setInt(0, olderBytes).setLong(Integer.BYTES, newerBytes);
    return MAGIC_NUMBERS.stream().anyMatch(this::startsWith);
  }

  private boolean startsWith(String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (magic.charAt(i) != '?' && magic.charAt(i) != last.getUnsignedByte(i)) {
        return false;
      }
    }
    return true;
  }
}
