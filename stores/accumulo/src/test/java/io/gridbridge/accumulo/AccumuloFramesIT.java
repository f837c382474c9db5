package io.gridbridge.accumulo;

import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import io.gridbridge.accumulo.internal.rows.AccumuloRows;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.FrameContract;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.client.lexicoder.LongLexicoder;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.user.AgeOffFilter;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

@Execution(ExecutionMode.SAME_THREAD)
@ExtendWith(OnCluster.DropTablesAfterEach.class)
class AccumuloFramesIT extends FrameContract {
  private final Frames frames = new Frames(Fixture.SANDBOX);

  @Override
  protected Sandbox sandbox() {
    return Fixture.SANDBOX;
  }

  @Override
  protected Map<Long, String> namesById(String table) throws Exception {
    return Fixture.scan(table, scanner -> scanner.fetchColumnFamily("name")).stream()
        .collect(
            Collectors.toMap(
                cell -> new LongLexicoder().decode(cell._1().getRowData().toArray()),
                cell -> cell._2().toString()));
  }

  @Override
  protected boolean exists(String table) {
    ((ClientContext) Fixture.CLIENT).clearTableListCache();
    return Fixture.tables().exists(table);
  }

  @Override
  protected boolean hasQueries() {
    return false;
  }

  @Test
  void aLongListOfKeysIsLookedUpOnlyIfItNamesLittleOfTheTable() throws Exception {
    Object[] keys = LongStream.range(0, 2_500).boxed().toArray();
    for (int rows : List.of(5_000, 40_000)) {
      String table = frames.create(people(0, rows, "p"), "id");
      Fixture.tables().flush(table, null, null, true);
      Dataset<Row> all = frames.read(table);
      Dataset<Row> listed = all.where(all.col("id").isin(keys));

      assertThat(listed.queryExecution().executedPlan().toString().contains(" INSET "))
          .isEqualTo(rows == 5_000);
      assertThat(listed.count()).isEqualTo(keys.length);
    }
  }

  @Test
  void aTableThatOthersWroteReadsAsRawCellsAndCopiesWhole() throws Exception {
    String table = Fixture.put(Fixture.table("r00002"), Fixture.cells(5));
    Dataset<Row> cells = frames.read(table);
    assertThat(cells.columns())
        .containsExactly("row", "family", "qualifier", "visibility", "timestamp", "value");
    assertThat(
            text(
                frames
                    .reader(table)
                    .schema("row string, visibility string, value string")
                    .load()
                    .where("row = 'r00003'")))
        .containsExactly("[r00003, , 3]", "[r00003, , 6]", "[r00003, a, 9]");
    assertThat(frames.reader(table).option("accumulo.authorizations", "").load().count())
        .isEqualTo(10);
    assertThat(
            text(
                frames
                    .grid()
                    .join(cells.select("row", "family", "qualifier", "visibility"), table)))
        .isEqualTo(text(cells));

    String copy = Fixture.table();
    frames.writer(cells, copy).save();
    assertThat(Fixture.scan(copy)).isEqualTo(Fixture.scan(table));
  }

  @Test
  void aMappingNamesTheCellsOfEachRow() throws Exception {
    String table = Fixture.put(Fixture.table(), Fixture.cells(3));
    Fixture.put(
        table,
        List.of(
            Fixture.cell(new Key("s", "g", "x"), "1.50"),
            Fixture.cell(new Key("t", "other", ""), "")));
    String mapping = "id=@row, twice=f:y as long, price=g:x as decimal(10,2)";
    Dataset<Row> rows = frames.reader(table).option("accumulo.mapping", mapping).load();
    assertThat(text(rows.where("id > 'r00001'")))
        .containsExactly("[r00002, 4, 6.00]", "[s, null, 1.50]");
    assertThat(rows.select("twice").collectAsList()).hasSize(4);

    frames
        .writer(session().sql("select 'u' id, 8L twice, 0.25 price"), table)
        .option("accumulo.mapping", mapping)
        .save();
    assertThat(Fixture.values(Fixture.scan(table, scanner -> scanner.setRange(new Range("u")))))
        .containsExactly("8", "0.25");
    assertThatThrownBy(
            () ->
                frames
                    .reader(table)
                    .option("accumulo.mapping", "id=@row, n=g:x as int")
                    .load()
                    .collectAsList())
        .hasMessageContainingAll("s g:x", "n int");
    assertThatThrownBy(() -> frames.reader(table).option("accumulo.mapping", "n=f:x").load())
        .hasMessageContaining("@row");
  }

  @Test
  void bulkLoadsRowsAndReadsThemFromASnapshot(@TempDir Path staging) throws Exception {
    String table = Engines.uniqueName();
    frames
        .writer(people(0, 500, "p"), table)
        .option("key", "id")
        .option("write.mode", "bulk")
        .option("bulk.staging", staging.resolve("1").toString())
        .save();
    frames
        .writer(people(400, 500, "p").selectExpr("id", "cast(null as string) name"), table)
        .option("write.mode", "bulk")
        .option("bulk.staging", staging.resolve("2").toString())
        .save();
    assertThat(namesById(table)).isEqualTo(Frames.names(0, 400, "p"));
    assertThat(
            text(
                frames
                    .reader(table)
                    .option("read.mode", "snapshot")
                    .load()
                    .where("id between 399 and 400")))
        .containsExactly("[399, p399]", "[400, null]");
  }

  @Test
  void anEmptyTableIsAdoptedAndKeepsItsSplitPointsThroughAnOverwrite() throws Exception {
    String table = Fixture.table("m");
    frames.writer(session().sql("select 'a' id, 1 n"), table).option("key", "id").save();
    frames.writer(session().sql("select 'z' id, 2 n"), table).mode("overwrite").save();
    assertThat(text(frames.read(table))).containsExactly("[z, 2]");
    assertThat(Fixture.tables().listSplits(table)).containsExactly(new Text("m"));
  }

  @Test
  void readIsEnoughToReadANewTableAndWriteToAppend(@TempDir Path folder) throws Exception {
    String table = frames.create(people(0, 1, "p"), "id");
    frames
        .writer(session().sql("select 1 id, 'p1' NAME"), table)
        .option("client.properties", Fixture.userFile(folder, table, TablePermission.WRITE))
        .save();
    String reader = Fixture.userFile(folder, table, TablePermission.READ);
    assertThat(text(frames.reader(table).option("client.properties", reader).load()))
        .containsExactly("[0, p0]", "[1, p1]");
    assertThat(namesById(table)).isEqualTo(Frames.names(0, 2, "p"));
    assertThat(Fixture.scan(table)).hasSize(4);
  }

  @Test
  void whereTheSchemaIsHiddenAGivenOneMustFitTheCells(@TempDir Path folder) throws Exception {
    String table = Engines.uniqueName();
    frames
        .writer(people(0, 2, "p"), table)
        .option("key", "id")
        .option("accumulo.schema.public", "false")
        .save();
    String user = Fixture.userFile(folder, table, TablePermission.READ, TablePermission.WRITE);
    DataFrameReader reader = frames.reader(table).option("client.properties", user);
    assertThatThrownBy(reader::load).hasMessageContaining("ALTER_TABLE");
    reader.option("key", "id");
    for (String wrong :
        List.of(
            "id int, name string",
            "id double, name string",
            "id long, NAME string",
            "id long, nam string")) {
      assertThatThrownBy(() -> reader.schema(wrong).load().collectAsList())
          .hasMessageContaining("is not that of table");
    }
    assertThatThrownBy(
            () ->
                frames
                    .writer(session().sql("select 2 id, 'p2' name"), table)
                    .option("client.properties", user)
                    .option("key", "id")
                    .save())
        .hasMessageContaining("id int");
    assertThat(text(reader.schema("id long, name string").load()))
        .containsExactly("[0, p0]", "[1, p1]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch", "bulk"})
  void flushedCellsThatAreChangedAndWrittenBackAllChange(String path, @TempDir Path staging)
      throws Exception {
    String table = Fixture.put(Fixture.table(), Fixture.cells(34));
    Fixture.tables().flush(table, null, null, true);
    DataFrameWriter<Row> writer =
        frames
            .writer(
                frames
                    .read(table)
                    .withColumn("value", expr("if(qualifier = x'78', binary('new'), value)")),
                table)
            .option("write.mode", path);
    (path.equals("bulk") ? writer.option("bulk.staging", staging.toString()) : writer).save();

    assertThat(Fixture.values(Fixture.scan(table)))
        .hasSize(102)
        .filteredOn("new"::equals)
        .hasSize(68);
    assertThat(Fixture.scan(table))
        .containsAll(
            Fixture.cells(34).stream().filter(cell -> cell._1().getTimestamp() == 6).toList());
  }

  @Test
  void aNewTableShowsItsRowsUnderANamespacesAgeOff() throws Exception {
    String namespace = Engines.uniqueName();
    Fixture.CLIENT.namespaceOperations().create(namespace);
    IteratorSetting ageOff = new IteratorSetting(30, AgeOffFilter.class);
    AgeOffFilter.setTTL(ageOff, Duration.ofDays(30).toMillis());
    Fixture.CLIENT.namespaceOperations().attachIterator(namespace, ageOff);
    String table = namespace + ".t";
    // The null and the value after it reach the server together, under a clock's time.
    frames
        .writer(session().sql("values (1L, null), (1L, 'p1') as t(id, name)").coalesce(1), table)
        .option("key", "id")
        .option("accumulo.sort.buffer", "1")
        .save();
    assertThat(namesById(table)).isEqualTo(Frames.names(1, 2, "p"));
  }

  @Test
  void aTableThatForbidsDeleteMarkersGetsNone() throws Exception {
    String table =
        Fixture.table(
            new NewTableConfiguration().setProperties(Map.of("table.delete.behavior", "fail")));
    frames.writer(people(0, 1, "p"), table).option("key", "id").save();
    assertThatThrownBy(
            () -> frames.writer(session().sql("select 0L id, string(null) name"), table).save())
        .hasMessageContaining("table.delete.behavior=fail");
    assertThatThrownBy(
            () ->
                Fixture.grid()
                    .write(
                        Fixture.rdd(Fixture.cells(1)),
                        table,
                        Options.of("write.operation", "remove")))
        .hasMessageContaining("table.delete.behavior=fail");
    assertThat(namesById(table)).isEqualTo(Frames.names(0, 1, "p"));
  }

  @Test
  void aSchemaMayPassTheSizeOfOnePropertyUpToALimit() throws Exception {
    AccumuloRows rows = new AccumuloRows(Fixture.CLIENT);
    Request request = new Request(Engines.uniqueName(), Options.none(), new Configuration(false));
    assertThatThrownBy(() -> rows.create(request, wide(20_000), Layout.ROWS))
        .hasMessageContaining("has room for 500000");
    assertThat(exists(request.table())).isFalse();

    Shape shape = rows.create(request, wide(2_000), Layout.ROWS);
    Object[] row = LongStream.range(0, 2_000).boxed().toArray();
    try (RowChanges changes = rows.write(request, shape, new WriteTask("wide", 0))) {
      changes.put(row);
    }
    assertThat(text(frames.read(request.table()).select(shape.schema().column(1_999).name())))
        .containsExactly("[1999]");
  }

  private static RowSchema wide(int columns) {
    return new RowSchema(
        IntStream.range(0, columns)
            .mapToObj(i -> new Column("a_column_with_a_long_name_" + i, ColumnType.LONG))
            .toList(),
        List.of(0));
  }

  @Test
  void aCopyIsToldOfVersionsAndAnAgeOffThatItMayLose() throws Exception {
    String table =
        Fixture.put(
            Fixture.table(new NewTableConfiguration().withoutDefaultIterators()),
            List.of(Fixture.cell(new Key("r", "f", "q", 1), "old")));
    AccumuloRows rows = new AccumuloRows(Fixture.CLIENT);
    Request request = new Request(table, Options.none(), new Configuration(false));
    RowTable cells = rows.open(request, rows.describe(request, null).orElseThrow());
    assertThat(cells.omissions()).isEmpty();
    Fixture.put(table, List.of(Fixture.cell(new Key("r", "f", "q", 2), "new")));
    assertThat(cells.omissions()).singleElement().asString().contains("several versions");
    IteratorSetting ageOff = new IteratorSetting(30, AgeOffFilter.class);
    AgeOffFilter.setTTL(ageOff, Long.MAX_VALUE);
    Fixture.tables().attachIterator(table, ageOff);
    assertThat(cells.omissions()).contains("the table's age-off");
  }

  @Test
  void looksUpCellsAndRowsForAnRdd() throws Exception {
    String table = Fixture.put(Fixture.table(), Fixture.cells(3));
    JavaPairRDD<Key, Value> keys =
        Fixture.rdd(
            List.of(
                Fixture.cell(new Key("r00002", "f", "y"), ""),
                Fixture.cell(new Key("r00002", "g", "x"), "")));
    assertThat(
            Fixture.grid()
                .join(keys, table, Value.class)
                .map(pair -> pair._2()._2().toString())
                .collect())
        .containsExactly("4");
    JavaPairRDD<String, Integer> rows =
        Engines.spark()
            .parallelizePairs(List.of(new Tuple2<>("r00001", 1), new Tuple2<>("none", 2)));
    assertThat(
            Fixture.grid()
                .join(rows, table, AccumuloRow.class)
                .map(pair -> Iterables.size(pair._2()._2()))
                .collect())
        .containsExactly(3);
  }

  @Test
  void aStreamIsRefused() throws Exception {
    String table = Fixture.table();
    assertThatThrownBy(() -> frames.streamReader(table).load())
        .hasMessageContaining("no change feed");
  }

  @Test
  void rowsAreStoredAsInVersion1() throws Exception {
    List<Tuple2<Key, Value>> cells = Fixture.scan(frames.createSample());
    assertThat(cells)
        .extracting(cell -> HexFormat.of().formatHex(cell._1().getRowData().toArray()))
        .containsOnly("087ffffffffffffffe006b");
    assertThat(
            cells.stream()
                .map(
                    cell ->
                        cell._1().getColumnFamily()
                            + ":"
                            + cell._1().getColumnQualifier()
                            + "="
                            + Key.toPrintableString(cell._2().get(), 0, cell._2().getSize(), 100))
                .collect(Collectors.joining(" ")))
        .isEqualTo(
            ":row= a:=true b:=3 c:=4 d:=5 e:=1.5 f:=-2.5 g:=6.70 h:=%c3;%a9; i:=%00;%ff; j:=1969-12-31 k:=2001-02-03T04:05:06.000007Z l:=2001-02-03T04:05:06 n.o:=8");
  }
}
