package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.collect;
import static io.gridbridge.hazelcast.Fixtures.member;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.hazelcast.internal.HazelcastStore;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSetupIT {
  private static final Map<Integer, String> ENTRIES = numbered(20, "v");
  private static String map;

  @TempDir Path directory;

  @BeforeAll
  static void fill() {
    map = Fixtures.newMap(ENTRIES);
  }

  @Test
  void addressesAndAClusterNameAreEnough() throws IOException {
    String properties =
        """
        hazelcast.addresses=member1:5701, member2:5701
        hazelcast.cluster.name=sandbox
        """;

    assertThat(read(grid(properties.replaceAll("member\\d:5701", member())))).isEqualTo(ENTRIES);
  }

  @ParameterizedTest
  @CsvSource({"client.xml, UTF-8", "client.xml, UTF-16LE", "client.yaml, UTF-16BE"})
  void aFileAsEditorsSaveItIsReadOnTheDriverAlone(String name, String encoding) throws IOException {
    String saved = "\uFEFF\r\n" + resource(name).replace("UTF-8", encoding).replace("\n", " \r\n");
    Path file = Files.writeString(directory.resolve(name), saved, Charset.forName(encoding));
    GridContext grid = grid("hazelcast.client.config=" + name + "\nmember=" + member());
    Files.delete(file);

    assertThat(read(grid)).isEqualTo(ENTRIES);
  }

  @Test
  void aWrongClusterNameIsNamed() {
    assertRefused(
        () ->
            read(
                grid(
                    "hazelcast.client.config=classpath:client.xml\nhazelcast.cluster.name=other\nmember="
                        + member())),
        member(),
        "refused",
        "'other'");
  }

  @Test
  void aRefusedPasswordIsNotShown() {
    String yaml =
        """
        hazelcast-client:
          cluster-name: sandbox
          security:
            username-password:
              username: reader
              password: hunter2
        """;

    assertRefused(() -> readWith(yaml), "refused", "credentials")
        .satisfies(ClientSetupIT::hidesPassword);
  }

  @Test
  void aMalformedFileIsRefusedByLineWithoutQuotingIt() {
    assertRefused(
            () -> readWith("<hazelcast-client>\n<password>a&hunter2</password>"),
            "given.conf",
            "XML at line 2")
        .satisfies(ClientSetupIT::hidesPassword);
    assertRefused(
            () -> readWith("hazelcast-client:\n  password: @hunter2\n"),
            "given.conf",
            "YAML at line 2")
        .satisfies(ClientSetupIT::hidesPassword);
  }

  @Test
  void otherBadFilesAndSettingsAreNamed() {
    assertRefused(
        () -> readWith(resource("client.xml").replace("network", "netwrok")),
        "given.conf",
        "netwrok");
    assertRefused(
        () -> readWith(resource("client.yaml").replace("network", "netwrok")),
        "given.conf",
        "netwrok");
    assertRefused(() -> readWith("<hazelcast/>"), "given.conf", "hazelcast-client");
    assertRefused(() -> readWith(" \n"), "given.conf", "empty");
    assertRefused(
        () -> readWith(resource("deploying-client.yaml").replace("Initials", "Absent")),
        "class not found",
        "Absent");
    assertRefused(() -> grid("hazelcast.client.config=absent.xml"), "absent.xml", "does not exist");
    assertRefused(() -> read(grid("hazelcast.cluster.name=sandbox")), "hazelcast.addresses");
    assertRefused(
        () -> read(grid("hazelcast.addresses=127.0.0.1:port")), "127.0.0.1:port", "host:port");
    assertRefused(
        () -> read(grid("hazelcast.connect.timeout=5\nhazelcast.addresses=" + member())),
        "hazelcast.connect.timeout",
        "unit");
  }

  @Test
  void aPortThatNeverAnswersIsGivenUpOn() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();

      assertRefused(
          () -> read(grid("hazelcast.connect.timeout=1s\nhazelcast.addresses=" + address)),
          address,
          "hazelcast.connect.timeout=1s");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "spark."})
  void theOldConnectorsSettingsWork(String prefix) {
    Map<String, String> settings = new HashMap<>();
    settings.put(prefix + "hazelcast.server.addresses", member());
    settings.put(prefix + "hazelcast.server.groupName", "sandbox");
    settings.put(prefix + "hazelcast.server.groupPass", "dev-pass");
    settings.put(prefix + "hazelcast.spark.readBatchSize", "7");
    settings.put(prefix + "hazelcast.spark.writeBatchSize", "9");
    settings.put(prefix + "hazelcast.spark.valueBatchingEnabled", "false");
    GridContext grid = GridContext.of(Engines.spark(settings));
    String copy = Engines.uniqueName();

    grid.write(grid.read(map, Integer.class, String.class, GROUPED), copy);

    assertThat(new HashMap<>(Fixtures.client().getMap(copy))).isEqualTo(ENTRIES);
    assertThat(new HazelcastStore().adopt(settings).options().asMap())
        .isEqualTo(
            Map.of(
                "read.batch.size",
                "7",
                "write.batch.size",
                "9",
                "hazelcast.batch.values",
                "false"));
  }

  @Test
  void theOldConnectorsXmlFileOverridesItsOtherSettings() throws IOException {
    Path xml =
        Files.writeString(
            directory.resolve("old.xml"), resource("client.xml").replace("${member}", member()));
    Map<String, String> settings =
        Map.of(
            "spark.hazelcast.spark.clientXmlPath",
            xml.toString(),
            "hazelcast.server.groupName",
            "other");

    assertThat(read(GridContext.of(Engines.spark(settings)))).isEqualTo(ENTRIES);
  }

  @Test
  void aBadOldSettingIsRefusedByItsOldName() {
    assertRefused(
        () -> new HazelcastStore().adopt(Map.of("hazelcast.spark.readBatchSize", "lots")),
        "hazelcast.spark.readBatchSize");
  }

  private static void hidesPassword(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      assertThat(cause.toString()).doesNotContain("hunter2");
    }
  }

  private void readWith(String configuration) throws IOException {
    Files.writeString(directory.resolve("given.conf"), configuration);
    read(
        grid(
            "hazelcast.client.config=given.conf\nhazelcast.cluster.name=sandbox\nhazelcast.addresses="
                + member()));
  }

  private GridContext grid(String properties) throws IOException {
    Path file = Files.writeString(directory.resolve("client.properties"), properties);
    return GridContext.of(Engines.spark(), file.toString());
  }

  private static Map<Integer, String> read(GridContext grid) {
    return collect(grid.read(map, Integer.class, String.class, GROUPED));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ClientSetupIT.class.getResourceAsStream("/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
