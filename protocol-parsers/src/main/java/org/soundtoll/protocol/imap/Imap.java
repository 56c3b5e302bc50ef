package org.soundtoll.protocol.imap;

import java.util.List;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** Known by the server's greeting, or by a FETCH response in a session met midway. */
public final class Imap implements Protocol {
  @Override
  public List<Signature> signatures() {
    return Signature.of(List.of(), List.of("* OK", "* PREAUTH", "* CAPABILITY", "* # FETCH"));
  }

  @Override
  public FlowParser newParser(Conversation flow) {
    return new ImapParser(flow);
  }
}
