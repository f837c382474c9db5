/** Decodes rows from the bytes of their cells straight into vectors. */
@NullMarked
package io.gridbridge.accumulo.internal.rows.vectors;

import org.jspecify.annotations.NullMarked;
