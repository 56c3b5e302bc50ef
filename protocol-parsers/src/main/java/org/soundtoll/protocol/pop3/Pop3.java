package org.soundtoll.protocol.pop3;

import java.util.List;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by the server's status, which starts its greeting and every good reply. */
public final class Pop3 implements Protocol {
  @Override
  public List<Signature> signatures() {
    return Signature.of(List.of("CAPA\r\n", "STLS\r\n"), List.of("+OK"));
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new Pop3Parser(flow);
  }
}
