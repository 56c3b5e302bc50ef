package org.soundtoll.fingerprint.layer3;

/** The side information of one channel's 576 lines. */
final class Granule {
  static final int SHORT_BLOCK = 2;

  /** Its scale factors and codes, in the main data. */
  int bits;

  int pairLines;
  int globalGain;
  int scaleSizes;
  int blockType;
  Bands bands;

  /** The pairs lie in three regions, each with its code table. */
  final int[] tables = new int[3];

  final int[] regionEnds = new int[3];
  final int[] windowGains = new int[3];
  boolean preEmphasis;
  boolean coarseScales;
  int quadrupleTable;

  private final Bands.Kinds kinds;
  private boolean mixedWindows;

  Granule(Bands.Kinds kinds) {
    this.kinds = kinds;
    bands = kinds.plain();
  }

  /** False if no encoder can have written it. */
  boolean read(BitReader in, boolean mpeg1) {
    bits = in.read(12);
    pairLines = 2 * in.read(9);
    globalGain = in.read(8);
    scaleSizes = in.read(mpeg1 ? 4 : 9);
    boolean switched = in.flag();
    if (switched) {
      readSwitched(in);
    } else {
      readPlain(in);
    }
    regionEnds[2] = Bands.LINES;
    preEmphasis = mpeg1 && in.flag();
    coarseScales = in.flag();
    quadrupleTable = in.read(1);
    return pairLines <= Bands.LINES && (!switched || blockType != 0);
  }

  private void readPlain(BitReader in) {
    blockType = 0;
    bands = kinds.plain();
    for (int region = 0; region < 3; region++) {
      tables[region] = in.read(5);
    }
    int firstBands = in.read(4) + 1;
    regionEnds[0] = bands.starts()[firstBands];
    regionEnds[1] = bands.starts()[Math.min(bands.count(), firstBands + in.read(3) + 1)];
  }

  private void readSwitched(BitReader in) {
    blockType = in.read(2);
    boolean mixed = in.flag();
    boolean shortened = blockType == SHORT_BLOCK;
    bands = !shortened ? kinds.plain() : mixed ? kinds.mixed() : kinds.shortened();
    mixedWindows = mixed;
    tables[0] = in.read(5);
    tables[1] = in.read(5);
    for (int window = 0; window < 3; window++) {
      windowGains[window] = in.read(3);
    }
    regionEnds[0] = shortened ? kinds.mixed().longLines() : bands.starts()[8];
    regionEnds[1] = Bands.LINES;
  }

  /** The type of window for the subband that starts at this line. */
  int windowAt(int line) {
    return mixedWindows && line < kinds.mixed().longLines() ? 0 : blockType;
  }

  boolean hasWindowsOf(Granule other) {
    return blockType == other.blockType && windowAt(0) == other.windowAt(0);
  }
}
