package io.gridbridge.spark.internal.sql;

import java.util.regex.Pattern;

/**
 * Tells apart requests that Spark makes in the same words for different purposes, by the call
 * stack.
 */
public enum Caller {
  /** Passes Spark's default format as if the user had named it. */
  FRAME_WRITER("Data(Frame|Stream)Writer\\..*"),
  /** Creates the table without the writer's options, which come only with the first batch. */
  STREAM_WRITER("DataStreamWriter\\.toTable"),
  /** Takes the table's own columns for those of its stream. */
  STREAM_READER("DataStreamReader\\.table"),
  /** Asks whether a namespace exists, though one may come to be with its first table. */
  USE("\\w*CatalogManager\\.setCurrentNamespace"),
  /** Offers to turn a DELETE that has a condition into one without a query. */
  DELETE_OPTIMIZER("OptimizeMetadataOnlyDeleteFromTable\\$\\..*"),
  /** Takes a table that a catalog lacks for a file, if a format has that catalog's name. */
  QUERY("(Analyzer\\$ResolveRelations\\$|RelationResolution)\\..*"),
  /** Loads every table in order to list them. */
  TABLE_LIST("Catalog(Impl)?\\.listTables"),
  /** Passes a schema that is the table's own, and not that of the rows to be written. */
  SESSION_CATALOG("V2SessionCatalog\\..*");

  private final Pattern method;

  Caller(String method) {
    this.method = Pattern.compile("org\\.apache\\.spark\\.sql\\.(\\w+\\.)*" + method);
  }

  public boolean isCalling() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        method
                            .matcher(frame.getClassName() + "." + frame.getMethodName())
                            .matches()));
  }
}
