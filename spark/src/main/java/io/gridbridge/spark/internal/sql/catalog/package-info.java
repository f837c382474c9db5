/** The statements of Spark SQL that change what the catalog holds, and touch no row. */
@NullMarked
package io.gridbridge.spark.internal.sql.catalog;

import org.jspecify.annotations.NullMarked;
