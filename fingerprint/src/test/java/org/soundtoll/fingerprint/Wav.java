package org.soundtoll.fingerprint;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.IntToDoubleFunction;

/** Mono 16-bit WAV files in memory. */
final class Wav {
  static final int HEADER_BYTES = 44;

  private Wav() {}

  static byte[] of(int rate, int samples, IntToDoubleFunction wave) {
    ByteBuffer file =
        ByteBuffer.allocate(HEADER_BYTES + 2 * samples).order(ByteOrder.LITTLE_ENDIAN);
    file.put(ascii("RIFF")).putInt(file.limit() - 8).put(ascii("WAVEfmt ")).putInt(16);
    file.putShort((short) 1).putShort((short) 1).putInt(rate).putInt(2 * rate);
    file.putShort((short) 2).putShort((short) 16).put(ascii("data")).putInt(2 * samples);
    for (int i = 0; i < samples; i++) {
      file.putShort((short) Math.round(wave.applyAsDouble(i)));
    }
    return file.array();
  }

  static Recording open(byte[] file) throws IOException {
    return Recording.open(AudioInput.of(new ByteArrayInputStream(file)), MemoryBudget.unlimited());
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
