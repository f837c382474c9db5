package io.gridbridge.eventuate;

import static io.gridbridge.eventuate.Logs.FRAMES;
import static io.gridbridge.eventuate.Logs.SESSION;
import static io.gridbridge.testkit.contract.Frames.session;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridCatalog;
import io.gridbridge.testkit.contract.Engines;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class LogOwnershipIT {
  private final SparkSession sql = session().newSession();

  LogOwnershipIT() {
    for (String catalog : List.of("logs", "stopped")) {
      sql.conf().set("spark.sql.catalog." + catalog, GridCatalog.class.getName());
      sql.conf()
          .set(
              "spark.sql.catalog." + catalog + ".client.properties", Logs.SANDBOX.propertiesPath());
    }
    sql.conf().set("spark.sql.catalog.stopped.eventuate.take.over", "true");
  }

  @Test
  void anEmptyLogThatAnApplicationHasOpenedIsItsOwn() throws Exception {
    String id = Logs.create();
    Logs.open(id);
    assertThatThrownBy(() -> writer("x", id).save())
        .hasMessageContainingAll("belongs to an application", "_agg", "eventuate.take.over");
    assertThatThrownBy(() -> sql.sql("DROP TABLE stopped." + id))
        .hasMessageContaining("a job does not drop it");
    writer("y", id).option("eventuate.take.over", true).save();
    assertThatThrownBy(() -> writer("z", id).save()).hasMessageContaining("_agg");
    assertThatThrownBy(
            () -> sql.sql("CREATE OR REPLACE TABLE stopped." + id + " AS SELECT x'00' payload"))
        .hasMessageContaining("is ever overwritten");
    assertThat(Logs.payloads(id)).isEqualTo(Map.of(1L, "y"));
  }

  @Test
  void aJobStopsAndDoesNotDropItsOwnLogOnceAnApplicationOpensIt() throws Exception {
    String id = Engines.uniqueName();
    assertThatThrownBy(
            () ->
                FRAMES
                    .grid()
                    .writeValues(
                        Engines.spark()
                            .parallelize(List.of("before", "after"), 1)
                            .map(
                                text -> {
                                  if (text.equals("after")) {
                                    Logs.open(id);
                                  }
                                  return text.getBytes(UTF_8);
                                }),
                        id,
                        GridOptions.writeBatchSize(1)))
        .hasMessageContaining("belongs to an application");
    assertThatThrownBy(() -> sql.sql("DROP TABLE logs." + id))
        .hasMessageContaining("belongs to an application");
    assertThat(Logs.payloads(id)).isEqualTo(Map.of(1L, "before"));
  }

  @Test
  void aLogThatIsDroppedAndMadeAgainIsClean() throws Exception {
    String id = "Log" + Engines.uniqueName();
    writer("old", id).save();
    Logs.open(id);
    Logs.deleteTo(id, 150);
    Logs.snapshot(id, "number: 160 vector { entry { process: '" + id + "' number: 160 } }");
    SESSION.execute(
        "INSERT INTO eventuate.log_rp (log_id, source_log_id, source_log_read_pos) VALUES (?, 'B', 7)",
        id);
    sql.sql("DROP TABLE stopped." + id.toUpperCase(Locale.ROOT));

    assertThat(Stream.of("elc", "del", "rp"))
        .allSatisfy(
            table ->
                assertThat(
                        SESSION
                            .execute(
                                "SELECT * FROM eventuate.log_" + table + " WHERE log_id = ?", id)
                            .all())
                    .isEmpty());
    // As a drop with another client leaves it.
    Logs.deleteTo(id, 150);
    writer("new", id).save();
    assertThat(Logs.payloads(id)).isEqualTo(Map.of(1L, "new"));
    assertThat(FRAMES.read(id).count()).isEqualTo(1);
  }

  @Test
  void aLogCannotTakeTheNameOfATableOfEventuate() {
    for (String id : List.of("del", "ELC", "rp", "orders_agg")) {
      assertThatThrownBy(() -> writer("x", id).option("eventuate.take.over", true).save())
          .hasMessageContaining("A log cannot be named " + id);
      assertThatThrownBy(() -> FRAMES.grid().writeValues(Engines.spark().emptyRDD(), id))
          .hasMessageContaining("A log cannot be named " + id);
      sql.sql("DROP TABLE IF EXISTS stopped." + id);
    }
    assertThat(SESSION.execute("SELECT log_id FROM eventuate.log_del").getColumnDefinitions())
        .hasSize(1);
  }

  private static DataFrameWriter<Row> writer(String payload, String id) {
    return FRAMES.writer(session().sql("select binary('" + payload + "') payload"), id);
  }
}
