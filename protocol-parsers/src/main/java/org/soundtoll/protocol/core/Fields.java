package org.soundtoll.protocol.core;

import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The few header fields that a parser asked for. All others are dropped as they pass. */
public final class Fields {
  private static final int MAX_VALUE_CHARS = 4096;
  private static final int LOWER_CASE = 0x20;

  private final Account account;
  private final List<String> names;
  private final @Nullable String[] values;
  private int last = -1;
  private int charged;

  /** The names are in lower case, and have at least three letters. */
  public Fields(Account account, List<String> names) {
    this.account = account;
    this.names = names;
    this.values = new @Nullable String[names.size()];
  }

  /**
   * Steps over whole lines of fields that nobody asked for, without making strings of them.
   *
   * @param from the start of a line
   * @return the start of the first line that may matter or is unfinished
   */
  public int skipOthers(ByteBuf bytes, int from, int to) {
    int at = from;
    while (to - at > 2 && bytes.getByte(at) > ' ' && !mayBeAskedFor(bytes, at)) {
      int feed = bytes.indexOf(at, to, (byte) '\n');
      if (feed < 0) {
        break;
      }
      last = -1;
      at = feed + 1;
    }
    return at;
  }

  /** Takes a line of a header section, which may continue the one before. */
  public void addLine(String line) {
    if (line.startsWith(" ") || line.startsWith("\t")) {
      append(" ", line, 0);
      return;
    }
    int colon = line.indexOf(':');
    int nameEnd = colon;
    while (nameEnd > 0 && line.charAt(nameEnd - 1) == ' ') {
      nameEnd--;
    }
    last = slot(line, nameEnd);
    append(",", line, colon + 1);
  }

  public void add(String name, String value) {
    last = slot(name, name.length());
    append(",", value, 0);
  }

  /** The value, with repeats joined by commas, or an empty string. */
  public String get(String name) {
    String value = values[names.indexOf(name)];
    return value == null ? "" : value;
  }

  public void clear() {
    Arrays.fill(values, null);
    last = -1;
    account.charge(-charged);
    charged = 0;
  }

  /** Goes by two letters, which rule out most fields. */
  private boolean mayBeAskedFor(ByteBuf bytes, int at) {
    int first = bytes.getByte(at) | LOWER_CASE;
    int third = bytes.getByte(at + 2) | LOWER_CASE;
    for (int slot = 0; slot < values.length; slot++) {
      String name = names.get(slot);
      if (name.charAt(0) == first && name.charAt(2) == third) {
        return true;
      }
    }
    return false;
  }

  private int slot(String text, int nameLength) {
    for (int slot = 0; slot < values.length; slot++) {
      String name = names.get(slot);
      if (name.length() == nameLength && Text.startsWith(text, name)) {
        return slot;
      }
    }
    return -1;
  }

  private void append(String separator, String text, int from) {
    if (last < 0) {
      return;
    }
    String before = values[last];
    if (before == null || before.length() < MAX_VALUE_CHARS) {
      String more = text.substring(from).strip();
      values[last] = before == null || before.isEmpty() ? more : before + separator + more;
      charged += more.length() + 1;
      account.charge(more.length() + 1L);
    }
  }
}
