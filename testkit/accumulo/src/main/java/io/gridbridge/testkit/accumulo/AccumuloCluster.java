package io.gridbridge.testkit.accumulo;

import static java.util.Objects.requireNonNull;

import io.gridbridge.testkit.Cluster;
import io.gridbridge.testkit.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import org.apache.accumulo.minicluster.MemoryUnit;
import org.apache.accumulo.minicluster.ServerType;
import org.apache.accumulo.miniclusterImpl.MiniAccumuloClusterImpl;
import org.apache.accumulo.miniclusterImpl.MiniAccumuloConfigImpl;

/**
 * ZooKeeper, a manager, a garbage collector and two tablet servers. The flag {@code single} starts
 * one tablet server, {@code scan-server} adds a scan server, and {@code fixed-heap} starts tablet
 * servers with their full heap, so that its growth does not disturb a measurement. A write outlives
 * its server; under {@code durable} it is also synced to disk, and the death is noticed sooner.
 * {@link Security} has more flags.
 */
public final class AccumuloCluster implements Cluster {
  @Override
  public Properties start(Path directory, Set<String> flags) throws Exception {
    System.setProperty("sandbox.logs", requireNonNull(directory.getParent()).toString());
    MiniAccumuloConfigImpl config =
        new MiniAccumuloConfigImpl(directory.toFile(), "pw-" + UUID.randomUUID());
    config.setInstanceName("sandbox");
    // The default of 20 seconds is too short while other servers start too.
    config.setZooKeeperStartupTime(Duration.ofMinutes(3).toMillis());
    config.setNumTservers(flags.contains("single") ? 1 : 2);
    config.setNumScanServers(flags.contains("scan-server") ? 1 : 0);
    config.setMemory(ServerType.TABLET_SERVER, 2, MemoryUnit.GIGABYTE);
    config.setMemory(ServerType.SCAN_SERVER, 2, MemoryUnit.GIGABYTE);
    if (!flags.contains("hdfs")) {
      // Hadoop's checksumming file system never flushes a write-ahead log, which is then damaged.
      Files.writeString(
          Files.createDirectories(directory.resolveSibling("hadoop-conf")).resolve("core-site.xml"),
          "<configuration><property><name>fs.file.impl</name><value>org.apache.hadoop.fs.RawLocalFileSystem</value></property></configuration>");
      config.setClasspathItems(
          directory.resolveSibling("hadoop-conf").toString(),
          System.getProperty("java.class.path"));
    }
    config.setSiteConfig(
        Map.of(
            "instance.zookeeper.timeout", flags.contains("durable") ? "15s" : "30s",
            "table.durability", flags.contains("durable") ? "sync" : "flush",
            "manager.recovery.delay", "1s",
            "rpc.bind.addr", "127.0.0.1",
            "general.micrometer.enabled", "false",
            "tserver.memory.maps.max", "512M",
            "tserver.wal.max.size", "1G",
            "gc.cycle.delay", "60s",
            "gc.cycle.start", "60s"));
    Security.apply(config, directory, flags);
    // Overridden because the mini cluster has no setting for its servers' JVM options.
    MiniAccumuloClusterImpl cluster =
        new MiniAccumuloClusterImpl(config) {
          @Override
          public ProcessInfo _exec(
              Class<?> main, ServerType type, Map<String, String> overrides, String... arguments)
              throws IOException {
            List<String> jvm = new ArrayList<>(Processes.tuning());
            jvm.add("-Xmx" + config.getMemory(type));
            boolean fixed = type == ServerType.TABLET_SERVER && flags.contains("fixed-heap");
            jvm.add("-Xms" + (fixed ? config.getMemory(type) : 32 << 20));
            jvm.add("-Dzookeeper.jmx.log4j.disable=true");
            return exec(main, jvm, arguments);
          }
        };
    cluster.start();
    // Its shutdown hook needs this, and cannot make it once the JVM is stopping.
    Object unused = cluster.getServerContext();
    if (flags.contains("scan-server")) {
      cluster.getClusterControl().start(ServerType.SCAN_SERVER);
    }
    Properties client = new Properties();
    client.putAll(cluster.getClientProperties());
    return client;
  }
}
