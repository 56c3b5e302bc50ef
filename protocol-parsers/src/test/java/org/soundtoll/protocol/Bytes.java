package org.soundtoll.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Test data as strings with a byte in each character, which join, cut and compare easily. */
final class Bytes {
  private interface Encoder {
    OutputStream around(OutputStream out) throws IOException;
  }

  private Bytes() {}

  static byte[] of(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  static String random(int length, long seed) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return text(bytes);
  }

  /** A big-endian number of so many bytes. */
  static String number(long value, int bytes) {
    StringBuilder text = new StringBuilder();
    for (int i = bytes - 1; i >= 0; i--) {
      text.append((char) (value >> 8 * i & 0xff));
    }
    return text.toString();
  }

  static String base64(String content) {
    return Base64.getMimeEncoder().encodeToString(of(content));
  }

  static String gzip(String content) {
    return encode(content, GZIPOutputStream::new);
  }

  static String deflate(String content, boolean bare) {
    return encode(content, out -> new DeflaterOutputStream(out, new Deflater(6, bare)));
  }

  static String zstd(String content) {
    return encode(content, ZstdOutputStream::new);
  }

  /** A Brotli stream of uncompressed meta-blocks (RFC 7932, section 9.2). */
  static String brotli(String content) {
    StringBuilder stream = new StringBuilder();
    for (int at = 0; at < content.length(); at += 1 << 16) {
      int length = Math.min(1 << 16, content.length() - at);
      int header = (length - 1 << 3 | 1 << 19) << (at == 0 ? 1 : 0);
      stream.append(new StringBuilder(number(header, 3)).reverse());
      stream.append(content, at, at + length);
    }
    return stream + "\003";
  }

  /** Deflated members have their sizes in descriptors after them, and stored ones before. */
  static String zip(int method, String... members) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < members.length; i++) {
        ZipEntry entry = new ZipEntry("member" + i);
        entry.setTime(0);
        entry.setMethod(method);
        CRC32 crc = new CRC32();
        crc.update(of(members[i]));
        entry.setCrc(crc.getValue());
        entry.setSize(members[i].length());
        zip.putNextEntry(entry);
        zip.write(of(members[i]));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text(bytes.toByteArray());
  }

  private static String encode(String content, Encoder encoder) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = encoder.around(bytes)) {
      out.write(of(content));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text(bytes.toByteArray());
  }
}
