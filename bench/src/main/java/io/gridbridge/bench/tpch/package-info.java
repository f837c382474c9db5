/** TPC-H on Accumulo, against Parquet and against the first release. */
@NullMarked
package io.gridbridge.bench.tpch;

import org.jspecify.annotations.NullMarked;
