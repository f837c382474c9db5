package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.as;
import static io.gridbridge.infinispan.Fixtures.client;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static io.gridbridge.testkit.contract.Frames.explain;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gridbridge.infinispan.Depot.Crate;
import io.gridbridge.infinispan.Depot.Grade;
import io.gridbridge.infinispan.Depot.Label;
import io.gridbridge.infinispan.Depot.Shelf;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.IdentityMarshaller;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Caches that an application filled. Messages in hex are as protoc's code would write them. */
class EntitiesIT {
  private static final HexFormat HEX = HexFormat.of();

  private final Frames frames = new Frames(sandbox());
  private final String name = Engines.uniqueName();
  private final Request request = new Request(name, Options.none(), new Configuration(false));

  @Test
  void rowsAppendedUnchangedLeaveEveryByte() {
    crates(40);
    Map<String, String> before = stored();

    frames.writer(frames.read(name), name).save();
    assertThat(stored()).isEqualTo(before);

    as(
        sandbox().properties(),
        rows ->
            assertThat(open(rows).omissions())
                .containsExactly("the difference between an absent field and its default"));
  }

  @Test
  void rowsWrittenAnewAreTheApplicationsObjects() {
    RemoteCache<Shelf, Crate> cache = crates(20);
    Fixtures.contents(cache).keySet().stream()
        .filter(shelf -> shelf.region() == null || shelf.label().copies() == null)
        .forEach(cache::remove);
    Map<Shelf, Crate> expected = Fixtures.contents(cache);

    frames.writer(frames.read(name), name).mode("overwrite").save();

    assertThat(expected).isNotEmpty().hasSize(cache.size());
    expected.forEach(
        (shelf, crate) ->
            assertThat(cache.get(shelf))
                .usingRecursiveComparison()
                .comparingOnlyFields(
                    "u32", "u64", "f32", "f64", "s32", "s64", "sf32", "sf64", "id", "grades")
                .isEqualTo(crate));
  }

  @Test
  void aChangedColumnLeavesTheOthersAsTheyWere() {
    RemoteCache<Shelf, Crate> cache = crates(10);
    Map<Shelf, Crate> expected = Fixtures.contents(cache);
    expected.values().forEach(crate -> crate.serial = 7L);

    frames.writer(frames.read(name).withColumn("serial", lit(7L)), name).save();

    assertThat(expected).hasSize(cache.size());
    expected.forEach(
        (shelf, crate) ->
            assertThat(cache.get(shelf))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(crate));
  }

  @Test
  void filtersOnAbsentProto3FieldsAnswerAsSparkDoes() {
    crates(60);
    Dataset<Row> pushed = frames.read(name);
    Dataset<Row> local = session().createDataFrame(pushed.collectAsList(), pushed.schema());
    for (String filter :
        List.of(
            "name = ''",
            "name < 'b' and amount >= 0",
            "name <> 'a' or serial in (0, 1)",
            "not open or weight < 1",
            "height > -1 and name like 'a%'",
            "amount is null or s32 < 0",
            "s64 <> 0 and (sf32 <= 0 or sf64 > 0)",
            "not (amount <=> 1)")) {
      Dataset<Row> found = pushed.where(filter).select("name", "amount", "open", "weight", "seal");
      assertThat(explain(found)).doesNotContain("Filter (");
      assertThat(text(found))
          .as(filter)
          .isNotEmpty()
          .isEqualTo(text(local.where(filter).select("name", "amount", "open", "weight", "seal")));
    }
  }

  @Test
  void unsignedNumbersAreWidened() {
    declare(
        "proto2",
        "message V { optional uint32 a = 1; optional uint64 b = 2; optional fixed32 c = 3; optional fixed64 d = 4; optional uint32 e = 5 [default = 4000000000]; }");
    String value = "0880bcc1960b" + "10ffffffffffffffffff01" + "1dffffffff" + "210000000000000080";
    put(1, value);
    Dataset<Row> rows = frames.read(name);

    assertThat(text(rows.where("a > 5 and b > 5 and c > 5 and d > 5")))
        .containsExactly(
            "[3000000000, 18446744073709551615, 4294967295, 9223372036854775808, 4000000000, 1]");
    frames
        .writer(rows.withColumn("key", lit(2)).withColumn("e", expr("bigint(null)")), name)
        .save();
    assertThat(stored().values()).containsExactly(message("V", value), message("V", value));
    assertRefused(rows.withColumn("a", lit(-1L)), "from 0 to 4294967295");
    assertRefused(
        rows.withColumn("b", expr("cast(-1 as decimal(20,0))")), "from 0 to 18446744073709551615");
  }

  @Test
  void anAbsentFieldHasItsDefaultUnlessProto3CallsItOptional() {
    declare(
        "proto3",
        "enum E { NONE = 0; ONE = 1; } message V { int32 a = 1; optional int32 b = 2; string c = 3; E d = 4; bytes e = 5; optional string f = 6 [deprecated = true]; map<int32, string> g = 7; }");
    put(1, "3a00");
    assertThat(frames.read(name).toJSON().collectAsList())
        .containsExactly(
            "{\"a\":0,\"c\":\"\",\"d\":\"NONE\",\"e\":\"\",\"g\":{\"0\":\"\"},\"key\":1}");
    assertThat(text(frames.read(name).where("a = 0 and b is null").select("a", "b")))
        .containsExactly("[0, null]");
  }

  @Test
  void declaredDefaultsOfEnumsAndBytesAreRead() {
    declare(
        "proto2",
        "enum E { NONE = 0; ONE = 1; } message V { optional E a = 1 [default = ONE]; optional bytes b = 2 [default = \"a\\377\\n\"]; optional E c = 3; }");
    put(1, "1809");
    assertThat(text(frames.read(name))).containsExactly("[ONE, [97, -1, 10], 9, 1]");
    frames.writer(frames.read(name), name).save();
    assertThat(stored().values()).containsExactly(message("V", "1809"));
  }

  @Test
  void whatTheSchemaForbidsIsRefusedBeforeAnOverwrite() {
    declare(
        "proto2", "message V { required int32 r = 1; oneof pick { int32 i = 2; string t = 3; } }");
    put(1, "0801" + "1005");
    Dataset<Row> rows = frames.read(name);

    assertThat(text(rows.where("t is null"))).containsExactly("[1, 5, null, 1]");
    assertRefused(rows.withColumn("r", expr("int(null)")), "r of " + name + ".V is required");
    assertRefused(rows.withColumn("t", lit("x")), "oneof pick");
    assertThatThrownBy(
            () -> frames.writer(rows.withColumn("t", lit("x")), name).mode("overwrite").save())
        .hasMessageContaining("oneof pick");
    assertThat(stored().values()).containsExactly(message("V", "0801" + "1005"));
  }

  @ParameterizedTest
  @CsvSource({
    // By number, and as declared.
    "'optional string region = 2; optional int32 no = 1;', 0807120165, 0808120165",
    "'optional string region = 2; optional int32 no = 1;', 1201650807, 1201650808",
    // A default that is left out, and one that is not.
    "'optional string region = 2 [default = \"e\"]; optional int32 no = 1;', 0807, 0808",
    "'optional string region = 2 [default = \"e\"]; optional int32 no = 1;', 0807120165, 0808120165"
  })
  void aKeyHasTheBytesThatTheApplicationWrites(String fields, String seven, String eight) {
    declare("proto2", "message K { " + fields + " } message V { optional int32 n = 1; }");
    put(seven, "0801");

    assertThat(text(joined("e", 7).select("n"))).containsExactly("[1]");
    frames
        .writer(
            session().sql("values (2, 'e', 7), (3, 'e', 8)").toDF("n", "key_region", "key_no"),
            name)
        .save();
    assertThat(stored())
        .isEqualTo(
            Map.of(
                message("K", seven),
                message("V", "0802"),
                message("K", eight),
                message("V", "0803")));
  }

  @Test
  void aKeyIsFoundWhetherOrNotItLeavesOutItsDefault() {
    declare("proto3", "message K { int32 no = 1; string region = 2; } message V { int32 n = 1; }");
    put("0807", "0801");
    put("08081200", "0802");
    Map<String, String> before = stored();
    frames.writer(frames.read(name), name).save();
    assertThat(stored()).isEqualTo(before);

    put("08071200", "0803");
    as(sandbox().properties(), rows -> assertThat(open(rows).hasUniqueKeys()).isFalse());
    Dataset<Row> seven = session().sql("select 4 n, 7 key_no, '' key_region");
    assertRefused(seven, "several entries for one key");
    frames.writer(seven, name).option("write.operation", "remove").save();
    frames.writer(seven, name).save();
    assertThat(text(frames.read(name))).containsExactly("[2, 8, ]", "[4, 7, ]");
  }

  @Test
  void keysThatHoldMoreThanTheirColumnsAreReadButNotWritten() {
    declare("proto2", "message K { optional int32 no = 1; } message V { optional int32 n = 1; }");
    put("0807" + "1001", "0801");

    assertThat(text(frames.read(name).where("key_no = 7"))).containsExactly("[1, 7]");
    assertRefused(frames.read(name), "do not follow from their columns");
    assertThatThrownBy(() -> frames.catalog().sql("DELETE FROM grid." + name + " WHERE n = 1"))
        .hasMessageContaining("as an RDD");
    as(sandbox().properties(), rows -> assertThat(open(rows).hasUniqueKeys()).isFalse());
  }

  @Test
  void fieldsThatTheSchemaLacksAreReportedAndOutlastAnAppend() {
    declare(
        "proto2",
        "message P { optional int32 n = 1; } message V { optional int32 n = 1; optional P part = 2; }");
    put(1, "0801" + "1204" + "08011009" + "1a0178");
    as(
        sandbox().properties(),
        rows ->
            assertThat(open(rows).omissions())
                .containsExactly("fields that " + name + ".V does not declare"));

    frames.writer(session().sql("select 2 n, named_struct('n', 3) part, 1 key"), name).save();
    assertThat(stored().values())
        .containsExactly(message("V", "0802" + "1204" + "08031009" + "1a0178"));
  }

  @Test
  void statementsKeepWhatARowLacksAndLeaveOtherTypesAlone() {
    declare(
        "proto3",
        "message K { int32 no = 1; string region = 2; } message V { int32 n = 1; int32 zero = 2; } message W { int32 n = 1; }");
    put("08021200", "0802" + "1a0179");
    put("0803", "0803");
    bytes().put(HEX.parseHex(message("K", "0804")), HEX.parseHex(message("W", "0804")));
    bytes()
        .put(
            HEX.parseHex(message("K", "0801")),
            HEX.parseHex(message("V", "0801" + "1a0178")),
            1,
            TimeUnit.HOURS);
    SparkSession sql = frames.catalog();
    sql.conf().set("spark.sql.catalog.grid.infinispan.entity", name + ".V");

    sql.sql("DELETE FROM grid." + name + " WHERE n >= 3");
    sql.sql("UPDATE grid." + name + " SET n = n + 4");
    sql.sql(
        "MERGE INTO grid."
            + name
            + " USING (VALUES (1), (4) v(no)) s ON key_no = no AND key_region = '' WHEN MATCHED THEN UPDATE SET key_no = 9, key_region = 'e'");

    String moved = message("K", "0809120165");
    assertThat(stored())
        .isEqualTo(
            Map.of(
                moved,
                message("V", "0805" + "1a0178"),
                message("K", "08021200"),
                message("V", "0806" + "1a0179"),
                message("K", "0804"),
                message("W", "0804")));
    assertThat(bytes().getWithMetadata(HEX.parseHex(moved)).getLifespan()).isBetween(3000, 3600);
  }

  @Test
  void aStatementRefusesAnEntryThatLacksPartOfItsKey() {
    declare(
        "proto2",
        "message K { optional int32 a = 1; optional int32 b = 2; } message V { optional int32 n = 1; }");
    put("0801", "0801");

    assertThatThrownBy(() -> frames.catalog().sql("DELETE FROM grid." + name + " WHERE n = 1"))
        .hasMessageContaining("no value for the key column key_b");

    assertThat(stored()).hasSize(1);
  }

  @Test
  void aFilterOnATypeWithPackedNumbersStaysWithSpark() {
    declare("proto3", "message V { repeated int32 numbers = 1; int32 n = 2; }");
    put(1, "0a021063" + "1001");

    assertThat(frames.read(name).where("n = 1").toJSON().collectAsList())
        .containsExactly("{\"numbers\":[16,99],\"n\":1,\"key\":1}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void filtersOnIndexedFieldsAnswerAsSparkDoes(boolean indexed) {
    register(
        "proto2",
        """
        /** @Indexed */
        message V {
          /** @Text */
          optional string title = 1;
          /** @Keyword(normalizer = "lowercase") */
          optional string code = 2;
          /** @Basic(indexNullAs = "-1") */
          optional int32 n = 3;
          optional int32 unindexed = 4;
        }
        """);
    String indexing =
        "<indexing storage='local-heap'><indexed-entities><indexed-entity>%s.V</indexed-entity></indexed-entities></indexing>";
    client()
        .administration()
        .createCache(
            name,
            new StringConfiguration(
                Fixtures.configuration("distributed")
                    .replace("/><", "/>" + (indexed ? indexing.formatted(name) : "") + "<")));
    put(1, "0a03412062" + "120141" + "2001");
    put(2, "0a0161" + "120161" + "18ffffffffffffffffff01");
    Dataset<Row> rows = frames.read(name);

    Map.of(
            "title = 'A b'",
            "[1]",
            "code = 'a'",
            "[2]",
            "n = -1",
            "[2]",
            "n is null",
            "[1]",
            "unindexed = 1",
            "[1]")
        .forEach(
            (filter, key) ->
                assertThat(text(rows.where(filter).select("key"))).as(filter).containsExactly(key));
    assertThat(explain(rows.where("code = 'a'"))).doesNotContain("Filter (");
    assertThat(text(rows.select("code", "n"))).containsExactly("[A, null]", "[a, -1]");
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 64, 200})
  void aWideFilterIsPushedOnlyIfTheServersTakeIt(int width) {
    String table = frames.create(Frames.people(0, 300, "p"), "id");
    Dataset<Row> found =
        frames
            .read(table)
            .where(col("name").isin(IntStream.range(0, width).mapToObj(i -> "p" + i).toArray()));

    assertThat(found.collectAsList()).hasSize(width);
    assertThat(explain(found).contains("Filter ")).isEqualTo(width > 50);
  }

  @Test
  void aJsonCacheHasColumnsOrIsText() {
    RemoteCache<String, String> cache =
        Fixtures.newCache(name, "distributed", "application/json")
            .withDataFormat(
                DataFormat.builder()
                    .keyType(MediaType.APPLICATION_JSON)
                    .keyMarshaller(new UTF8StringMarshaller())
                    .valueType(MediaType.APPLICATION_JSON)
                    .valueMarshaller(new UTF8StringMarshaller())
                    .build());
    cache.put("\"a\"", "{\"n\": 1}");

    assertThat(text(frames.read(name))).containsExactly("[1, a]");
    assertThat(text(frames.reader(name).option("records.json.text", true).load()))
        .containsExactly("[\"a\", {\"n\": 1}]");
    frames
        .writer(session().sql("select '\"b\"' key, '[2]' value"), name)
        .option("records.json.text", true)
        .save();
    assertThat(Fixtures.contents(cache)).isEqualTo(Map.of("\"a\"", "{\"n\": 1}", "\"b\"", "[2]"));

    String refusal =
        catchThrowable(() -> frames.grid().read(name, String.class, String.class).count())
            .getMessage();
    Map<String, String> advice =
        Pattern.compile("(infinispan[\\w.]+)=([^,}]+)")
            .matcher(refusal)
            .results()
            .collect(Collectors.toMap(found -> found.group(1), found -> found.group(2)));
    assertThat(
            Fixtures.collect(
                frames.grid().read(name, String.class, String.class, Options.of(advice))))
        .isEqualTo(Fixtures.contents(cache));
  }

  private RemoteCache<Shelf, Crate> crates(int count) {
    Depot depot = new DepotImpl();
    client().getCache("___protobuf_metadata").put(depot.getProtoFileName(), depot.getProtoFile());
    RemoteCache<Shelf, Crate> cache = Fixtures.newCache(name, "distributed");
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      Crate crate = new Crate();
      crate.name = any(random, null, "", "a", "b");
      crate.amount = any(random, null, 0, 1, -1);
      crate.serial = any(random, null, 0L, 1L, Long.MIN_VALUE);
      crate.open = any(random, null, false, true);
      crate.weight = any(random, null, -0.0, 2.5, Double.NaN);
      crate.height = any(random, null, 0f, -1.5f);
      crate.seal = any(random, null, new byte[0], new byte[] {-1});
      crate.u32 = random.nextInt();
      crate.u64 = random.nextLong();
      crate.f32 = random.nextInt();
      crate.f64 = random.nextLong();
      crate.s32 = random.nextInt();
      crate.s64 = random.nextLong();
      crate.sf32 = random.nextInt();
      crate.sf64 = random.nextLong();
      crate.grade = any(random, null, Grade.PLAIN, Grade.FINE);
      crate.label = any(random, null, new Label(null, 0), new Label("x", null));
      crate.others = any(random, List.of(), List.of(new Label("y", 1), new Label(null, null)));
      crate.grades = any(random, Map.of(), Map.of("", Grade.PLAIN, "z", Grade.FINE));
      crate.id = any(random, null, new UUID(-1, i));
      String region = any(random, null, "", "é😀".repeat(40));
      cache.put(new Shelf(region, i - 2, new Label("k", any(random, null, 0, 1))), crate);
    }
    return cache;
  }

  @SafeVarargs
  private static <T> T any(Random random, T... values) {
    return values[random.nextInt(values.length)];
  }

  private void declare(String syntax, String types) {
    register(syntax, types);
    Fixtures.newCache(name, "distributed");
  }

  private void register(String syntax, String types) {
    RemoteCache<String, String> files = client().getCache("___protobuf_metadata");
    files.put(name + ".proto", "syntax = \"%s\";\npackage %s;\n%s".formatted(syntax, name, types));
    assertThat(files.get(name + ".proto.errors")).isNull();
  }

  private void put(int key, String value) {
    bytes().put(new byte[] {0x28, (byte) key}, HEX.parseHex(message("V", value)));
  }

  private void put(String key, String value) {
    bytes().put(HEX.parseHex(message("K", key)), HEX.parseHex(message("V", value)));
  }

  /** In the wrapper that names its type. */
  private String message(String type, String body) {
    byte[] full = (name + "." + type).getBytes(UTF_8);
    return "8201%02x%s8a01%02x%s"
        .formatted(full.length, HEX.formatHex(full), body.length() / 2, body);
  }

  private Map<String, String> stored() {
    Map<String, String> entries = new HashMap<>();
    Fixtures.contents(bytes())
        .forEach((key, value) -> entries.put(HEX.formatHex(key), HEX.formatHex(value)));
    return entries;
  }

  private RemoteCache<byte[], byte[]> bytes() {
    return client()
        .getCache(name)
        .withDataFormat(
            DataFormat.builder()
                .keyType(MediaType.APPLICATION_PROTOSTREAM)
                .keyMarshaller(IdentityMarshaller.INSTANCE)
                .valueType(MediaType.APPLICATION_PROTOSTREAM)
                .valueMarshaller(IdentityMarshaller.INSTANCE)
                .build());
  }

  private Dataset<Row> joined(String region, int number) {
    Dataset<Row> keys =
        session().sql("select '%s' key_region, %d key_no".formatted(region, number));
    return frames.grid().join(keys, name);
  }

  private RowTable open(Rows rows) throws IOException {
    return rows.open(request, rows.describe(request, null).orElseThrow());
  }

  private void assertRefused(Dataset<Row> rows, String words) {
    assertThatThrownBy(() -> frames.writer(rows, name).save()).hasMessageContaining(words);
  }
}
