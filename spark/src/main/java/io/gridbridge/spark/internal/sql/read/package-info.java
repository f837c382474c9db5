/** What tasks do in the scans and look-up joins of DataFrames. */
@NullMarked
package io.gridbridge.spark.internal.sql.read;

import org.jspecify.annotations.NullMarked;
