package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.client;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.FrameContract;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InfinispanFramesIT extends FrameContract {
  private static final String ORDERS =
      """
      syntax = "proto2";
      package orders;
      enum State { OPEN = 0; PAID = 1; }
      message Line { optional string item = 1; optional sint32 amount = 2; }
      message Purchase {
        optional string buyer = 1;
        optional State state = 2;
        repeated Line lines = 3;
        map<string, int64> totals = 4;
        optional int32 priority = 5 [default = 3];
      }
      message Tree { optional Tree child = 1; }
      """;

  private final Frames frames = new Frames(sandbox());

  @Override
  protected Sandbox sandbox() {
    return Fixtures.sandbox();
  }

  @Override
  protected Map<Long, String> namesById(String table) {
    return client()
        .getCache(table)
        .<Object[]>query("SELECT id, name FROM gridbridge_" + table + ".Row")
        .maxResults(10_000)
        .list()
        .stream()
        .collect(Collectors.toMap(row -> (Long) row[0], row -> (String) row[1]));
  }

  @Override
  protected boolean exists(String table) {
    return client().getCacheNames().contains(table);
  }

  @Override
  protected boolean hasQueries() {
    return true;
  }

  @Test
  void aCountGoesBeyondTheServersLimitOnHits() {
    assertThat(frames.read(frames.create(people(0, 12_000, "p"), "id")).where("id >= 500").count())
        .isEqualTo(11_500);
  }

  @Test
  void entitiesThatOthersWroteAreRowsWithoutTheirClasses() {
    client().getCache("___protobuf_metadata").put("orders.proto", ORDERS);
    String name = Engines.uniqueName();
    RemoteCache<Object, Object> json =
        Fixtures.newCache(name, "distributed")
            .withDataFormat(
                DataFormat.builder()
                    .valueType(MediaType.APPLICATION_JSON)
                    .valueMarshaller(new UTF8StringMarshaller())
                    .build());
    json.put(
        7,
        "{\"_type\":\"orders.Purchase\",\"buyer\":\"ann\",\"state\":\"PAID\",\"lines\":[{\"item\":\"tea\",\"amount\":-2}],\"totals\":{\"eur\":5}}");
    Dataset<Row> rows = frames.read(name);
    assertThat(rows.toJSON().collectAsList())
        .containsExactly(
            "{\"buyer\":\"ann\",\"state\":\"PAID\",\"lines\":[{\"item\":\"tea\",\"amount\":-2}],\"totals\":{\"eur\":5},\"priority\":3,\"key\":7}");

    frames.writer(rows.drop("key").selectExpr("*", "8 as key"), name).save();
    assertThat((String) json.get(8)).contains("PAID", "tea", "-2", "eur");
    assertThat(Frames.explain(rows.where("buyer = 'ann'"))).doesNotContain("Filter (");
    assertThat(text(rows.where("buyer = 'ann'").select("key"))).containsExactly("[7]", "[8]");

    json.put(9, "{\"_type\":\"orders.Line\",\"item\":\"cup\"}");
    assertThatThrownBy(rows::collectAsList).hasMessageContaining("infinispan.entity");
    assertThat(text(frames.reader(name).option("infinispan.entity", "orders.Line").load()))
        .containsExactly("[cup, null, 9]");
    assertThatThrownBy(() -> frames.reader(name).option("infinispan.entity", "orders.Tree").load())
        .hasMessageContaining("contains itself");
  }

  @Test
  void aContinuousQueryKeepsACopyOfWhatMatches(@TempDir Path checkpoint) throws Exception {
    String from = frames.create(people(0, 4, "p"), "id");
    String to = Engines.uniqueName();
    Dataset<Row> changes =
        frames
            .streamReader(from)
            .option("stream.start", "contents")
            .option("infinispan.query", "FROM gridbridge_" + from + ".Row WHERE name >= 'p2'")
            .load();
    StreamingQuery mirror =
        Frames.streamWriter(
                changes, checkpoint, frames.options(to, Map.of("write.changes", "true")))
            .trigger(Trigger.ProcessingTime(0))
            .start();
    try {
      mirror.processAllAvailable();
      assertThat(namesById(to)).isEqualTo(Frames.names(2, 4, "p"));
      frames
          .writer(
              session().sql("values (0L, 'q'), (2L, 'a'), (3L, 'r'), (4L, 'b')").toDF("id", "name"),
              from)
          .save();
      await()
          .atMost(1, TimeUnit.MINUTES)
          .untilAsserted(() -> assertThat(namesById(to)).isEqualTo(Map.of(0L, "q", 3L, "r")));
    } finally {
      mirror.stop();
    }
  }

  @Test
  void rowsAreStoredAsInVersion1() {
    assertThat(Fixtures.storedForm(frames.createSample()))
        .isEqualToIgnoringWhitespace(
            """
            // gridbridge-schema/1;id:long:1:;part:string:2:;a:boolean:0:;b:byte:0:;c:short:0:;d:int:0:;e:float:0:;f:double:0:;
            g:decimal(3,2):0:;h:string:0:;i:binary:0:;j:date:0:;k:timestamp:0:;l:local_timestamp:0:;m:int:0:;n.o:int:0:;end
            syntax = "proto2";
            package gridbridge_NAME;
            message Row {
              optional int64 id = 1;
              optional string part = 2;
              optional bool a = 3;
              optional int32 b = 4;
              optional int32 c = 5;
              optional int32 d = 6;
              optional float e = 7;
              optional double f = 8;
              optional string g = 9;
              optional string h = 10;
              optional bytes i = 11;
              optional int32 j = 12;
              optional int64 k = 13;
              optional int64 l = 14;
              optional int32 m = 15;
              optional int32 c16 = 16;
            }
            message Key {
              optional int64 id = 1;
              optional string part = 2;
            }
            {"_type":"gridbridge_NAME.Row","id":-2,"part":"k","a":true,"b":3,"c":4,"d":5,
            "e":1.5,"f":-2.5,"g":"6.70","h":"é","i":"AP8=","j":-1,
            "k":981173106000007,"l":981173106000000,"c16":8}
            """);
  }
}
