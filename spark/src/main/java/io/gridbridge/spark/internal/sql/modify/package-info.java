/** DELETE, UPDATE and MERGE: their changes are computed whole, checked, and only then applied. */
@NullMarked
package io.gridbridge.spark.internal.sql.modify;

import org.jspecify.annotations.NullMarked;
