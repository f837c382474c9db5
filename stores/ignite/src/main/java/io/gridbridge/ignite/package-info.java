/** The typed options of the Ignite store. */
@NullMarked
package io.gridbridge.ignite;

import org.jspecify.annotations.NullMarked;
