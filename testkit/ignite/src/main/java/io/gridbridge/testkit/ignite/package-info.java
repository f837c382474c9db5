/** Ignite servers for the sandbox. */
@NullMarked
package io.gridbridge.testkit.ignite;

import org.jspecify.annotations.NullMarked;
