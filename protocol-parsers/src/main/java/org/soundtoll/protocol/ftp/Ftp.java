package org.soundtoll.protocol.ftp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Side;
import org.soundtoll.protocol.stream.Signature;

/**
 * Control connections are known by content. A data connection is one between the same two hosts
 * that uses a port which was announced, whatever address came with it, since NAT changes that.
 */
public final class Ftp implements Protocol {
  private static final int MAX_SESSIONS_BETWEEN_HOSTS = 256;

  /** Open control connections by their pair of hosts. Live, several loops use it. */
  private final Map<Long, List<FtpControlParser>> sessions = new HashMap<>();

  private volatile boolean idle = true;

  @Override
  public List<Signature> signatures() {
    return Signature.of(
        List.of(
            "USER ",
            "AUTH TLS",
            "AUTH SSL",
            "FEAT\r",
            "SYST\r",
            "OPTS ",
            "TYPE I",
            "PASV\r",
            "EPSV",
            "PORT #,",
            "EPRT |"),
        List.of("331 ", "230 ", "230-", "227 ", "229 "));
  }

  @Override
  public synchronized FlowParser newParser(Conversation flow) {
    FtpControlParser session = new FtpControlParser(flow, this);
    List<FtpControlParser> known =
        sessions.computeIfAbsent(flow.hostPair(), _ -> new ArrayList<>());
    if (known.size() == MAX_SESSIONS_BETWEEN_HOSTS) {
      known.removeFirst();
    }
    known.add(session);
    idle = false;
    return session;
  }

  @Override
  public @Nullable FlowParser claim(Conversation flow, boolean unmatched) {
    Channel channel = idle ? null : channelOf(flow, unmatched);
    return channel == null ? null : new FtpDataParser(flow, channel);
  }

  synchronized void forget(long hostPair, FtpControlParser session) {
    sessions.computeIfPresent(
        hostPair, (_, known) -> known.remove(session) && known.isEmpty() ? null : known);
    idle = sessions.isEmpty();
  }

  private synchronized @Nullable Channel channelOf(Conversation flow, boolean unmatched) {
    for (FtpControlParser session : sessions.getOrDefault(flow.hostPair(), List.of())) {
      Channel channel = session.channel();
      boolean announced =
          channel.port == flow.address(Side.CLIENT).getPort()
              || channel.port == flow.address(Side.SERVER).getPort();
      if (announced || unmatched && session.mayMissAnnouncements()) {
        return channel;
      }
    }
    return null;
  }
}
