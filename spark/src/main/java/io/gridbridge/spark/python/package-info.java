/** The converters for PySpark's RDDs of a Hadoop format. */
@NullMarked
package io.gridbridge.spark.python;

import org.jspecify.annotations.NullMarked;
