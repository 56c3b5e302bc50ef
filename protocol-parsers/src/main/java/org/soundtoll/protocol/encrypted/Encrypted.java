package org.soundtoll.protocol.encrypted;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.soundtoll.protocol.stream.Conversation;
import org.soundtoll.protocol.stream.FlowParser;
import org.soundtoll.protocol.stream.Protocol;
import org.soundtoll.protocol.stream.Signature;

/** TLS hellos, TLS application data for a flow met midway, and the SSH banner. */
public final class Encrypted implements Protocol {
  @Override
  public List<Signature> signatures() {
    return Signature.of(
        List.of("\026\003???\001", "\027\003\003", "SSH-#."), List.of("\026\003???\002"));
  }

  @Override
  public @Nullable FlowParser newParser(Conversation flow) {
    return null;
  }

  @Override
  public boolean isEncrypted() {
    return true;
  }
}
