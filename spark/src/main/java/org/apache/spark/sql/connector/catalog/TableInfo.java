package org.apache.spark.sql.connector.catalog;

import java.util.Map;
import org.apache.spark.sql.connector.expressions.Transform;

/**
 * Lets code that is compiled against Spark 3.5 name this class of Spark 4.1. It is left out of the
 * jars of classes.
 */
public abstract class TableInfo {
  public abstract Column[] columns();

  public abstract Transform[] partitions();

  public abstract Map<String, String> properties();
}
