/** Planning a read of Accumulo, and carrying it out through servers or from files. */
@NullMarked
package io.gridbridge.accumulo.internal.read;

import org.jspecify.annotations.NullMarked;
