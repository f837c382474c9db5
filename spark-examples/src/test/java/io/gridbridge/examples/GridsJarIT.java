package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Command;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Hazelcast, Ignite and Infinispan through the shaded jar alone, set up by YAML, XML and
 * properties.
 */
class GridsJarIT {
  private static final Map<String, String> ENTRIES =
      IntStream.range(0, 100).boxed().collect(Collectors.toMap(i -> "k" + i, i -> "v" + i));

  @TempDir static Path work;
  private static Sandbox hazelcast;
  private static Sandbox infinispan;
  private static List<String> properties;
  private static String probe;

  @BeforeAll
  static void start() throws IOException {
    hazelcast = Sandbox.shared("hazelcast");
    infinispan = Sandbox.shared("infinispan");
    Files.writeString(
        work.resolve("client.yaml"),
        "hazelcast-client:\n  cluster-name: sandbox\n  network:\n    cluster-members: ["
            + hazelcast.properties().get("hazelcast.addresses")
            + "]\n");
    Files.writeString(
        work.resolve("client.xml"),
        """
        <beans xmlns="http://www.springframework.org/schema/beans"
               xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
               xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd">
          <bean class="org.apache.ignite.configuration.ClientConfiguration">
            <property name="addresses" value="%s"/>
            <property name="clusterDiscoveryEnabled" value="false"/>
          </bean>
        </beans>
        """
            .formatted(Shared.igniteAddress()));
    properties =
        List.of(
            Files.writeString(
                    work.resolve("hazelcast.properties"), "hazelcast.client.config=client.yaml")
                .toString(),
            Files.writeString(work.resolve("ignite.properties"), "ignite.config.xml=client.xml")
                .toString(),
            infinispan.propertiesPath());
    probe = Shared.probe();
  }

  @ParameterizedTest
  @CsvSource({"SPARK_3,local[2]", "SPARK_4,'local-cluster[1,2,1024]'"})
  void sparkWritesAndReadsEachAndMapReduceCopiesBetweenThem(SparkLine line, String master)
      throws Exception {
    String table = line.name();
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--master",
                master,
                "--jars",
                Shared.JAR,
                "--files",
                infinispan.propertiesPath(),
                "--conf",
                "spark.gridbridge.read.splits.per.server=1",
                "--conf",
                "spark.serializer=io.gridbridge.spark.marshalling.JBossMarshallingSerializer",
                "--conf",
                "spark.executor.extraClassPath=" + Shared.JAR,
                "--class",
                JarProbe.OnSpark.class.getName(),
                probe,
                table));
    arguments.addAll(properties);

    assertThat(Command.run(line.submit(arguments), work).success().lines())
        .containsSubsequence(
            "letters 290",
            "letters 290",
            "letters 290",
            "among files 100",
            "cached 100",
            "filtered 11",
            "answer 42",
            "converted 11");
    assertEachHolds(table);

    List<String> copy =
        Processes.java(
            List.of(
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED"),
            String.join(File.pathSeparator, Shared.hadoopClasspath(line), Shared.JAR, probe),
            JarProbe.OnHadoop.class.getName(),
            List.of(table, table + "_copy"));
    copy.addAll(properties);

    assertThat(Command.run(new ProcessBuilder(copy), work).success().lines())
        .filteredOn("succeeded true"::equals)
        .hasSize(3);
    assertEachHolds(table + "_copy");
  }

  private static void assertEachHolds(String table) throws Exception {
    for (String store : List.of("hazelcast", "ignite", "infinispan")) {
      assertThat(Shared.entries(store, table)).as(store).isEqualTo(ENTRIES);
    }
  }
}
