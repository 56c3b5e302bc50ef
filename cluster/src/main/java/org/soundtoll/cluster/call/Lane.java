package org.soundtoll.cluster.call;

import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.apache.ignite.Ignite;
import org.apache.ignite.cluster.ClusterNode;
import org.soundtoll.cluster.UnreachableException;

/**
 * The calls to one node. Sending blocks while a connection is being made, so each node has a thread
 * of its own, and a limit on the calls under way: one that hangs holds up no other.
 */
final class Lane implements AutoCloseable {
  private static final int MAX_CALLS = 1024;

  private final Ignite ignite;
  private final ClusterNode node;
  private final Semaphore room = new Semaphore(MAX_CALLS);
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().name("cluster-lane").daemon().factory());

  private volatile BitSet vouched = new BitSet();

  Lane(Ignite ignite, ClusterNode node) {
    this.ignite = ignite;
    this.node = node;
  }

  String address() {
    return node.consistentId().toString();
  }

  /** As of its last answer. */
  boolean vouchedFor(int partition) {
    return vouched.get(partition);
  }

  CompletableFuture<Answer> call(Call call) {
    if (!room.tryAcquire()) {
      return CompletableFuture.failedFuture(
          new UnreachableException(MAX_CALLS + " calls to it are unanswered"));
    }
    CompletableFuture<byte[]> bytes = new CompletableFuture<>();
    settle(bytes, () -> sender.execute(() -> settle(bytes, () -> send(call, bytes))));
    return bytes
        .whenComplete((_, _) -> room.release())
        .thenApply(
            encoded -> {
              Answer answer = Answer.decode(encoded);
              vouched = answer.vouched();
              return answer;
            });
  }

  private void send(Call call, CompletableFuture<byte[]> bytes) {
    ignite
        .compute(ignite.cluster().forNode(node))
        .withNoFailover()
        .callAsync(call)
        .listen(done -> settle(bytes, () -> bytes.complete(done.get())));
  }

  private static void settle(CompletableFuture<byte[]> bytes, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      bytes.completeExceptionally(e);
    }
  }

  @Override
  public void close() {
    sender.shutdown();
  }
}
