package org.soundtoll.cluster.call;

import java.io.IOException;
import java.util.BitSet;
import org.apache.ignite.Ignition;
import org.apache.ignite.lang.IgniteCallable;

/** The job that Ignite carries to a node. Ignite cannot marshal a record. */
public final class Call implements IgniteCallable<byte[]> {
  /** The key of a node's {@link Answerer} in its local map. */
  public static final String ANSWERER = "soundtoll.answerer";

  private static final long serialVersionUID = 1;

  /** A node's side of a call. */
  public interface Answerer {
    Answer answer(Operation operation, byte[] request) throws IOException;
  }

  private final int operation;
  private final byte[] request;

  Call(Operation operation, byte[] request) {
    this.operation = operation.ordinal();
    this.request = request;
  }

  @Override
  public byte[] call() throws IOException {
    Answerer node = Ignition.localIgnite().cluster().<String, Answerer>nodeLocalMap().get(ANSWERER);
    return node == null
        ? new Answer(new BitSet(), 0, new byte[0]).encode()
        : node.answer(Operation.values()[operation], request).encode();
  }
}
