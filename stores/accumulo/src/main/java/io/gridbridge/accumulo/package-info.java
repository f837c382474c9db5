/** Typed options for Accumulo, the record type for whole rows, and a format that writes RFiles. */
@NullMarked
package io.gridbridge.accumulo;

import org.jspecify.annotations.NullMarked;
