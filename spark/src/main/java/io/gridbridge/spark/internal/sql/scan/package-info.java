/**
 * The driver's side of a batch read: what is pushed down, how large it is, and which splits it has.
 */
@NullMarked
package io.gridbridge.spark.internal.sql.scan;

import org.jspecify.annotations.NullMarked;
