package org.soundtoll.protocol.content;

import io.netty.buffer.ByteBuf;
import org.soundtoll.protocol.WireCounter;
import org.soundtoll.protocol.core.Account;
import org.soundtoll.protocol.core.Loop;
import org.soundtoll.protocol.core.Text;
import org.soundtoll.protocol.hls.TransportStream;
import org.soundtoll.protocol.zip.ZipReader;

/** One message, with the limits that hold for all the objects and codings nested in it together. */
public final class Origin implements Account {
  /** Small objects may be as repetitive as they like, and a WAV may start with silence. */
  private static final long MAX_BORROWED_BYTES = 4 << 20;

  /** Of those, what a message may take even when a flood of small bombs has spent the allowance. */
  private static final long FREE_BYTES = 32 << 10;

  private Site site;
  private long chargedBytes;
  private int parts;
  private long compressedBytes;
  private long expandedBytes;
  private long borrowedBytes = FREE_BYTES;
  private int activeExpanders;

  public Origin(Site site) {
    this.site = site;
  }

  public Site site() {
    return site;
  }

  /** A body for the message's next object. It opens archives and transport streams. */
  public Body open() {
    return open(0);
  }

  /** The same, for an object inside so many archives. */
  public Body open(int archiveDepth) {
    return new Peek(
        TransportStream.SNIFF_BYTES,
        (bytes, from, to, afterGap) -> {
          if (!afterGap && Text.startsWith(bytes, from, to, ZipReader.SIGNATURE)) {
            if (archiveDepth < options().maxArchiveDepth()) {
              Body members = new ZipReader(this, archiveDepth + 1);
              return loop().listener().wantsContainers() ? new Tee(deliver(), members) : members;
            }
            count(WireCounter.MAX_ARCHIVE_DEPTH);

          } else if (TransportStream.recognises(bytes, from, to, afterGap)) {
            Body audio = new TransportStream(deliver());
            boolean listed = loop().listener().wantsContainers() && !site.listsSegments();
            return listed ? new Tee(deliver(), audio) : audio;
          }
          return deliver();
        });
  }

  /** A body that goes to a sink as it is. */
  public Body deliver() {
    return new Delivery(this);
  }

  /** Counts a part or member, and returns false once there have been too many. */
  public boolean admitPart() {
    if (parts == options().maxParts()) {
      count(WireCounter.MAX_PARTS);
    }
    parts = Math.min(parts, options().maxParts()) + 1;
    return parts <= options().maxParts();
  }

  /** Notes input to a decompressor. Only the outermost one's input crossed the wire. */
  public void compressed(int bytes) {
    if (activeExpanders == 0) {
      compressedBytes += bytes;
    }
  }

  /** Passes a decompressor's output on. Returns false if that is unwanted, or a bomb. */
  public boolean expanded(Feed next, ByteBuf bytes, int length) {
    expandedBytes += length;
    if (!borrow(expandedBytes - compressedBytes * options().maxExpansionRatio())) {
      count(WireCounter.MAX_EXPANSION_RATIO);
      next.end(false);
      return false;
    }
    activeExpanders++;
    boolean wanted = next.data(bytes, 0, length);
    activeExpanders--;
    return wanted;
  }

  private boolean borrow(long inAll) {
    long more = Math.max(0, inAll - borrowedBytes);
    borrowedBytes += more;
    return more == 0
        || (inAll <= MAX_BORROWED_BYTES && loop().expansion().take(more, site.nowMillis()));
  }

  /** Takes the message's memory off its site's account, before {@link #attach}. */
  public void detach() {
    site.charge(-chargedBytes);
  }

  /** Lets another site carry on the message. */
  public void attach(Site next) {
    site = next;
    site.charge(chargedBytes);
  }

  @Override
  public Loop loop() {
    return site.loop();
  }

  @Override
  public void charge(long bytes) {
    chargedBytes += bytes;
    site.charge(bytes);
  }
}
