package org.soundtoll.protocol.bittorrent;

import java.util.List;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by the handshake, which both peers send and which names the torrent by its hash. */
public final class BitTorrent implements Protocol {
  static final String HANDSHAKE = "\023BitTorrent protocol";

  @Override
  public List<Signature> signatures() {
    return Signature.of(List.of(HANDSHAKE), List.of());
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new PeerParser(flow);
  }
}
