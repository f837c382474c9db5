package io.gridbridge.spark.internal.sql;

import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.ChangeRows;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.stream.ChangeStream;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.streaming.Source;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.SchemaRelationProvider;
import org.apache.spark.sql.sources.StreamSourceProvider;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;

/**
 * The source named {@code grid}. A stream of changes has other columns than its table, and a {@link
 * TableProvider} is not told which of the two is wanted. So streams are read through {@link
 * StreamSourceProvider}, which Spark turns to when a table offers no streaming read.
 */
public final class GridDataSource
    implements TableProvider,
        StreamSourceProvider,
        RelationProvider,
        SchemaRelationProvider,
        DataSourceRegister {
  /**
   * Spark does not say at a stream's start which columns it was loaded with, and would read others
   * as if they were those. Both calls get the same object as their options.
   */
  private static final Queue<Load> LOADED = new ConcurrentLinkedQueue<>();

  private record Load(WeakReference<Object> options, StructType columns) {}

  /** Spark asks for the schema and then for the table, on a provider made for that one load. */
  private @Nullable Table inferred;

  @Override
  public String shortName() {
    return "grid";
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    Access access = Access.of(options);
    if (JoinRelation.isAskedFor(access) && !Caller.SESSION_CATALOG.isCalling()) {
      inferred = new JoinRelation.Placeholder(access.toString());
      return new StructType();
    }
    Shape shape = RowTarget.existing(access.target(Use.READ), null).shape();
    inferred = GridTable.described(access, shape);
    return SparkTypes.declared(shape.schema());
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    Table table = inferred;
    inferred = null;
    return table == null ? GridTable.withSchema(Access.of(options), schema) : table;
  }

  @Override
  public BaseRelation createRelation(
      SQLContext sql, scala.collection.immutable.Map<String, String> options) {
    Access access = access(options);
    if (JoinRelation.isAskedFor(access)) {
      return new JoinRelation(sql, access);
    }
    return createRelation(
        sql,
        options,
        new GridDataSource()
            .inferSchema(new CaseInsensitiveStringMap(SparkSettings.copy(options))));
  }

  @Override
  public BaseRelation createRelation(
      SQLContext sql, scala.collection.immutable.Map<String, String> options, StructType schema) {
    return new GridRelation(sql, SparkSettings.copy(options), schema);
  }

  @Override
  public Tuple2<String, StructType> sourceSchema(
      SQLContext sql,
      Option<StructType> schema,
      String name,
      scala.collection.immutable.Map<String, String> options) {
    Access access = access(options);
    StructType columns = new ChangeRows(changing(access, schema).shape()).schema();
    LOADED.removeIf(load -> load.options().get() == null);
    LOADED.add(new Load(new WeakReference<>(options), columns));
    return new Tuple2<>(shortName(), columns);
  }

  @Override
  public Source createSource(
      SQLContext sql,
      String metadata,
      Option<StructType> schema,
      String name,
      scala.collection.immutable.Map<String, String> options) {
    Access access = access(options);
    RowTarget table = changing(access, schema);
    for (Load load : LOADED) {
      if (load.options().refersTo(options)) {
        ChangeStream.requireColumns(table, load.columns());
      }
    }
    return new ChangeStream(sql.sparkSession(), access, table);
  }

  private static RowTarget changing(Access access, Option<StructType> schema) {
    RowSchema given = schema.isEmpty() ? null : ChangeRows.tableColumns(schema.get(), access);
    return ChangeStream.source(access, given);
  }

  private static Access access(scala.collection.immutable.Map<String, String> options) {
    return Access.of(SparkSettings.copy(options));
  }
}
