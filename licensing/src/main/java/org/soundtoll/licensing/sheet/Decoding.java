package org.soundtoll.licensing.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/** Turns a file's bytes into text. A code page cannot be known for sure, so a guess is reported. */
public final class Decoding {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7f]");
  private static final Pattern CELL_NOT_ASCII =
      Pattern.compile("[^,;\\t\"\\r\\n]{0,30}[^\\x00-\\x7f][^,;\\t\"\\r\\n]{0,30}");

  /** What a text in a Latin alphabet does not have: symbols inside words, or runs of accents. */
  private static final Pattern UNLIKE_LATIN =
      Pattern.compile(
          "[ƒ†‡ˆ‰‹›˜¤¦¨¬¯¸ˇ˘˛˝˙]|‚[^A-Za-z]|[\\p{L}&&[^\\x00-\\x7f]]{4}|[^\\x00-\\x7f]{6}"
              + "|\\p{L}[¡-©«-¬®-³µ¶¹»-¿×÷]\\p{L}|[a-z][³¹¿¾]|[£¥³][a-z]{2}");

  private static final Pattern UNLIKE_JAPANESE = Pattern.compile("[\\uff61-\\uff9f\\p{Co}]");

  /** What one East Asian code page often makes of another's letters. */
  private static final Pattern BOX_DRAWING = Pattern.compile("[\\u2500-\\u257f]");

  private Decoding() {}

  /** The text of a file in UTF-8, or in what its byte-order mark shows. Never a guess. */
  public static Optional<String> unicode(byte[] bytes) {
    Charset marked = marked(new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1));
    return strictly(bytes, marked != null ? marked : UTF_8);
  }

  static String decode(byte[] bytes, @Nullable Charset given, Findings findings) {
    String start = new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1);
    if (start.equals("PK\3\4") || start.equals("\u00d0\u00cf\u0011\u00e0")) {
      findings.error(0, "this is a workbook, not CSV. Save it as \"CSV UTF-8\"");
      return "";
    }
    Charset marked = marked(start);
    Charset stated = marked != null ? marked : given;
    Optional<String> text = strictly(bytes, stated != null ? stated : UTF_8);
    if (text.isPresent()) {
      return text.get();
    }
    if (stated != null && !UTF_8.equals(marked)) {
      findings.error(firstBadLine(bytes, stated), "this is not valid " + stated.name() + " text");
      return "";
    }
    return guess(bytes, findings);
  }

  /** The encoding that a byte-order mark shows, or the zeros in UTF-16's ASCII. */
  private static @Nullable Charset marked(String start) {
    if (start.equals("\u00ff\u00fe\0\0")) {
      return UTF_32LE;
    } else if (start.equals("\0\0\u00fe\u00ff")) {
      return UTF_32BE;
    } else if (start.matches("(?s)\u00ff\u00fe.*|[^\0]\0[^\0]\0")) {
      return UTF_16LE;
    } else if (start.matches("(?s)\u00fe\u00ff.*|\0[^\0]\0[^\0]")) {
      return UTF_16BE;
    }
    return start.startsWith("\u00ef\u00bb\u00bf") ? UTF_8 : null;
  }

  private static String guess(byte[] bytes, Findings findings) {
    String mended = mend(bytes);
    int line = firstBadLine(bytes, UTF_8);
    if (mended != null) {
      findings.warning(line, "bytes that are not UTF-8 were read as windows-1252. Check this line");
      return mended;
    }
    for (Charset candidate : candidates(bytes)) {
      String text = strictly(bytes, candidate).orElse(null);
      if (text != null && isPlausible(text, candidate)) {
        Matcher sample = CELL_NOT_ASCII.matcher(text);
        findings.warning(
            line,
            "not UTF-8, so read as %s, which gives \"%s\". If that is wrong, name the code page with --encoding"
                .formatted(candidate.name(), sample.find() ? sample.group().strip() : ""));
        return text;
      }
    }
    findings.error(
        line,
        "this is not UTF-8, and its code page is unclear. Save it as \"CSV UTF-8\", or name the"
            + " code page with --encoding");
    return "";
  }

  /** A few accents are too little for the statistical detector, so the usual pages come first. */
  private static List<Charset> candidates(byte[] bytes) {
    Charset central = Charset.forName("windows-1250");
    Charset japanese = Charset.forName("windows-31j");
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(bytes, 0, bytes.length);
    detector.dataEnd();
    String detected = detector.getDetectedCharset();
    if (detected == null || !Charset.isSupported(detected) || detected.equals("SHIFT_JIS")) {
      return List.of(WESTERN, central, japanese);
    }
    return List.of(WESTERN, central, Charset.forName(detected), japanese);
  }

  private static boolean isPlausible(String text, Charset charset) {
    return switch (charset.name()) {
      case "windows-1252", "windows-1250" -> !UNLIKE_LATIN.matcher(text).find();
      case "windows-31j" -> !UNLIKE_JAPANESE.matcher(text).find();
      default -> !BOX_DRAWING.matcher(text).find();
    };
  }

  /** Reads UTF-8 into which some windows-1252 was pasted, or returns null if it is not that. */
  private static @Nullable String mend(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    int strays = 0;
    while (decoder.decode(in, out, true).isError()) {
      int at = in.position();
      boolean alone =
          (at == 0 || bytes[at - 1] >= 0) && (at + 1 == bytes.length || bytes[at + 1] >= 0);
      if (!alone) {
        return null;
      }
      out.put(new String(new byte[] {in.get()}, WESTERN));
      strays++;
    }
    String text = out.flip().toString();
    boolean hasUtf8 = NOT_ASCII.matcher(text).results().count() > strays;
    return hasUtf8 && text.indexOf('\ufffd') < 0 ? withoutMark(text) : null;
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(
          withoutMark(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString()));
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static String withoutMark(String text) {
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  private static int firstBadLine(byte[] bytes, Charset charset) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    charset.newDecoder().decode(in, CharBuffer.allocate(bytes.length), true);
    String before = new String(Arrays.copyOf(bytes, in.position()), charset);
    return (int) (before + "x").lines().count();
  }
}
