/** The in-memory grids through Spark, against plain programs on their own clients. */
@NullMarked
package io.gridbridge.bench.grids;

import org.jspecify.annotations.NullMarked;
