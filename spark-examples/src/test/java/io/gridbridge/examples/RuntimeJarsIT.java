package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.dse.driver.api.core.config.DseDriverOption;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import io.gridbridge.jobs.internal.commands.Jobs;
import io.gridbridge.testkit.Command;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar of each store, with nothing else of ours on the class path. */
@ResourceLock(value = Shared.ACCUMULO, mode = ResourceAccessMode.READ)
class RuntimeJarsIT {
  private static final String VERSION = "0.1.0-SNAPSHOT";

  @TempDir Path work;

  /** So any of them go together, in any order, and none holds a class that Spark ships. */
  @ParameterizedTest
  @ValueSource(strings = {"accumulo", "hazelcast", "ignite", "infinispan", "eventuate"})
  void itsClassesAreThoseOfTheJarForAllStores(String store) throws IOException {
    Map<String, Long> all = checksums(Path.of(Shared.JAR));
    Map<String, Long> own = checksums(jar(store));

    assertThat(own.keySet().stream().filter(name -> !own.get(name).equals(all.get(name))).limit(20))
        .isEmpty();
    assertThat(
            own.keySet().stream()
                .filter(name -> name.matches("io/gridbridge/\\w+/internal/\\w+Store.class")))
        .singleElement()
        .asString()
        .contains(store);
  }

  @ParameterizedTest
  @CsvSource({
    "accumulo, SPARK_3, --packages", "accumulo, SPARK_4, --jars",
    "hazelcast, SPARK_3, --jars", "hazelcast, SPARK_4, --packages",
    "ignite, SPARK_3, --packages", "ignite, SPARK_4, --jars",
    "infinispan, SPARK_3, --jars", "infinispan, SPARK_4, --packages",
    "eventuate, SPARK_3, --packages", "eventuate, SPARK_4, --jars"
  })
  void sqlWritesAndReadsThroughIt(String store, SparkLine line, String flag) throws Exception {
    String table = "runtime_" + line.name().toLowerCase(Locale.ROOT);
    List<String> arguments =
        new ArrayList<>(
            flag.equals("--jars") ? List.of(flag, jar(store).toString()) : published(store));
    if (store.equals("ignite") && line == SparkLine.SPARK_4) {
      arguments.addAll(List.of("--driver-class-path", anApplicationsSpring()));
    }
    arguments.addAll(
        List.of(
            "--master",
            "local[2]",
            "--class",
            Jobs.class.getName(),
            "spark-internal",
            "sql",
            properties(store)));
    String rows = "TBLPROPERTIES ('key' = 'key') AS SELECT 'k' AS key, 'v' AS value";
    switch (store) {
      case "accumulo" -> arguments.add("--option=accumulo.mapping=key=@row, value=f:q");
      case "eventuate" -> rows = "AS SELECT binary('v') AS payload";
      default -> arguments.add("--option=write.plain=true");
    }
    arguments.addAll(List.of("-e", "CREATE TABLE " + table + " " + rows));
    arguments.addAll(
        List.of(
            "-e",
            "SELECT 'read ' || string("
                + (store.equals("eventuate") ? "payload" : "value")
                + ") FROM "
                + table));

    assertThat(Command.run(line.submit(arguments), work).success()).contains("read v|");

    if (store.equals("eventuate")) {
      assertThat(events(table)).isOne();
    } else {
      assertThat(Shared.entries(store, table)).isEqualTo(Map.of("k", "v"));
    }
  }

  @Test
  void anotherStoresPropertiesPointToItsJar() throws Exception {
    Path other =
        Files.writeString(work.resolve("other.properties"), "ignite.addresses=127.0.0.1:1");
    List<String> arguments =
        List.of("--master", "local", jar("hazelcast").toString(), "check", other.toString());

    Command.Result check = Command.run(SparkLine.SPARK_3.submit(arguments), work);

    assertThat(check.exitCode()).isOne();
    assertThat(check.out()).contains("[hazelcast]; add another store's runtime jar");
  }

  /** For Ignite, an XML file that names Spring's own classes and namespaces. */
  private String properties(String store) throws IOException {
    if (!store.equals("ignite")) {
      return (store.equals("accumulo") ? Shared.accumulo() : Sandbox.shared(store))
          .propertiesPath();
    }
    Files.writeString(
        work.resolve("client.xml"),
        """
        <beans xmlns="http://www.springframework.org/schema/beans"
            xmlns:p="http://www.springframework.org/schema/p"
            xmlns:util="http://www.springframework.org/schema/util"
            xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="http://www.springframework.org/schema/beans https://www.springframework.org/schema/beans/spring-beans-4.3.xsd
                http://www.springframework.org/schema/util http://www.springframework.org/schema/util/spring-util.xsd">
          <bean class="org.springframework.context.support.PropertySourcesPlaceholderConfigurer">
            <property name="properties" value="server=%s"/>
          </bean>
          <bean class="org.apache.ignite.configuration.ClientConfiguration" p:clusterDiscoveryEnabled="false">
            <property name="addresses"><util:list><value>${server}</value></util:list></property>
          </bean>
        </beans>
        """
            .formatted(Shared.igniteAddress()));
    return Files.writeString(work.resolve("ignite.properties"), "ignite.config.xml=client.xml")
        .toString();
  }

  /** Only a part of Spring, which would not do for us. */
  private static String anApplicationsSpring() throws IOException {
    return Stream.of(Project.classpath("spark-examples").split(File.pathSeparator))
        .filter(jar -> jar.contains("spring-beans"))
        .findAny()
        .orElseThrow();
  }

  /** A repository with this artifact alone, and no other repository. */
  private List<String> published(String store) throws IOException {
    String artifact = "gridbridge-" + store + "-runtime";
    Path folder =
        Files.createDirectories(
            work.resolve("repository/io/gridbridge/" + artifact + "/" + VERSION));
    Files.copy(jar(store), folder.resolve(artifact + "-" + VERSION + ".jar"));
    Files.copy(
        jar(store).resolveSibling("published.pom"),
        folder.resolve(artifact + "-" + VERSION + ".pom"));
    Path settings =
        Files.writeString(
            work.resolve("ivy.xml"),
            """
            <ivysettings>
              <settings defaultResolver="only"/>
              <resolvers><ibiblio name="only" m2compatible="true" root="%s"/></resolvers>
            </ivysettings>
            """
                .formatted(work.resolve("repository").toUri()));
    return List.of(
        "--packages", "io.gridbridge:" + artifact + ":" + VERSION,
        "--conf", "spark.jars.ivySettings=" + settings,
        "--conf", "spark.jars.ivy=" + work.resolve("ivy"));
  }

  private static long events(String log) {
    String server =
        Sandbox.shared("eventuate").properties().getProperty("eventuate.contact.points");
    try (CqlSession session =
        CqlSession.builder()
            .withConfigLoader(
                DriverConfigLoader.programmaticBuilder()
                    .withStringList(DefaultDriverOption.CONTACT_POINTS, List.of(server))
                    .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, Duration.ofMinutes(1))
                    .withBoolean(DseDriverOption.MONITOR_REPORTING_ENABLED, false)
                    .build())
            .withLocalDatacenter("datacenter1")
            .build()) {
      return session.execute("SELECT sequence_nr FROM eventuate.log_" + log).all().size();
    }
  }

  private static Path jar(String store) {
    return Project.root()
        .resolve("runtime/%1$s/target/gridbridge-%1$s-runtime-%2$s.jar".formatted(store, VERSION));
  }

  private static Map<String, Long> checksums(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .filter(entry -> entry.getName().endsWith(".class"))
          .collect(Collectors.toMap(ZipEntry::getName, ZipEntry::getCrc));
    }
  }
}
