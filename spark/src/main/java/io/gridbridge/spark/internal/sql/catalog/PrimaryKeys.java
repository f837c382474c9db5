package io.gridbridge.spark.internal.sql.catalog;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCatalogCapability;
import org.apache.spark.sql.connector.catalog.TableInfo;
import org.apache.spark.sql.connector.expressions.NamedReference;

/**
 * Turns a PRIMARY KEY into the property {@code key}. These methods override those that Spark has
 * from 4.1 on, and no earlier Spark calls them or loads the class of their argument.
 */
public interface PrimaryKeys extends StagingTableCatalog {
  @Override
  default Set<TableCatalogCapability> capabilities() {
    return Stream.of(TableCatalogCapability.values())
        .filter(capability -> capability.name().equals("SUPPORT_TABLE_CONSTRAINT"))
        .collect(Collectors.toSet());
  }

  default Table createTable(Identifier table, TableInfo info)
      throws TableAlreadyExistsException, NoSuchNamespaceException {
    return createTable(table, info.columns(), info.partitions(), withKey(info));
  }

  default StagedTable stageCreate(Identifier table, TableInfo info)
      throws TableAlreadyExistsException, NoSuchNamespaceException {
    return stageCreate(table, info.columns(), info.partitions(), withKey(info));
  }

  default StagedTable stageReplace(Identifier table, TableInfo info)
      throws NoSuchNamespaceException, NoSuchTableException {
    return stageReplace(table, info.columns(), info.partitions(), withKey(info));
  }

  default StagedTable stageCreateOrReplace(Identifier table, TableInfo info)
      throws NoSuchNamespaceException {
    return stageCreateOrReplace(table, info.columns(), info.partitions(), withKey(info));
  }

  private static Map<String, String> withKey(TableInfo info) {
    Map<String, String> properties = Access.plainNames(info.properties());
    for (Object constraint : (Object[]) call(info, "constraints")) {
      if (!constraint.getClass().getSimpleName().equals("PrimaryKey")) {
        throw new GridException(
            String.format(
                "A table keeps no constraint but PRIMARY KEY and NOT NULL; leave out %s.",
                constraint));
      }
      List<String> key =
          Stream.of((NamedReference[]) call(constraint, "columns"))
              .map(column -> column.fieldNames()[0])
              .toList();
      String other = properties.put(SparkOptions.KEY.name(), SparkOptions.printColumns(key));
      if (other != null && !SparkOptions.KEY.type().parse(other).equals(key)) {
        throw new GridException(
            String.format(
                "The PRIMARY KEY is %s, and the property key says %s; leave out one of them.",
                key, other));
      }
    }
    return properties;
  }

  /** For the methods whose classes Spark 3.5 lacks. */
  private static Object call(Object owner, String method) {
    try {
      return owner.getClass().getMethod(method).invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new GridException("Cannot read a table's constraints in this Spark.", e);
    }
  }
}
