/** Reads that decode many rows at a time into arrays, one for each column. */
@NullMarked
package io.gridbridge.spi.vectors;

import org.jspecify.annotations.NullMarked;
