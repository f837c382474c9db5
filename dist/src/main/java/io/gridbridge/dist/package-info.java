/** What builds the archive. */
@NullMarked
package io.gridbridge.dist;

import org.jspecify.annotations.NullMarked;
