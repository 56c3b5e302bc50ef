package org.soundtoll.cluster.grid;

import java.io.IOException;
import java.nio.Buffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.net.ssl.SSLContext;
import org.apache.ignite.IgniteState;
import org.apache.ignite.Ignition;
import org.apache.ignite.configuration.DataRegionConfiguration;
import org.apache.ignite.configuration.DataStorageConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.configuration.WALMode;
import org.apache.ignite.failure.StopNodeFailureHandler;
import org.apache.ignite.logger.slf4j.Slf4jLogger;
import org.apache.ignite.plugin.segmentation.SegmentationPolicy;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;
import org.apache.ignite.spi.metric.noop.NoopMetricExporterSpi;
import org.slf4j.LoggerFactory;
import org.soundtoll.cluster.ClusterOptions;
import org.soundtoll.cluster.NodeAddress;

/**
 * Ignite's settings. Left to its defaults it would ask its web site for updates, look for members
 * by multicast, and open REST and thin-client ports on every interface. Here a node listens on its
 * own two ports only, a client on none, and neither calls an address that is not a member's.
 */
public final class Grid {
  private static final int MIB = 1 << 20;

  private static final Map<String, String> PROPERTIES =
      Map.of(
          "IGNITE_UPDATE_NOTIFIER", "false",
          "IGNITE_NO_SHUTDOWN_HOOK", "true",
          "IGNITE_NO_ASCII", "true",
          "IGNITE_QUIET", "false",
          "IGNITE_PERFORMANCE_SUGGESTIONS_DISABLED", "true",
          "IGNITE_DUMP_THREADS_ON_FAILURE", "false",
          "IGNITE_JVM_PAUSE_DETECTOR_DISABLED", "true",
          "IGNITE_TO_STRING_INCLUDE_SENSITIVE", "false");

  private Grid() {}

  /** For the data node at this address. */
  public static IgniteConfiguration node(ClusterOptions options, NodeAddress self, Path folder)
      throws IOException {
    List<String> listed = options.addresses().stream().map(NodeAddress::toString).toList();
    return common(options, folder)
        .setConsistentId(self.toString())
        .setUserAttributes(Map.of(Quorum.LISTED_NODES, String.join(",", listed)))
        .setLocalHost(self.host())
        .setDiscoverySpi(discovery(options).setLocalPort(self.port()).setLocalPortRange(0))
        .setCommunicationSpi(calls(self.callPort()))
        .setDataStorageConfiguration(storage(options))
        .setCacheConfiguration(Caches.configurations());
  }

  /** For a sensor or a command. */
  public static IgniteConfiguration client(ClusterOptions options, Path scratch)
      throws IOException {
    IgniteConfiguration config =
        common(options, scratch)
            .setClientMode(true)
            .setConsistentId("client-" + UUID.randomUUID())
            .setDiscoverySpi(discovery(options).setReconnectDelay(500))
            .setCommunicationSpi(calls(-1));
    return options.addresses().stream().allMatch(NodeAddress::isLoopback)
        ? config.setLocalHost(options.addresses().getFirst().host())
        : config;
  }

  private static IgniteConfiguration common(ClusterOptions options, Path folder)
      throws IOException {
    if (!Buffer.class.getModule().isOpen("java.nio", Grid.class.getModule())) {
      throw new IOException(
          "a cluster needs JVM options that the launcher did not add."
              + " Give --config a regular file, or set SOUNDTOLL_CLUSTER=1.");
    }
    PROPERTIES.forEach(System::setProperty);
    long failureMillis = options.failureTimeout().toMillis();
    IgniteConfiguration config =
        new IgniteConfiguration()
            .setIgniteInstanceName("soundtoll-" + UUID.randomUUID())
            .setWorkDirectory(folder.toAbsolutePath().toString())
            .setGridLogger(new Log())
            .setConnectorConfiguration(null)
            .setClientConnectorConfiguration(null)
            .setMetricExporterSpi(new NoopMetricExporterSpi())
            .setMetricsLogFrequency(0)
            .setPeerClassLoadingEnabled(false)
            // Members would otherwise send each other their environment, and the secrets in it.
            .setIncludeProperties(new String[0])
            .setFailureDetectionTimeout(failureMillis)
            .setClientFailureDetectionTimeout(3 * failureMillis)
            .setMetricsUpdateFrequency(Math.min(2000, failureMillis / 2))
            .setSystemWorkerBlockedTimeout(0)
            .setSegmentationPolicy(SegmentationPolicy.STOP)
            .setFailureHandler(new StopNodeFailureHandler());
    if (options.certificateFile() != null
        && options.keyFile() != null
        && options.caFile() != null) {
      SSLContext context =
          Pem.context(options.certificateFile(), options.keyFile(), options.caFile());
      config.setSslContextFactory(() -> context);
    }
    return config;
  }

  private static TcpDiscoverySpi discovery(ClusterOptions options) {
    List<String> listed = options.addresses().stream().map(NodeAddress::toString).toList();
    return new TcpDiscoverySpi().setIpFinder(new TcpDiscoveryVmIpFinder().setAddresses(listed));
  }

  /** With port -1 it does not listen, and nodes answer on the connections that it opens. */
  private static TcpCommunicationSpi calls(int port) {
    TcpCommunicationSpi calls = new TcpCommunicationSpi();
    calls.setLocalPort(port);
    calls.setLocalPortRange(0);
    calls.setSelectorsCount(Math.max(1, Runtime.getRuntime().availableProcessors() / 4));
    calls.setForceClientToServerConnections(port < 0);
    return calls;
  }

  /** A commit is on the disks of both its copies before it returns. */
  private static DataStorageConfiguration storage(ClusterOptions options) {
    return new DataStorageConfiguration()
        .setWalMode(WALMode.FSYNC)
        .setWalSegmentSize(32 * MIB)
        .setWalPath("wal")
        .setWalArchivePath("wal")
        .setDefaultDataRegionConfiguration(
            new DataRegionConfiguration()
                .setName("scratch")
                .setInitialSize(16 * MIB)
                .setMaxSize(options.nodeCacheBytes()))
        .setDataRegionConfigurations(
            new DataRegionConfiguration()
                .setName(Caches.DISK_REGION)
                .setPersistenceEnabled(true)
                .setInitialSize(64 * MIB)
                .setMaxSize(options.nodeCacheBytes()));
  }

  /** Ignite complains on standard error when told to stop what is not running. */
  public static void stop(String instance) {
    if (isRunning(instance)) {
      Ignition.stop(instance, true);
    }
  }

  public static boolean isRunning(String instance) {
    return Ignition.state(instance) == IgniteState.STARTED;
  }

  /** The message of the deepest cause that has one, which is the one that Ignite did not wrap. */
  public static String reason(Throwable failure) {
    String reason = failure.getClass().getSimpleName();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      reason = cause.getMessage() == null ? reason : cause.getMessage();
    }
    return reason.lines().findFirst().orElse(reason);
  }

  /** Ignite prints to standard output whenever its logger calls itself quiet. */
  private static final class Log extends Slf4jLogger {
    Log() {
      super(LoggerFactory.getLogger("org.apache.ignite"));
    }

    @Override
    public Log getLogger(Object category) {
      return this;
    }

    @Override
    public boolean isQuiet() {
      return false;
    }
  }
}
