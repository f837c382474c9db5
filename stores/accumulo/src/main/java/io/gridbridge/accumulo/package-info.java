/** Typed options for Accumulo, and the record type for whole rows. */
@NullMarked
package io.gridbridge.accumulo;

import org.jspecify.annotations.NullMarked;
