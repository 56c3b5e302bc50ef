package org.soundtoll.fingerprint.layer3;

import org.jspecify.annotations.Nullable;

/**
 * Decodes one stream's blocks to the mean of their channels. It remembers only the last 1,152
 * samples, so that many bring it into step anywhere.
 */
public final class MonoDecoder {
  /** The zero bytes that must follow a block's main data: damaged codes read on for a moment. */
  public static final int PADDING_BYTES = 48;

  private static final int MONO = 3;
  private static final int JOINT = 1;
  private static final int INTENSITY = 1;
  private static final int MID_SIDE = 2;

  private final boolean mpeg1;
  private final Granule[][] granules;
  private final Spectrum[] spectra = {new Spectrum(), new Spectrum()};
  private final int[] keptScales = new int[2];
  private final Hybrid hybrid = new Hybrid();
  private final Polyphase polyphase = new Polyphase();
  private int channels;
  private int jointCoding;

  public MonoDecoder(int sampleRate) {
    mpeg1 = sampleRate >= 32_000;
    Bands.Kinds kinds = Bands.at(sampleRate);
    granules = new Granule[mpeg1 ? 2 : 1][];
    for (int i = 0; i < granules.length; i++) {
      granules[i] = new Granule[] {new Granule(kinds), new Granule(kinds)};
    }
  }

  /**
   * False when the block is damaged.
   *
   * @param head the block's header and side information, and 3 more bytes
   * @param main its main data, from the start of its reservoir on, with the padding
   * @param out for the samples on a 16-bit scale, or null if the block only leads up to the next
   */
  public boolean decode(byte[] head, int sideInfoAt, byte[] main, float @Nullable [] out) {
    if (readSideInfo(head, sideInfoAt) > Byte.SIZE * (main.length - PADDING_BYTES)) {
      return false;
    }
    BitReader in = new BitReader(main, 0);
    for (int number = 0; number < granules.length; number++) {
      if (!readGranule(in, number)) {
        return false;
      }
      hybrid.finish(polyphase.rows);
      polyphase.advance();
      if (out != null) {
        polyphase.sound(out, number * Bands.LINES);
      }
    }
    return true;
  }

  /** Returns how many bits of main data it needs: too many, if it is damaged. */
  private int readSideInfo(byte[] head, int at) {
    int mode = head[3] >> 6 & 3;
    channels = mode == MONO ? 1 : 2;
    jointCoding = mode == JOINT ? head[3] >> 4 & 3 : 0;
    // Behind the reservoir's size and the private bits.
    BitReader in = new BitReader(head, Byte.SIZE * at + (mpeg1 ? 16 - 2 * channels : 8 + channels));
    for (int channel = 0; mpeg1 && channel < channels; channel++) {
      keptScales[channel] = in.read(4);
    }
    int bits = 0;
    for (Granule[] pair : granules) {
      for (int channel = 0; channel < channels; channel++) {
        if (!pair[channel].read(in, mpeg1)) {
          return Integer.MAX_VALUE;
        }
        bits += pair[channel].bits;
      }
    }
    return bits;
  }

  private boolean readGranule(BitReader in, int number) {
    Granule[] pair = granules[number];
    boolean alike = channels == 2 && pair[0].hasWindowsOf(pair[1]);
    // The mix is then the first channel over root two, and the second need not be decoded.
    boolean onlyMid = alike && jointCoding == MID_SIDE;
    for (int channel = 0; channel < channels; channel++) {
      int end = in.position + pair[channel].bits;
      Spectrum spectrum = spectra[channel];
      if (mpeg1) {
        spectrum.scales.readMpeg1(in, pair[channel], number == 0 ? 0 : keptScales[channel]);
      } else {
        spectrum.scales.readMpeg2(in, pair[channel], channel == 1 && has(INTENSITY));
      }
      if (!(onlyMid && channel == 1) && !spectrum.read(in, end, pair[channel])) {
        return false;
      }
      in.position = end;
    }
    if (channels == 1 || onlyMid) {
      spectra[0].scale(0, spectra[0].used, onlyMid ? Stereo.HALF_ROOT : 1);
      hybrid.add(spectra[0], pair[0]);
    } else {
      addBoth(pair, alike);
    }
    return true;
  }

  private void addBoth(Granule[] pair, boolean alike) {
    Spectrum left = spectra[0];
    Spectrum right = spectra[1];
    int used = Math.max(left.used, right.used);
    left.used = used;
    right.used = used;
    if (has(INTENSITY)) {
      Stereo.intensity(left, right, pair[1], mpeg1, has(MID_SIDE));
    } else if (has(MID_SIDE)) {
      Stereo.midSide(left, right, 0, used);
    }
    if (alike) {
      for (int line = 0; line < used; line++) {
        left.lines[line] += right.lines[line];
      }
    } else {
      right.scale(0, used, 0.5f);
      hybrid.add(right, pair[1]);
    }
    left.scale(0, used, 0.5f);
    hybrid.add(left, pair[0]);
  }

  private boolean has(int coding) {
    return (jointCoding & coding) != 0;
  }
}
