package org.soundtoll.daemon.node;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.soundtoll.daemon.Main;

/** Data nodes as processes of their own on loopback, each with a folder and a log. */
public final class LocalCluster implements AutoCloseable {
  private static final int STOP_SECONDS = 60;

  private final Path folder;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  /**
   * Starts a node for each address, with this JVM's options and these after them.
   *
   * @param config a file that lists the addresses
   */
  public LocalCluster(Path folder, Path config, List<String> addresses, List<String> jvmOptions)
      throws IOException {
    this.folder = Files.createDirectories(folder);
    try {
      for (String address : addresses) {
        int number = processes.size();
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of("node", "--config", config.toString(), "--address", address));
        command.addAll(List.of("--data", folder.resolve(name(number)).toString()));
        processes.add(
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log(number).toFile())
                .start());
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private static String name(int number) {
    return "node-" + (number + 1);
  }

  private Path log(int number) {
    return folder.resolve(name(number) + ".log");
  }

  /** Counted from 0. */
  public Process process(int number) {
    return processes.get(number);
  }

  /** Completes when no node is left. */
  public CompletableFuture<Void> allEnded() {
    return CompletableFuture.allOf(
        processes.stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new));
  }

  /** Throws the last words of a node that has ended. */
  public void requireAllAlive() throws IOException {
    for (int number = 0; number < processes.size(); number++) {
      if (!processes.get(number).isAlive()) {
        List<String> lines = Files.readAllLines(log(number));
        throw new IOException(
            name(number) + " has ended" + (lines.isEmpty() ? "" : ": " + lines.getLast()));
      }
    }
  }

  /** Ends every node at once, with no checkpoint. */
  public void kill() {
    processes.forEach(Process::destroyForcibly);
  }

  @Override
  public void close() {
    processes.forEach(Process::destroy);
    var _ = allEnded().completeOnTimeout(null, STOP_SECONDS, TimeUnit.SECONDS).join();
    kill();
    var _ = allEnded().join();
  }
}
