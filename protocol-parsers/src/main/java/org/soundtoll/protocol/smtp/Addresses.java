package org.soundtoll.protocol.smtp;

import java.nio.charset.StandardCharsets;
import org.soundtoll.protocol.core.Text;

/** Reads the mailbox out of an envelope command. */
final class Addresses {
  private Addresses() {}

  /** The mailbox of a RCPT line, or an empty string if it has none that is fit to show. */
  static String recipient(String line, int maxChars) {
    String path = line.substring(line.indexOf(':') + 1).strip();
    String mailbox = path.startsWith("<") ? bracketed(path) : Text.firstWord(path);
    if (mailbox.startsWith("@")) {
      mailbox = mailbox.substring(mailbox.indexOf(':') + 1); // An obsolete source route.
    }
    if (mailbox.length() > maxChars || mailbox.chars().anyMatch(c -> c < ' ' || c == 0x7f)) {
      return "";
    }
    return new String(mailbox.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
  }

  private static String bracketed(String path) {
    boolean quoted = false;
    for (int at = 1; at < path.length(); at++) {
      char c = path.charAt(at);
      if (c == '>' && !quoted) {
        return path.substring(1, at).strip();
      }
      quoted ^= c == '"';
      at += c == '\\' ? 1 : 0;
    }
    return "";
  }
}
