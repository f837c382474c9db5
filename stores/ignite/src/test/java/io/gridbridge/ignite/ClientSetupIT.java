package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.SANDBOX;
import static io.gridbridge.ignite.Fixture.addresses;
import static io.gridbridge.ignite.Fixture.assertRefused;
import static io.gridbridge.ignite.Fixture.collect;
import static io.gridbridge.ignite.Fixture.configuration;
import static io.gridbridge.ignite.Fixture.filled;
import static io.gridbridge.ignite.Fixture.numbers;
import static io.gridbridge.ignite.Fixture.small;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.ignite.configuration.ClientConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to describe the client, and what a JVM must allow it. */
class ClientSetupIT {
  private static final String CACHE = filled(small(), numbers(10));

  @TempDir Path directory;

  private GridContext context(String properties) {
    try {
      return GridContext.of(
          Engines.spark(),
          Files.writeString(directory.resolve("client.properties"), properties).toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<Integer, String> read(GridContext grid) {
    return collect(grid.read(CACHE, Integer.class, String.class));
  }

  /** A sample file, pointed at the test's servers. */
  private static String sample(String name) throws IOException {
    String[] servers = addresses().split(",", -1);
    return Files.readString(Path.of("src/test/resources", name))
        .replace("127.0.0.1:10800", servers[0])
        .replace("127.0.0.1:10801", servers[1]);
  }

  @Test
  void propertiesAloneAreEnough() throws IOException {
    assertThat(read(context(sample("client.properties").replace(",", " , "))))
        .isEqualTo(numbers(10));
  }

  @Test
  void springXmlInUtf16TravelsWithTheProperties() throws IOException {
    Path xml =
        Files.writeString(
            directory.resolve("client.xml"),
            "\r\n" + sample("client.xml").replace("\n", "\r\n"),
            UTF_16);
    GridContext grid = context("ignite.config.xml=client.xml");
    Files.delete(xml);

    assertThat(read(grid)).isEqualTo(numbers(10));
  }

  @Test
  void badSpringXmlNamesItsFault() throws IOException {
    String good = sample("client.xml");
    Map<String, String> faults =
        Map.of(
            good.replace("</bean>", ""), "at line",
            good.replace("ClientConfiguration", "IgniteConfiguration"), "thin client",
            good.replace("ClientConfiguration", "Missing"), "Missing",
            good.replace("\"addresses\"", "\"adresses\""), "adresses",
            good.replace(
                    "http://www.springframework.org/schema/beans/spring-beans.xsd",
                    "http://127.0.0.1:" + Processes.freePort() + "/x.xsd"),
                "own schemas");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      Files.writeString(directory.resolve("bad.xml"), fault.getKey());

      assertRefused(() -> read(context("ignite.config.xml=bad.xml")), "bad.xml", fault.getValue());
    }
  }

  /** Makes the configuration in each JVM that needs a client. */
  public static final class ClientFactory implements Supplier<ClientConfiguration> {
    @Override
    public ClientConfiguration get() {
      return configuration();
    }
  }

  @Test
  void aFactorySuppliesTheConfiguration() {
    assertThat(read(context("ignite.config.factory=" + ClientFactory.class.getName())))
        .isEqualTo(numbers(10));
  }

  @Test
  void badPropertiesNameTheirFault() {
    assertRefused(() -> read(context("ignite.adresses=x")), "ignite.addresses");
    assertRefused(() -> read(context("grid.store=ignite")), "ignite.addresses is missing");
    assertRefused(() -> read(context("ignite.config.factory=no.Such")), "no.Such");
    assertRefused(() -> read(context("ignite.config.xml=none.xml")), "none.xml");
    assertRefused(() -> read(context("ignite.addresses=127.0.0.1:port")), "127.0.0.1:port");
    assertRefused(
        () -> read(context("ignite.request.timeout=5\nignite.addresses=" + addresses())),
        "ignite.request.timeout");
  }

  @Test
  void aServerThatNeverAnswersFailsTheConnection() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      for (boolean tls : List.of(false, true)) {
        assertRefused(
            () ->
                read(
                    context(
                        "ignite.connect.timeout=300ms\nignite.ssl="
                            + tls
                            + "\nignite.addresses="
                            + address)),
            address);
      }
    }
  }

  /** Plans a scan and reads a date as a Hadoop job does, in a JVM of its own. */
  public static final class JobClient {
    private JobClient() {}

    public static void main(String[] arguments) throws Exception {
      Job job = Engines.job();
      GridInputFormat.configure().clientPropertiesPath(arguments[0]).table(arguments[1]).store(job);
      System.out.println(new GridInputFormat<>().getSplits(job).size() + " splits");
      GridInputFormat.configure()
          .clientPropertiesPath(arguments[0])
          .table(arguments[1])
          .with(IgniteScan.sql("SELECT DATE '2001-02-03'"))
          .store(job);
      InputSplit split = new GridInputFormat<>().getSplits(job).get(0);
      TaskAttemptContext task =
          new TaskAttemptContextImpl(job.getConfiguration(), new TaskAttemptID());
      try (RecordReader<Object, Object> reader =
          new GridInputFormat<>().createRecordReader(split, task)) {
        reader.initialize(split, task);
        while (reader.nextKeyValue()) {
          System.out.println("row " + reader.getCurrentValue());
        }
      }
    }
  }

  @Test
  void aJvmWithoutTheFlagsIsToldWhichAreEnough() throws Exception {
    String flags =
        "--add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED";

    assertThat(runJobClient()).contains("GridException", flags);
    String forDates = "--add-opens=java.sql/java.sql=ALL-UNNAMED";
    assertThat(runJobClient(flags.split(" "))).contains("8 splits", forDates);
    assertThat(runJobClient((flags + " " + forDates).split(" "))).contains("row [2001-02-03]");
  }

  private String runJobClient(String... flags) throws Exception {
    List<String> options = new ArrayList<>(List.of(flags));
    options.add("-XX:TieredStopAtLevel=1");
    Path log = directory.resolve("job.log");
    Process job =
        new ProcessBuilder(
                Processes.java(
                    options,
                    System.getProperty("java.class.path"),
                    JobClient.class.getName(),
                    List.of(SANDBOX.propertiesPath(), CACHE)))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(job.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      job.destroyForcibly();
    }
    return Files.readString(log);
  }
}
