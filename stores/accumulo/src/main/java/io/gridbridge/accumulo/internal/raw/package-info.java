/** Cells as bytes in buffers that are used again, before any key or value is made of them. */
@NullMarked
package io.gridbridge.accumulo.internal.raw;

import org.jspecify.annotations.NullMarked;
